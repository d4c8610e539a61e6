//! The tables of a `terms` block: its constructors, and the lexer that finds them.
//!
//! A *constructor* is a token with a fixed number of operands, its *arity*. The *rank* is the number
//! of operands that are still missing at some point of the input.

use crate::{Alphabet, Classes};

/// A `terms` block.
pub struct Signature<'s> {
    /// What the block reads.
    pub alphabet: Alphabet,
    /// What errors call the constructors.
    pub names: &'s [&'s str],
    /// There is no lexer if a token is recursive, or looks ahead without a bound. Generated
    /// recognizers find the constructors then.
    pub lexer: Option<&'s TermsLexer<'s>>,
}

/// A finite automaton that, from state 0, reads one constructor or one match of a `skip` rule.
pub struct TermsLexer<'l> {
    /// The columns of [`Self::steps`]. One more column follows them, for the end of the input.
    pub classes: Classes<'l>,
    /// One row for each state.
    pub steps: &'l [Step],
    /// The most symbols that the lexer reads past the end of a token before it knows that end.
    pub lookahead: usize,
    /// The same table in the form that vector code needs, if every token is a single byte.
    pub bytes: Option<Arities>,
}

/// What the lexer does on one symbol.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Step {
    /// Goes to the state whose row starts at this index.
    Go(u32),
    /// Has found a constructor of this arity. The second number counts the symbols that were read
    /// past its end, and are to be read again.
    Emit(u32, u8),
    /// Has found text to skip, and has read this many symbols past its end.
    Skip(u8),
    /// No token starts where the lexer did.
    Unknown,
}

/// The arity of each byte that is a token, laid out for vector shuffles. A skipped byte has the
/// arity 1, which leaves the rank as it is.
///
/// A shuffle selects among 16 entries by the low nibble of a byte. Bytes with the same low nibble,
/// such as `A` and `a`, therefore go in different layers.
pub struct Arities {
    /// For each layer, the byte of each entry and then the arity of each entry. An unused entry
    /// holds a byte with another low nibble, which no input byte that selects it can equal.
    pub layers: [[[u8; 16]; 2]; 16],
    /// How many layers are in use.
    pub count: usize,
}

impl Arities {
    /// The largest arity. The vector code adds eight arities in one byte.
    pub const MAX: u32 = 31;

    /// `known` lists distinct bytes, each with an arity of at most [`Self::MAX`].
    #[inline]
    #[must_use]
    pub const fn new(known: &[(u8, u8)]) -> Self {
        const UNUSED: [u8; 16] = [1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
        let mut arities = Self { layers: [[UNUSED, [0; 16]]; 16], count: 1 };
        let mut layers_used = [0; 16];
        let mut index = 0;
        while index < known.len() {
            let (byte, arity) = known[index];
            let nibble = byte as usize % 16;
            let layer = &mut arities.layers[layers_used[nibble]];
            layer[0][nibble] = byte;
            layer[1][nibble] = arity;
            layers_used[nibble] += 1;
            if layers_used[nibble] > arities.count {
                arities.count = layers_used[nibble];
            }
            index += 1;
        }
        arities
    }
}
