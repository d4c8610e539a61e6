//! The error for a rejected input.

mod decode;
mod found;
mod location;
mod report;
mod spelling;

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

pub use decode::decode;
pub(crate) use found::{END_OF_INPUT, Found};
pub(crate) use location::{Location, Locator};
#[cfg(feature = "interpreter")]
pub(crate) use report::around;

use tmg_tables::Alphabet;

use crate::base::sort::sorted_set;

/// What `?` in an action converts an error to.
pub type Cause = Box<dyn core::error::Error + Send + Sync>;

/// The error that an action returned, and the span of the sequence that the action belongs to.
pub(crate) struct ActionError {
    pub(crate) span: Range<usize>,
    pub(crate) cause: Cause,
}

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
pub struct Error(Box<Details>);

struct Details {
    kind: ErrorKind,
    location: Location,
    /// How many bytes the report underlines. It is 0 for an error that is about a position.
    length: usize,
    expected: Vec<String>,
    message: String,
    cause: Option<Cause>,
}

/// The kind of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is not in the grammar's language.
    Syntax,
    /// An action returned an error, which is this error's `source()`.
    Action,
    /// The input nests deeper than the block's `#[limits]` allow.
    TooDeep,
    /// The system refused the memory that the input needs, it is too long for a tree, or it takes a
    /// `bnf` or `pushdown` block more work than its `#[limits]` allow.
    TooLarge,
    /// [`decode`](crate::decode) or a `Stream` was given bytes that are not text.
    Encoding,
    /// A `schema` has called a name that has no rule.
    Subroutine,
    /// A `schema` has tried to read past the endmarker, the symbol that follows its input.
    PastEnd,
    /// The start rule of a `schema` has succeeded without reading the endmarker.
    Partial,
    /// A rule of a `schema` has called itself with nothing read.
    Loop,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, location: Location, message: String) -> Self {
        Self(Box::new(Details {
            kind,
            location,
            length: 0,
            expected: Vec::new(),
            message,
            cause: None,
        }))
    }

    /// An error of the form `expected …, found …`. `expected` may be in any order, and hold
    /// duplicates.
    pub(crate) fn syntax(location: Location, expected: Vec<String>, found: &Found<'_>) -> Self {
        let expected = sorted_set(expected);
        let message = match expected.as_slice() {
            [] => format!("unexpected {found}"),
            [only] => format!("expected {only}, found {found}"),
            [most @ .., last] => format!("expected {} or {last}, found {found}", most.join(", ")),
        };
        Self::with_message(location, &message, expected)
    }

    /// An error of the form `lead: expected …, found …`, which quotes the first symbol of `rest`.
    /// `lead` is a few words about the cause.
    pub(crate) fn led_by(
        location: Location,
        lead: &str,
        expected: Vec<String>,
        rest: &[u8],
    ) -> Self {
        let mut error =
            Self::syntax(location, expected, &Found::new(rest, location.alphabet, 0, 0));
        error.0.message = format!("{lead}: {}", error.0.message);
        error
    }

    /// A copy of the error without its source, which cannot be cloned.
    pub(crate) fn duplicate(&self) -> Self {
        let expected = self.0.expected.clone();
        let message = self.0.message.clone();
        Self(Box::new(Details { expected, message, cause: None, ..*self.0 }))
    }

    /// A syntax error with a message of its own, such as that of `fail("…")`.
    pub(crate) fn with_message(location: Location, message: &str, expected: Vec<String>) -> Self {
        let mut error = Self::new(ErrorKind::Syntax, location, message.into());
        error.0.expected = expected;
        error
    }

    pub(crate) fn action(
        locator: &mut Locator<'_>,
        ActionError { span, cause }: ActionError,
    ) -> Self {
        let mut error = Self::new(
            ErrorKind::Action,
            locator.locate(span.start),
            spelling::one_line(&cause.to_string()),
        );
        error.0.length = span.len();
        error.0.cause = Some(cause);
        error
    }

    pub(crate) fn too_deep(location: Location, levels: usize) -> Self {
        Self::new(
            ErrorKind::TooDeep,
            location,
            format!("nesting is deeper than the limit of {levels}"),
        )
    }

    pub(crate) fn out_of_memory() -> Self {
        let location = Locator::new(&[], Alphabet::Bytes).locate(0);
        Self::new(
            ErrorKind::TooLarge,
            location,
            "the input needs more memory than is available".into(),
        )
    }

    /// The error for an input that one run rejected and the next one matched. Only the user's Rust
    /// can cause that.
    pub(crate) fn inconsistent(location: Location) -> Self {
        Self::with_message(
            location,
            "a condition or a count gave different answers for the same input",
            Vec::new(),
        )
    }

    /// What kind of error this is.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The number of bytes, or tokens, before the error.
    #[must_use]
    pub fn offset(&self) -> usize {
        self.0.location.offset
    }

    /// The line, from 1. A line ends with `\n` or `\r\n`. Tokens are all on line 1.
    #[must_use]
    pub fn line(&self) -> usize {
        self.0.location.line
    }

    /// The column, from 1, in characters or tokens. A byte that is not UTF-8 counts as one.
    #[must_use]
    pub fn column(&self) -> usize {
        self.0.location.column
    }

    /// The message, without the line and the column.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.message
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
    /// spelled out, so the report is safe to print to a terminal. An error in tokens has no line to
    /// show: find the text of token [`Self::offset`] through your lexer.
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
        write!(f, "{}:{}: {}", self.0.location.line, self.0.location.column, self.0.message)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} at {self}", self.0.kind)
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.cause.as_deref().map(|cause| cause as _)
    }
}
