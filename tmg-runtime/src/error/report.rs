//! An error with its line and a caret.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use unicode_width::UnicodeWidthStr;

use super::spelling::{Piece, is_combining, is_invisible, pieces};
use super::{Error, ErrorKind};
use tmg_tables::{Alphabet, is_continuation};

/// The most columns shown before the caret.
const BEFORE: usize = 60;
/// The most columns shown from the caret on.
const AFTER: usize = 30;
/// Enough bytes to fill those columns, so that the rest of a long line is never read.
const WINDOW: usize = 8 * BEFORE;

pub(super) struct Report<'e, N, S> {
    pub(super) error: &'e Error,
    pub(super) name: N,
    pub(super) source: S,
}

impl<N: fmt::Display, S: AsRef<[u8]>> fmt::Display for Report<'_, N, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_report(f, self.error, &self.name.to_string(), self.source.as_ref())
    }
}

fn write_report(
    f: &mut fmt::Formatter<'_>,
    error: &Error,
    name: &str,
    source: &[u8],
) -> fmt::Result {
    let name = spell(name.as_bytes()).concat();
    let line = error.line().to_string();
    let gutter = " ".repeat(line.len());
    write!(f, "error: {}\n{gutter}--> {name}:{line}:{}", error.0.message, error.column())?;
    // There is no line to show if `source` is not the input, if the error has no position, or if
    // the input is tokens, UTF-16 or UTF-32.
    let is_wide = matches!(source, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, 0, ..]);
    if error.offset() > source.len()
        || error.kind() == ErrorKind::TooLarge
        || error.0.location.alphabet == Alphabet::Tokens
        || (error.kind() == ErrorKind::Encoding && is_wide)
    {
        return Ok(());
    }
    let (before, after) = source.split_at(error.offset());
    let marked = pieces(&after[..error.0.length.min(after.len()).min(WINDOW)]).count().max(1);
    let before = line_before(before);
    let after = line_after(after);
    let shown = format!("{before}{}", after.concat());
    let carets =
        "^".repeat(after.iter().take(marked).map(|piece| piece.width()).sum::<usize>().max(1));
    write!(f, "\n{gutter} |\n{line} |")?;
    if !shown.is_empty() {
        write!(f, " {shown}")?;
    }
    write!(f, "\n{gutter} | {}{carets}", " ".repeat(before.width()))
}

/// The input just before `at` and just after it, for one line of a trace.
#[cfg(feature = "interpreter")]
pub(crate) fn around(input: &[u8], at: usize) -> (String, String) {
    const SHOWN: usize = 20;
    let is_inside = |&at: &usize| input.get(at).is_some_and(|&byte| is_continuation(byte));
    let next_boundary =
        |from: usize| (from..from + 3).find(|at| !is_inside(at)).unwrap_or(from + 3);
    let start = if at > SHOWN { next_boundary(at - SHOWN) } else { 0 };
    let end = next_boundary(at + SHOWN).min(input.len());
    let dots = |is_cut: bool| if is_cut { "…" } else { "" };
    (
        format!("{}{}", dots(start > 0), spell(&input[start..at]).concat()),
        format!("{}{}", spell(&input[at..end]).concat(), dots(end < input.len())),
    )
}

/// The part of the error's line that comes before the caret, cut to [`BEFORE`] columns.
fn line_before(before: &[u8]) -> String {
    let window = &before[before.len().saturating_sub(WINDOW)..];
    let line_start = window.iter().rposition(|&byte| byte == b'\n').map(|end| end + 1);
    let is_cut = line_start.is_none() && window.len() < before.len();
    // The window may start in the middle of a character, whose remaining bytes are dropped.
    let torn = window.iter().take(3).take_while(|&&byte| is_cut && is_continuation(byte)).count();
    let spelled = spell(&window[line_start.unwrap_or(torn)..]);
    let hidden = spelled.len() - fitting(spelled.iter().rev(), BEFORE);
    format!("{}{}", if is_cut || hidden > 0 { "…" } else { "" }, spelled[hidden..].concat())
}

/// The part of the error's line from the caret on, cut to [`AFTER`] columns, with one string for
/// each character.
fn line_after(after: &[u8]) -> Vec<String> {
    let mut line = &after[..after.len().min(WINDOW)];
    let line_end = line.iter().position(|&byte| byte == b'\n');
    if let Some(end) = line_end {
        line = line[..end].strip_suffix(b"\r").unwrap_or(&line[..end]);
    }
    let mut spelled = spell(line);
    let shown = fitting(spelled.iter(), AFTER);
    if shown < spelled.len() || (line_end.is_none() && line.len() < after.len()) {
        spelled.truncate(shown);
        spelled.push("…".into());
    }
    spelled
}

/// How many of the pieces fit in `columns`.
fn fitting<'p>(pieces: impl Iterator<Item = &'p String>, columns: usize) -> usize {
    let mut used = 0;
    pieces
        .take_while(|piece| {
            used += piece.width();
            used <= columns
        })
        .count()
}

/// One printable string for each character or stray byte. An invisible character becomes `<U+200B>`
/// or the like, but an accent that follows another character is left to combine with it.
fn spell(bytes: &[u8]) -> Vec<String> {
    let shown = |(index, piece): (usize, Piece)| match piece {
        Ok('\t') => "    ".into(),
        Ok(c) if !is_invisible(c) || (index > 0 && is_combining(c)) => c.to_string(),
        Ok(c) => format!("<U+{:04X}>", u32::from(c)),
        Err(byte) => format!("<{byte:02X}>"),
    };
    pieces(bytes).enumerate().map(shown).collect()
}
