//! Reading and writing files, with errors that name them.

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use tmg_codegen::tools::{EntryId, Grammars, printable};

use crate::Failure;
use crate::terminal::{self, NOTE, Output};

pub fn is_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn check_streams<'p>(paths: impl Iterator<Item = &'p PathBuf>) -> Result<(), String> {
    match paths.filter(|path| is_stream(path)).count() {
        0 | 1 => Ok(()),
        _ => Err("standard input can be read only once".into()),
    }
}

/// What messages call a file that is read.
pub fn name(path: &Path) -> String {
    if is_stream(path) { "<stdin>".into() } else { printable(&path.to_string_lossy()) }
}

pub fn read(path: &Path) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let read = if is_stream(path) {
        io::stdin().read_to_end(&mut bytes).map(|_| bytes)
    } else {
        fs::read(path)
    };
    read.map_err(|cause| format!("cannot read `{}`: {}", name(path), reason(path, &cause)))
}

fn reason(path: &Path, cause: &io::Error) -> String {
    match cause.kind() {
        _ if path.is_dir() => "it is a directory".into(),
        io::ErrorKind::NotFound => "there is no such file or directory".into(),
        _ => cause.to_string(),
    }
}

/// Writes what was made from the file `source`, by default to standard output. A file that holds the
/// text already keeps its time.
pub fn write(
    path: Option<&Path>,
    text: &str,
    source: &Path,
    out: &mut Output,
) -> Result<(), Failure> {
    let Some(path) = path.filter(|path| !is_stream(path)) else {
        return Ok(out.write_all(text.as_bytes())?);
    };
    if fs::canonicalize(path)
        .is_ok_and(|target| fs::canonicalize(source).is_ok_and(|source| source == target))
    {
        return Err(
            format!("`{}` is the grammar itself; give another file to write", name(path)).into()
        );
    }
    if path.is_file() && fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    Ok(fs::write(path, text)
        .map_err(|cause| format!("cannot write `{}`: {}", name(path), reason(path, &cause)))?)
}

/// The grammars of a file, which may have errors. There is at least a block or an error.
pub fn read_grammars(path: &Path) -> Result<Grammars, String> {
    let shown = if is_stream(path) { Path::new("<stdin>") } else { path };
    let grammars =
        Grammars::new(shown, &read(path)?).map_err(|error| format!("{}:{error}", name(path)))?;
    if grammars.blocks().next().is_none() && !grammars.has_errors() {
        let example = "grammar name { pub rule = \"text\"; }";
        return Err(format!(
            "`{}` holds no grammar; write one as `{example}`, in a .rs file inside `tmg! {{ … }}`",
            name(path)
        ));
    }
    Ok(grammars)
}

/// The rule to start from. If that has been left open and there is a choice, it says which it takes.
pub fn announced_entry(grammars: &Grammars, name: Option<&str>) -> Result<EntryId, String> {
    let entry = grammars.entry(name)?;
    if let Some(taken) = grammars.among_several(entry).filter(|_| name.is_none()) {
        terminal::say(&format!(
            "{NOTE}note{NOTE:#}: this is for `{taken}`; `--rule` picks another"
        ));
    }
    Ok(entry)
}

/// The grammars of a file, if they have no errors. Otherwise it shows those.
pub fn sound_grammars(path: &Path) -> Result<Grammars, Failure> {
    let grammars = read_grammars(path)?;
    if !grammars.has_errors() {
        return Ok(grammars);
    }
    grammars.findings().iter().for_each(|finding| terminal::finding(&grammars, finding));
    Err(Failure::Reported)
}
