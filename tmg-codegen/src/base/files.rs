//! Grammar files and those that they import, as text that is the same however they were saved.

use std::path::{Path, PathBuf};
use std::{fmt, fs};

use tmg_tables::DecodeError;

#[derive(Debug)]
pub struct File {
    /// What messages call it.
    pub name: String,
    pub path: PathBuf,
    pub text: String,
}

/// The files of one run, which diagnostics refer to by index. The first is the grammar file or the
/// macro call itself, and the others are what that imports, directly or not.
pub struct Files(pub Vec<File>);

/// A file that is not in a supported encoding. It displays as `line:column: message`.
#[derive(Debug)]
pub struct NotText {
    /// The file up to its first bad byte.
    pub readable: File,
    pub message: String,
}

impl fmt::Display for NotText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, column) = self.readable.place(self.readable.text.len());
        write!(f, "{line}:{column}: {}", self.message)
    }
}

impl File {
    /// Decodes the `bytes` of the file at `path`, and gives all its lines the end `\n`.
    pub fn new(path: &Path, bytes: &[u8]) -> Result<Self, NotText> {
        // A grammar starts with an ASCII character. So if one of the first two bytes is zero, the
        // file is UTF-16 without a byte-order mark, and adding the mark lets it be decoded.
        let marked = match bytes {
            [1..=0x7F, 0, ..] => [&[0xFF, 0xFE], bytes].concat(),
            [0, 1..=0x7F, ..] => [&[0xFE, 0xFF], bytes].concat(),
            _ => bytes.to_vec(),
        };
        let (text_before, message) = match tmg_tables::decode(&marked) {
            Ok(text) => return Ok(Self::of_text(path, &text)),
            Err(DecodeError::Invalid { text_before, message, .. }) => (text_before, message),
            Err(DecodeError::OutOfMemory) => {
                ("".into(), "the file needs more memory than is available".into())
            }
        };
        Err(NotText { readable: Self::of_text(path, &text_before), message })
    }

    fn of_text(path: &Path, text: &str) -> Self {
        // A lone CR ends a line only in a file that has no other line ends.
        let text =
            if text.contains('\n') { text.replace("\r\n", "\n") } else { text.replace('\r', "\n") };
        Self {
            name: printable(&path.to_string_lossy()),
            path: path.into(),
            text: text.trim_start_matches('\u{FEFF}').into(),
        }
    }

    /// The line and the column of an offset in the text, from 1.
    pub fn place(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..offset];
        let line = 1 + before.matches('\n').count();
        let column = 1 + before.chars().rev().take_while(|&c| c != '\n').count();
        (line, column)
    }
}

impl Files {
    /// Where `path` leads from the file numbered `importer`.
    pub fn resolve(&self, importer: usize, path: &str) -> PathBuf {
        self.0[importer].path.parent().unwrap_or(Path::new("")).join(path)
    }

    /// Starts a new *unit*: a further macro call of the same Rust file. Each call imports for
    /// itself, so this forgets the paths of the imports so far. Their texts stay, for the
    /// diagnostics.
    #[cfg(feature = "tools")]
    pub fn begin_unit(&mut self) {
        self.0[1..].iter_mut().for_each(|file| file.path.clear());
    }

    /// Reads a file and gives its number. Gives `None` if it has been read already.
    pub fn import(&mut self, path: &Path) -> Result<Option<usize>, String> {
        let name = printable(&path.to_string_lossy());
        let unreadable = |cause: std::io::Error| format!("cannot read `{name}`: {cause}");
        let identity = fs::canonicalize(path).map_err(unreadable)?;
        let is_it = |file: &File| fs::canonicalize(&file.path).is_ok_and(|path| path == identity);
        if self.0.iter().any(is_it) {
            return Ok(None);
        }
        // A device or a pipe might never end.
        if !identity.is_file() {
            return Err(format!("`{name}` is not a file"));
        }
        let bytes = fs::read(path).map_err(unreadable)?;
        self.0.push(File::new(path, &bytes).map_err(|error| format!("{name}:{error}"))?);
        Ok(Some(self.0.len() - 1))
    }
}

/// The text with each control character replaced, so that it can neither steer a terminal nor break
/// a line that cargo reads.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{FFFD}")
}
