//! The precedence matrix and the tables of a `floyd` block.

use std::io::{self, Write};

use serde_json::{Map, Value};
use tmg_runtime::FloydTables;

use crate::arguments::Format;
use crate::terminal::Output;

pub fn show(
    tables: FloydTables<'_>,
    classes: &[Vec<&str>],
    format: Format,
    out: &mut Output,
) -> io::Result<()> {
    match format {
        Format::Json => writeln!(out, "{}", to_json(tables)),
        Format::Text => writeln!(out, "{tables}").and_then(|()| moves(tables, classes, out)),
    }
}

fn to_json(tables: FloydTables<'_>) -> Value {
    let row = |left: &str| -> Map<String, Value> {
        let cell = |&right: &&str| {
            Some((right.into(), tables.precedence(left, right)?.to_string().into()))
        };
        tables.terminals().iter().filter_map(cell).collect()
    };
    tables.terminals().iter().map(|&left| (left, row(left))).collect()
}

/// The shifts and flushes of each state, with the classes that behave alike on one line.
fn moves(tables: FloydTables<'_>, classes: &[Vec<&str>], out: &mut Output) -> io::Result<()> {
    writeln!(out, "\nclass  its operands are a match of")?;
    for (class, rules) in classes.iter().enumerate() {
        let empty = (class == 0).then_some("nothing");
        writeln!(
            out,
            "{class:>5}  {}",
            empty.into_iter().chain(rules.iter().copied()).collect::<Vec<&str>>().join(", ")
        )?;
    }
    let mut lines: Vec<(usize, String, String)> = Vec::new();
    for state in 0..tables.0.goto.len() / classes.len() {
        for class in 0..classes.len() {
            let shift = |terminal: &&str| {
                Some(format!("shift {terminal} to state {}", tables.shift(state, class, terminal)?))
            };
            let flush = tables.flush(state, class).map(|class| format!("flush to class {class}"));
            let moves = tables
                .terminals()
                .iter()
                .filter_map(shift)
                .chain(flush)
                .collect::<Vec<String>>()
                .join(", ");
            match lines
                .iter_mut()
                .rev()
                .take_while(|line| line.0 == state)
                .find(|line| line.2 == moves)
            {
                Some((_, alike, _)) => alike.push_str(&format!(" {class}")),
                None if moves.is_empty() => {}
                None => lines.push((state, class.to_string(), moves)),
            }
        }
    }
    let width =
        lines.iter().map(|(_, classes, _)| classes.len()).fold("classes".len(), usize::max).min(30);
    writeln!(out, "\nstate  {:width$}  moves", "classes")?;
    lines.iter().try_for_each(|(state, classes, moves)| {
        writeln!(out, "{state:>5}  {classes:width$}  {moves}")
    })
}
