//! `tmg matrix` shows the precedence matrix of a block, or the recognition matrix of an input.

use std::path::Path;

use tmg_codegen::tools::{Alphabet, Grammars};

use crate::arguments::{Format, Matrix};
use crate::terminal::Output;
use crate::views::{precedence, recognition};
use crate::{Failure, files, grammars};

pub fn run(
    arguments @ Matrix { start, input, format }: &Matrix,
    out: &mut Output,
) -> Result<(), Failure> {
    files::check_streams(input.iter().chain([&start.grammar]))?;
    let grammars = grammars::read_sound(&start.grammar)?;
    if let Some(input) = input {
        return show_recognition(arguments, &grammars, input, out);
    }
    // With no `--rule`, take the first block that has a precedence matrix.
    let first =
        grammars.blocks().find(|(_, block)| block.dialect.word == "floyd" && start.rule.is_none());
    let id = first.map_or_else(
        || grammars.entry(start.rule.as_deref()).map(|entry| entry.block),
        |(id, _)| Ok(id),
    )?;
    let shown =
        grammars.with_tables(id, |tables, classes| precedence::show(tables, classes, *format, out));
    let name = &grammars.block(id).name.text;
    shown.ok_or_else(|| {
        format!("`{name}` has no matrix of its own, as a `floyd` block with a `pub` rule has; give an input too")
    })??;
    Ok(())
}

/// Shows the recognition matrix of the input at `path`. The matrix is what was asked for, so the
/// status is 0 even if the input is rejected.
fn show_recognition(
    arguments: &Matrix,
    grammars: &Grammars,
    path: &Path,
    out: &mut Output,
) -> Result<(), Failure> {
    let entry = grammars.entry(arguments.start.rule.as_deref())?;
    let bytes = files::read(path)?;
    let (symbols, headings): (Vec<u32>, Vec<String>) = match grammars.block(entry.block).alphabet {
        Alphabet::Text => {
            let text = tmg_runtime::decode(&bytes)
                .map_err(|error| format!("{}:{error}", files::name(path)))?;
            let heading =
                |c: char| if c == ' ' { "' '".into() } else { c.escape_debug().to_string() };
            text.chars().map(|c| (u32::from(c), heading(c))).unzip()
        }
        _ => bytes.iter().map(|&byte| (u32::from(byte), format!("{byte:02X}"))).unzip(),
    };
    let matrix = grammars.matrix(entry, &symbols)?;
    match arguments.format {
        Format::Json => recognition::json(&matrix, out)?,
        Format::Text => recognition::table(&matrix, &headings, out)?,
    }
    Ok(())
}
