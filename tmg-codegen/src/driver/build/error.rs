//! Why a grammar file could not be compiled.

use std::path::Path;
use std::{fmt, io};

/// Why a grammar file could not be compiled.
///
/// Both `Display` and `Debug` give the whole report, with a snippet for each fault. So a build
/// script can return it from `main`.
pub struct Error {
    report: String,
}

impl Error {
    /// An error whose text is complete, with its own `error:` labels.
    pub(crate) fn report(report: String) -> Self {
        Self { report }
    }

    /// An error of one line, which has no place in a grammar.
    pub(crate) fn plain(message: &str) -> Self {
        Self::report(format!("error: {}", crate::base::files::printable(message)))
    }

    /// A failure to do `action`, such as "read", to the file or folder at `path`.
    pub(super) fn io(action: &str, path: &Path, cause: &io::Error) -> Self {
        let is_missing = cause.kind() == io::ErrorKind::NotFound && path.is_relative();
        let hint =
            if is_missing { "; in a build script, paths start at the package root" } else { "" };
        Self::plain(&format!("cannot {action} `{}`: {cause}{hint}", path.display()))
    }

    /// Both errors, in one report.
    pub(super) fn and(self, other: Self) -> Self {
        Self::report(format!("{}\n\n{}", self.report, other.report))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report)
    }
}

/// `main` prints `Error: ` and then this, so the report starts on a line of its own.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the grammar could not be compiled\n\n{self}")
    }
}

impl std::error::Error for Error {}
