//! From offsets to lines and columns.

use super::spelling::pieces;
use tmg_tables::Alphabet;

#[derive(Clone, Copy)]
pub(crate) struct Location {
    pub(crate) offset: usize,
    pub(super) line: usize,
    pub(super) column: usize,
    pub(super) alphabet: Alphabet,
}

impl Location {
    /// The same place, in an input where this one starts at `start`.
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

/// Goes on from the last offset, so that a file's errors, taken in order, cost one pass in all.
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
            (self.last.column, passed) = (1, &passed[line_end + 1..]);
        }
        self.last.column += pieces(passed).count();
        self.last.offset = offset;
        self.last
    }
}
