//! The precedence matrix and the tables of a `floyd` block.

use std::io::{self, Write};

use serde_json::{Map, Value};
use tmg_runtime::FloydTables;

use crate::arguments::Format;
use crate::terminal::Output;

/// `classes` has the names of the rules in each class of operands.
pub fn show(
    tables: FloydTables<'_>,
    classes: &[Vec<&str>],
    format: Format,
    out: &mut Output,
) -> io::Result<()> {
    match format {
        Format::Json => writeln!(out, "{}", to_json(tables)),
        Format::Text => {
            writeln!(out, "{tables}")?;
            write_classes(classes, out)?;
            write_moves(tables, classes.len(), out)
        }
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

fn write_classes(classes: &[Vec<&str>], out: &mut Output) -> io::Result<()> {
    writeln!(out, "\nclass  its operands are a match of")?;
    for (class, rules) in classes.iter().enumerate() {
        // Class 0 also stands for an absent operand.
        let absent = (class == 0).then_some("nothing");
        let names: Vec<&str> = absent.into_iter().chain(rules.iter().copied()).collect();
        writeln!(out, "{class:>5}  {}", names.join(", "))?;
    }
    Ok(())
}

/// A line of the table of moves: what one state does with operands of some classes.
struct Row {
    state: usize,
    classes: String,
    moves: String,
}

/// Writes the shifts and flushes of each state. Classes with the same moves share a row.
fn write_moves(tables: FloydTables<'_>, class_count: usize, out: &mut Output) -> io::Result<()> {
    const MAX_COLUMN_WIDTH: usize = 30;
    let mut rows: Vec<Row> = Vec::new();
    for state in 0..tables.0.goto.len() / class_count {
        let first_row = rows.len();
        for class in 0..class_count {
            let moves = describe_moves(tables, state, class);
            match rows[first_row..].iter_mut().find(|row| row.moves == moves) {
                Some(row) => row.classes += &format!(" {class}"),
                None if moves.is_empty() => {}
                None => rows.push(Row { state, classes: class.to_string(), moves }),
            }
        }
    }
    let widest = rows.iter().map(|row| row.classes.len()).fold("classes".len(), usize::max);
    let width = widest.min(MAX_COLUMN_WIDTH);
    writeln!(out, "\nstate  {:width$}  moves", "classes")?;
    rows.iter().try_for_each(|Row { state, classes, moves }| {
        writeln!(out, "{state:>5}  {classes:width$}  {moves}")
    })
}

fn describe_moves(tables: FloydTables<'_>, state: usize, class: usize) -> String {
    let shift = |terminal: &&str| {
        Some(format!("shift {terminal} to state {}", tables.shift(state, class, terminal)?))
    };
    let flush = tables.flush(state, class).map(|class| format!("flush to class {class}"));
    tables.terminals().iter().filter_map(shift).chain(flush).collect::<Vec<String>>().join(", ")
}
