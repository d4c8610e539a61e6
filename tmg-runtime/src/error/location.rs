//! From offsets to lines and columns.

use super::spelling::pieces;
use tmg_tables::Alphabet;

/// A position in the input, as an offset and as a line and a column that count from 1.
#[derive(Clone, Copy)]
pub(crate) struct Location {
    pub(crate) offset: usize,
    pub(super) line: usize,
    pub(super) column: usize,
    pub(super) alphabet: Alphabet,
}

impl Location {
    /// Converts a location in a part of an input to one in the whole, where that part begins at
    /// `start`.
    pub(crate) fn after(self, start: Self) -> Self {
        let column =
            if self.line == 1 { start.column.saturating_add(self.column - 1) } else { self.column };
        Self {
            offset: start.offset.saturating_add(self.offset),
            line: start.line.saturating_add(self.line - 1),
            column,
            ..self
        }
    }
}

/// Finds the locations of offsets. It continues from the previous offset, so locating all the
/// errors of a file in order takes one pass.
pub(crate) struct Locator<'i> {
    input: &'i [u8],
    last: Location,
}

impl<'i> Locator<'i> {
    pub(crate) fn new(input: &'i [u8], alphabet: Alphabet) -> Self {
        Self { input, last: Location { offset: 0, line: 1, column: 1, alphabet } }
    }

    pub(crate) fn locate(&mut self, offset: usize) -> Location {
        if offset < self.last.offset {
            *self = Self::new(self.input, self.last.alphabet);
        }
        let mut passed = &self.input[self.last.offset..offset];
        if let Some(line_end) = passed.iter().rposition(|&byte| byte == b'\n') {
            self.last.line += passed.iter().filter(|&&byte| byte == b'\n').count();
            self.last.column = 1;
            passed = &passed[line_end + 1..];
        }
        self.last.column += pieces(passed).count();
        self.last.offset = offset;
        self.last
    }
}
