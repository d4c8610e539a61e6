//! The error for a rejected input.

mod found;
mod report;
mod spelling;

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

pub(crate) use found::{END_OF_INPUT, Found};

/// Why an input was rejected, and where.
///
/// It displays as one line. [`Error::report`] shows the place too.
///
/// ```
/// tmg::tmg! {
///     grammar config {
///         pub setting = ['a'..='z']+ "=" ("on" / "off");
///     }
/// }
///
/// let error = config::setting("color=yes").unwrap_err();
/// assert_eq!(error.to_string(), r#"1:7: expected "off" or "on", found "y""#);
/// assert_eq!(error.kind(), tmg::ErrorKind::Syntax);
/// assert_eq!((error.offset(), error.line(), error.column()), (6, 1, 7));
/// assert_eq!(error.expected(), [r#""off""#, r#""on""#]);
/// ```
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    offset: usize,
    line: usize,
    column: usize,
    expected: Vec<String>,
    message: String,
}

/// The kind of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is not in the grammar's language.
    Syntax,
    /// The input nests deeper than the block's `#[limits(depth = …)]`.
    TooDeep,
    /// The system refused the memory that the input needs.
    TooLarge,
    /// [`decode`](crate::decode) was given bytes that are not text.
    Encoding,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, input: &[u8], offset: usize, message: String) -> Self {
        let before = &input[..offset.min(input.len())];
        let line_start = before.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
        let line = 1 + before.iter().filter(|&&byte| byte == b'\n').count();
        let column = 1 + spelling::pieces(&before[line_start..]).count();
        Self(Box::new(Details { kind, offset, line, column, expected: Vec::new(), message }))
    }

    pub(crate) fn syntax(
        input: &[u8],
        offset: usize,
        expected: Vec<String>,
        found: &Found<'_>,
    ) -> Self {
        let message = match expected.as_slice() {
            [] => format!("unexpected {found}"),
            [only] => format!("expected {only}, found {found}"),
            [most @ .., last] => format!("expected {} or {last}, found {found}", most.join(", ")),
        };
        Self::new(ErrorKind::Syntax, input, offset, message).expecting(expected)
    }

    pub(crate) fn out_of_memory() -> Self {
        Self::new(
            ErrorKind::TooLarge,
            &[],
            0,
            "the input needs more memory than is available".into(),
        )
    }

    pub(crate) fn expecting(mut self, expected: Vec<String>) -> Self {
        self.0.expected = expected;
        self
    }

    pub(crate) fn with_offset(mut self, offset: usize) -> Self {
        self.0.offset = offset;
        self
    }

    /// What kind of error this is.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The number of bytes before the error.
    #[must_use]
    pub fn offset(&self) -> usize {
        self.0.offset
    }

    /// The line, from 1. A line ends with `\n` or `\r\n`.
    #[must_use]
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column, from 1, in characters. A byte that is not UTF-8 counts as one.
    #[must_use]
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// What would have been accepted at this place, sorted, and spelled as in the message.
    #[must_use]
    pub fn expected(&self) -> &[String] {
        &self.0.expected
    }

    /// Displays the error with its line and a caret. `name` is what to call the input, and
    /// `source` is the input itself, as text or bytes.
    ///
    /// A long line is cut to the part around the caret. Control and invisible characters are
    /// spelled out, so the report is safe to print to a terminal.
    ///
    /// ```
    /// tmg::tmg! {
    ///     grammar config {
    ///         pub setting = ['a'..='z']+ "=" ("on" / "off");
    ///     }
    /// }
    ///
    /// let source = "color=yes";
    /// let error = config::setting(source).unwrap_err();
    /// assert_eq!(
    ///     error.report("app.conf", source).to_string(),
    ///     r#"error: expected "off" or "on", found "y"
    ///  --> app.conf:1:7
    ///   |
    /// 1 | color=yes
    ///   |       ^"#
    /// );
    /// ```
    #[must_use]
    pub fn report(&self, name: impl fmt::Display, source: impl AsRef<[u8]>) -> impl fmt::Display {
        report::Report { error: self, name, source }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.0.line, self.0.column, self.0.message)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} at {self}", self.0.kind)
    }
}

impl core::error::Error for Error {}
