//! Matches literals, classes and words against the input. An `Err` holds the length of the part
//! that did match.

use crate::base::symbol::{char_in, contains};

#[derive(Clone, Copy)]
pub(super) struct Input<'i> {
    pub(super) bytes: &'i [u8],
    pub(super) is_text: bool,
}

impl Input<'_> {
    #[inline]
    pub(super) fn literal(self, at: usize, literal: &[u8]) -> Result<usize, usize> {
        let same = literal.iter().zip(&self.bytes[at..]).take_while(|(a, b)| a == b).count();
        if same == literal.len() { Ok(at + same) } else { Err(same) }
    }

    #[inline]
    pub(super) fn class(self, at: usize, class: &[u32]) -> Option<usize> {
        if self.is_text {
            char_in(self.bytes, at, class)
        } else {
            contains(class, u32::from(*self.bytes.get(at)?)).then_some(at + 1)
        }
    }

    /// Matches one symbol of each class in `letters`, unless a symbol of `not_before` follows.
    pub(super) fn word(
        self,
        at: usize,
        letters: &[&[u32]],
        not_before: &[u32],
    ) -> Result<usize, usize> {
        let end =
            letters.iter().try_fold(at, |end, letter| self.class(end, letter).ok_or(end - at))?;
        if self.class(end, not_before).is_some() { Err(end - at) } else { Ok(end) }
    }
}
