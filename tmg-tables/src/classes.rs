//! Groups of symbols that a table treats alike, so that it needs one column for each group.

use crate::{Alphabet, is_continuation};

/// Maps each symbol to the number of its class.
///
/// For a grammar that mentions only `['0'..='9']` and `'+'`, there are three classes: the digits,
/// the plus sign, and everything else.
pub struct Classes<'c> {
    /// What the block reads.
    pub alphabet: Alphabet,
    /// The number of classes. Tables use this number as one more class, for the end of the input.
    pub count: usize,
    /// The class of each symbol that is one byte long.
    pub narrow: &'c [u16],
    /// The longer characters, as ascending ranges: the first code of each range, and its class.
    pub wide: &'c [(u32, u16)],
}

impl Classes<'_> {
    /// The class of the symbol at `at`, and the position after it.
    #[inline(always)]
    #[must_use]
    pub fn at(&self, input: &[u8], at: usize) -> Option<(usize, usize)> {
        match self.narrow.get(usize::from(*input.get(at)?)) {
            Some(&class) => Some((class.into(), at + 1)),
            None => self.wide_at(input, at),
        }
    }

    fn wide_at(&self, input: &[u8], at: usize) -> Option<(usize, usize)> {
        let (symbol, end) = self.alphabet.symbol_at(input, at)?;
        let range = self.wide.partition_point(|&(start, _)| start <= symbol);
        Some((self.wide.get(range.checked_sub(1)?)?.1.into(), end))
    }

    /// The position that lies `symbols` symbols before `at`, or 0 if there are not that many.
    #[inline]
    #[must_use]
    pub fn before(&self, input: &[u8], at: usize, symbols: usize) -> usize {
        (0..symbols).fold(at, |at, _| self.boundary(input, at.saturating_sub(1)))
    }

    /// The start of the symbol that contains the byte at `at`.
    #[inline]
    #[must_use]
    pub fn boundary(&self, input: &[u8], mut at: usize) -> usize {
        while self.alphabet == Alphabet::Text
            && at > 0
            && input.get(at).is_some_and(|&byte| is_continuation(byte))
        {
            at -= 1;
        }
        at
    }
}
