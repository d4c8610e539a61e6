//! Birman's recognition schemata, as tables of rules in normal form.
//!
//! A *variable* is a rule of the source or a part of one. Calling it gives an *outcome*, which is a
//! small number: [`SUCCESS`], [`FAILURE`], or one of the further outcomes of an (ℓ,m)-TS.
//! That is a schema (a *TS*) with m outcomes, of which the first ℓ count as success.

use crate::Alphabet;

/// The code of the endmarker that follows the input. No character has it.
pub const MARKER: u32 = 0x11_0000;

/// The first of the two outcomes of a schema that is not an (ℓ,m)-TS.
pub const SUCCESS: u32 = 0;
/// The second of them.
pub const FAILURE: u32 = 1;

/// Generated code ends the whole run of a schema by a `fail(rule)` with this number as its target.
/// No rule has the number, so nothing catches it.
pub const HALT: usize = 0;

/// A TS, gTS, eTS or (ℓ,m)-TS.
pub struct Schema<'s> {
    /// What the block reads.
    pub alphabet: Alphabet,
    /// ℓ, the number of outcomes that count as success. Only those keep what they have read.
    pub successes: u32,
    /// Birman's function g: `combine[first][second]` is the outcome of two calls in a row. An
    /// outcome too large to have a row stands for a `fail(rule)` on its way to that rule.
    pub combine: &'s [&'s [u32]],
    /// The names of the rules of the source.
    pub names: &'s [&'s str],
    /// The rules of the source and their parts.
    pub variables: &'s [Variable<'s>],
}

/// A variable: its right side, its role, the number of the source rule that it belongs to, and the
/// outcome of `fail(rule)` that it turns into [`FAILURE`], if any.
#[derive(Clone, Copy)]
pub struct Variable<'s>(pub Form<'s>, pub Role, pub u32, pub Option<u32>);

/// The right side of a variable.
#[derive(Clone, Copy)]
pub enum Form<'s> {
    /// The name has no rule, so calling it is a subroutine failure.
    Missing,
    /// Gives this outcome and reads nothing: ε, f, or `fail(rule)`.
    Outcome(u32),
    /// Reads one symbol. The outcome is that of the set that holds it, or else the number given.
    Read(&'s [Symbols<'s>], u32),
    /// `B C / D`, as indices of variables.
    Either(u32, u32, u32),
    /// Calls the first variable, and then the one in the list that its outcome selects.
    Branch(u32, &'s [u32]),
}

/// A set of symbols: what errors call it, the ascending codes at which membership flips, and the
/// outcome of reading a member.
#[derive(Clone, Copy)]
pub struct Symbols<'s>(pub &'s str, pub &'s [u32], pub u32);

/// What a variable stands for in the source.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A rule whose matches are nodes of trees.
    Node,
    /// A rule that trees leave out.
    Hidden,
    /// A part of a rule.
    Part,
    /// `!e`. Errors do not list what `e` fails to read as expected.
    Negation,
}

impl<'s> Schema<'s> {
    /// The name of the source rule that `variable` belongs to.
    #[inline]
    #[must_use]
    pub fn name(&self, variable: u32) -> &'s str {
        self.names[self.variables[variable as usize].2 as usize]
    }

    /// Whether `outcome` keeps what it has read.
    #[inline]
    #[must_use]
    pub fn is_success(&self, outcome: u32) -> bool {
        outcome < self.successes
    }
}
