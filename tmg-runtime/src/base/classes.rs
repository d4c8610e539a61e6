//! The classes of symbols that a table does not tell apart.

use crate::base::grammar::Alphabet;
use crate::base::symbol::symbol_at;

/// Gives each symbol the number of its class.
pub struct Classes<'c> {
    /// What is read.
    pub alphabet: Alphabet,
    /// How many there are. As a class, this number stands for the end of the input.
    pub count: usize,
    /// The class of each symbol that is one byte.
    pub narrow: &'c [u16],
    /// For the others, where each stretch of one class starts, and that class.
    pub wide: &'c [(u32, u16)],
}

impl Classes<'_> {
    /// The class of the symbol at `at`, and its end.
    #[inline(always)]
    pub(crate) fn at(&self, input: &[u8], at: usize) -> Option<(usize, usize)> {
        match self.narrow.get(usize::from(*input.get(at)?)) {
            Some(&class) => Some((class.into(), at + 1)),
            None => self.wide_at(input, at),
        }
    }

    fn wide_at(&self, input: &[u8], at: usize) -> Option<(usize, usize)> {
        let (symbol, end) = symbol_at(input, at, self.alphabet)?;
        let stretch = self.wide.partition_point(|&(start, _)| start <= symbol);
        Some((self.wide.get(stretch.checked_sub(1)?)?.1.into(), end))
    }

    /// The place so many `symbols` before `at`, or else the start.
    #[inline]
    pub(crate) fn before(&self, input: &[u8], at: usize, symbols: usize) -> usize {
        (0..symbols).fold(at, |at, _| self.boundary(input, at.saturating_sub(1)))
    }

    /// The start of the symbol that `at` lies in.
    #[inline]
    pub(crate) fn boundary(&self, input: &[u8], mut at: usize) -> usize {
        while self.alphabet == Alphabet::Text
            && at > 0
            && input.get(at).is_some_and(|byte| byte & 0xC0 == 0x80)
        {
            at -= 1;
        }
        at
    }
}
