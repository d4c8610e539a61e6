//! What a block reads, and how one symbol is taken from the bytes of an input.

/// The type of a block's input. A *symbol* is one element of it: a character, a byte or a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Alphabet {
    /// `str`.
    Text,
    /// `[u8]`.
    Bytes,
    /// Any other slice.
    Tokens,
}

impl Alphabet {
    /// The code of the symbol that starts at `at`, and the position after it.
    ///
    /// Text must be valid UTF-8 and `at` must lie between characters. Otherwise the result means
    /// nothing, but nothing panics.
    #[inline]
    #[must_use]
    pub fn symbol_at(self, input: &[u8], at: usize) -> Option<(u32, usize)> {
        let lead = *input.get(at)?;
        if lead < 0x80 || self != Self::Text {
            return Some((lead.into(), at + 1));
        }
        let width = lead.leading_ones() as usize;
        let mut code = u32::from(lead) & (0x7F >> width);
        for &byte in input.get(at + 1..at + width)? {
            code = code << 6 | u32::from(byte & 0x3F);
        }
        Some((code, at + width))
    }
}

/// Whether `byte` continues a UTF-8 character, so that no character starts with it.
#[inline(always)]
#[must_use]
pub fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}
