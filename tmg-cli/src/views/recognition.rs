//! The recognition matrix of an input.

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

/// With the three kinds of entry of the thesis. `heads` are the symbols of the input, spelled out.
pub fn table(matrix: &RecognitionMatrix, heads: &[String], out: &mut Output) -> io::Result<()> {
    let ([bold, faint], mut others, mut has_outcomes) =
        (out.styles([NAME, FAINT]), BTreeSet::new(), false);
    let mut lines: Vec<Vec<String>> = vec![
        [String::new()].into_iter().chain((0..=heads.len()).map(|at| at.to_string())).collect(),
        [&[String::new()], heads, &["$".into()]].concat(),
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
                others.insert(name.clone());
                String::new()
            }
        };
        lines.push([rule.clone()].into_iter().chain(entries.iter().map(cell)).collect());
    }
    // An (ℓ,m)-TS has an outcome 2.
    let other = if has_outcomes { "-" } else { "2" };
    let width =
        |column: usize| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..heads.len() + 2).map(width).collect();
    for line in &lines {
        write!(out, "{bold}{:1$}{bold:#}", line[0], widths[0])?;
        for (cell, &width) in line.iter().zip(&widths).skip(1) {
            write!(out, "  {:>width$}", if cell.is_empty() { other } else { cell })?;
        }
        writeln!(out)?;
    }
    let key = match has_outcomes {
        true => "(i,k) succeeds with the outcome i, up to position k; i fails with that outcome",
        false => "(0,k) succeeds up to position k; 1 is a recognition failure",
    };
    let others = Vec::from_iter(others).join(" or ");
    let others =
        if others.is_empty() { others } else { format!("; {other} is another failure: {others}") };
    writeln!(out, "\n{faint}{key}{others}{faint:#}")
}
