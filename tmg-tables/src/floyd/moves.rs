//! The precedence matrix and the table of shifts and flushes: all that recognition needs.

/// The tables that decide the moves. Users see them through the runtime's `FloydTables`.
#[derive(Clone, Copy, Debug)]
pub struct MoveTables<'t> {
    /// The name of each terminal.
    pub names: &'t [&'t str],
    /// For each pair of terminals: `<`, `=`, `>`, or a blank if the second cannot follow the first.
    pub matrix: &'t [u8],
    /// The number of classes of operands.
    pub classes: usize,
    /// For each state and class, the number of a row of [`Self::moves`]. Row 0 has no moves.
    pub goto: &'t [u16],
    /// Each row holds the class that a flush gives, and then for each terminal the state that a
    /// shift leads to.
    pub moves: &'t [u16],
}

impl MoveTables<'_> {
    /// The index of a cell, in any table that has a column for each terminal.
    #[inline(always)]
    #[must_use]
    pub const fn cell(&self, row: u16, terminal: u16) -> usize {
        row as usize * self.names.len() + terminal as usize
    }

    /// The cell of [`Self::matrix`] for `left` followed by `right`.
    #[inline(always)]
    #[must_use]
    pub const fn relation(&self, left: u16, right: u16) -> u8 {
        self.matrix[self.cell(left, right)]
    }

    /// The row of moves for a handle in `state` that is followed by an operand of `class`.
    #[inline(always)]
    #[must_use]
    pub const fn row(&self, state: u16, class: u16) -> u16 {
        self.goto[state as usize * self.classes + class as usize]
    }

    /// The state after a shift of `terminal`, or for [`END`](super::END) the class after a flush.
    #[inline(always)]
    #[must_use]
    pub fn next(&self, row: u16, terminal: u16) -> u16 {
        self.moves[self.cell(row, terminal)]
    }
}
