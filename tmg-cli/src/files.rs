//! Reading and writing files, with errors that name them.

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tmg_codegen::tools::{EntryId, Grammars, is_same_file, printable, write_file};

use crate::Failure;
use crate::terminal::{self, NOTE, Output};

/// Whether the path is `-`, which stands for standard input or output.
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
    check_is_not_stdout(path)?;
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

/// Whether `path`, where `-` is standard input, is the regular file that a standard stream is
/// redirected from or to. A terminal or a device may be both read and written without harm.
fn is_redirected(stream: io::Result<Handle>, path: &Path) -> bool {
    let Ok(stream) = stream else { return false };
    if !stream.as_file().metadata().is_ok_and(|metadata| metadata.is_file()) {
        return false;
    }
    if is_stream(path) {
        Handle::stdin().is_ok_and(|stdin| stdin == stream)
    } else {
        path.is_file() && Handle::from_path(path).is_ok_and(|file| file == stream)
    }
}

/// Refuses to read a file that the results would go into, as in `tmg generate g.tmg >> g.tmg`.
fn check_is_not_stdout(path: &Path) -> Result<(), String> {
    if is_redirected(Handle::stdout(), path) {
        return Err(format!("`{}` is also the output; redirect that to another file", name(path)));
    }
    Ok(())
}

/// Writes `text` to `path`, or by default to standard output. It refuses to overwrite what the text
/// was made from: the file `grammar`, or one of its `imports`.
pub fn write(
    path: Option<&Path>,
    text: &str,
    grammar: &Path,
    imports: &[PathBuf],
    out: &mut Output,
) -> Result<(), Failure> {
    let Some(path) = path.filter(|path| !is_stream(path)) else {
        return Ok(out.write_all(text.as_bytes())?);
    };
    let refuse = |what: &str| format!("`{}` is {what}; give another file to write", name(path));
    let is_grammar = match is_stream(grammar) {
        true => is_redirected(Handle::stdin(), path),
        false => is_same_file(grammar, path),
    };
    if is_grammar {
        return Err(refuse("the grammar itself").into());
    }
    if imports.iter().any(|import| is_same_file(import, path)) {
        return Err(refuse(&format!("imported by `{}`", name(grammar))).into());
    }
    write_file(path, text)
        .map_err(|cause| format!("cannot write `{}`: {}", name(path), reason(path, &cause)).into())
}

/// The grammars of a file, which may have errors. There is at least a block or an error.
pub fn read_grammars(path: &Path) -> Result<Grammars, String> {
    let shown = if is_stream(path) { Path::new("<stdin>") } else { path };
    let grammars =
        Grammars::new(shown, &read(path)?).map_err(|error| format!("{}:{error}", name(path)))?;
    grammars.imports().iter().try_for_each(|import| check_is_not_stdout(import))?;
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
