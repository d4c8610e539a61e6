//! Reading and writing files, with errors that name them.

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tmg_codegen::tools::{is_same_file, printable, write_file};

use crate::Failure;
use crate::terminal::Output;

/// Whether the path is `-`, which stands for standard input or output.
pub fn is_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// Refuses a call that names standard input more than once among its `paths`.
pub fn check_streams<'p>(paths: impl Iterator<Item = &'p PathBuf>) -> Result<(), String> {
    match paths.filter(|path| is_stream(path)).count() {
        0 | 1 => Ok(()),
        _ => Err("standard input can be read only once".into()),
    }
}

/// What messages call the file.
pub fn name(path: &Path) -> String {
    if is_stream(path) { "<stdin>".into() } else { printable(&path.to_string_lossy()) }
}

/// The bytes of a file, or for `-` those of standard input.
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

/// Why `path` could not be read or written, in plain words for the usual causes.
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
pub fn check_is_not_stdout(path: &Path) -> Result<(), String> {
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
