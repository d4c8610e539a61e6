//! Prefix terms, by their tree rank: 1, plus the arity less 1 of each constructor. A string is a term
//! when that first comes to 0 at its end.

mod counter;
mod entry;
mod parallel;

pub use counter::{Counter, Fault, Goal};
pub use entry::Count;

use crate::base::classes::Classes;
use crate::base::grammar::Alphabet;
use crate::scan::Arities;

/// A `terms` block.
pub struct Signature<'s> {
    /// What it reads.
    pub alphabet: Alphabet,
    /// What errors call its constructors.
    pub names: &'s [&'s str],
    /// There is none if a token is recursive, or looks ahead without a bound.
    pub lexer: Option<&'s Lexer<'s>>,
}

/// A finite automaton that reads one constructor, or one match of a `skip` rule, from state 0.
pub struct Lexer<'l> {
    /// Its columns, beside a last one for the end of the input.
    pub classes: Classes<'l>,
    /// A row for each state.
    pub steps: &'l [Step],
    /// The most symbols that a step gives back.
    pub lookahead: usize,
    /// The same table, if it has one state and knows only single bytes.
    pub bytes: Option<Arities>,
}

/// What the lexer does on a symbol.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Step {
    /// It goes to the row that starts at this index.
    Go(u32),
    /// A constructor of this arity has ended, so many symbols before the end of this one.
    Emit(u32, u8),
    /// The same for skipped text.
    Skip(u8),
    /// Nothing that it knows starts where it did.
    Unknown,
}
