//! Shows the recognition matrix of an input: what each rule does at each position.

use std::collections::BTreeSet;
use std::io::{self, Write};

use serde_json::{Value, json};
use tmg_codegen::tools::{MatrixCell, RecognitionMatrix};

use crate::terminal::{FAINT, NAME, Output};

pub fn json(matrix: &RecognitionMatrix, out: &mut Output) -> io::Result<()> {
    let value = |entry: &MatrixCell| match entry {
        MatrixCell::Success { end, .. } => json!(end),
        MatrixCell::Failure { .. } => Value::Null,
        MatrixCell::Other(name) => json!(name),
    };
    let rows =
        matrix.iter().map(|(rule, entries)| (rule, entries.iter().map(value).collect::<Value>()));
    writeln!(out, "{}", rows.collect::<Value>())
}

/// Writes a row for each rule and a column for each position, with a key below. `headings` are the
/// symbols of the input, spelled out.
///
/// The cells are written as in Birman's thesis: `(0,k)` for a match up to `k`, `1` for a recognition
/// failure, and `2` for any other failure.
pub fn table(matrix: &RecognitionMatrix, headings: &[String], out: &mut Output) -> io::Result<()> {
    let [bold, faint] = out.styles([NAME, FAINT]);
    let mut other_failures = BTreeSet::new();
    // Whether the schema numbers its own outcomes.
    let mut has_outcomes = false;
    let mut lines: Vec<Vec<String>> = vec![
        [String::new()].into_iter().chain((0..=headings.len()).map(|at| at.to_string())).collect(),
        [&[String::new()], headings, &["$".into()]].concat(),
    ];
    for (rule, entries) in matrix {
        let cell = |entry: &MatrixCell| match *entry {
            MatrixCell::Success { end, outcome } => {
                has_outcomes |= outcome.is_some();
                format!("({},{end})", outcome.unwrap_or(0))
            }
            MatrixCell::Failure { outcome } => {
                has_outcomes |= outcome.is_some();
                outcome.unwrap_or(1).to_string()
            }
            MatrixCell::Other(ref name) => {
                other_failures.insert(name.clone());
                // Its mark depends on `has_outcomes`, so it is filled in below.
                String::new()
            }
        };
        lines.push([rule.clone()].into_iter().chain(entries.iter().map(cell)).collect());
    }
    // In a schema with numbered outcomes, a 2 would be mistaken for one of those.
    let other_mark = if has_outcomes { "-" } else { "2" };
    let width =
        |column: usize| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..headings.len() + 2).map(width).collect();
    for line in &lines {
        write!(out, "{bold}{:1$}{bold:#}", line[0], widths[0])?;
        for (cell, &width) in line.iter().zip(&widths).skip(1) {
            write!(out, "  {:>width$}", if cell.is_empty() { other_mark } else { cell })?;
        }
        writeln!(out)?;
    }
    let key = match has_outcomes {
        true => "(i,k) succeeds with the outcome i, up to position k; i fails with that outcome",
        false => "(0,k) succeeds up to position k; 1 is a recognition failure",
    };
    write!(out, "\n{faint}{key}")?;
    if !other_failures.is_empty() {
        let names = Vec::from_iter(other_failures).join(" or ");
        write!(out, "; {other_mark} is another failure: {names}")?;
    }
    writeln!(out, "{faint:#}")
}
