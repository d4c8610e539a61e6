//! `tmg generate` writes the Rust source of a grammar, or checks that a file still holds it.

use std::path::Path;

use crate::arguments::Generate;
use crate::terminal::{self, Output};
use crate::{Failure, Status, files, grammars};

pub fn run(
    Generate { grammar, output, check, runtime }: &Generate,
    out: &mut Output,
) -> Result<(), Failure> {
    let grammars = grammars::read_sound(grammar)?;
    // A sound grammar has only warnings.
    terminal::all_findings(&grammars);
    let imports = grammars.imports().to_vec();
    let code = grammars.generate(runtime)?;
    match output.as_deref() {
        Some(path) if *check => check_is_current(path, &code, out),
        output => files::write(output, &code, grammar, &imports, out),
    }
}

fn check_is_current(path: &Path, code: &str, out: &mut Output) -> Result<(), Failure> {
    let exists = path.exists() || files::is_stream(path);
    // Version control may have changed the line ends.
    let is_current = exists
        && tmg_runtime::decode(&files::read(path)?)
            .is_ok_and(|old| old.replace("\r\n", "\n") == code);
    if !is_current {
        let state = if exists { "stale" } else { "missing" };
        let name = files::name(path);
        terminal::error(&format!("`{name}` is {state}; run this again without `--check`"));
        out.record(Status::Rejected);
    }
    Ok(())
}
