//! Birman's recognition schemata, as tables of rules in their normal forms.
//!
//! Generated functions decide whether an input is accepted. The TS-automaton here runs the table,
//! to tell which of the five failures a rejection is, and to find the tree.

mod automaton;
mod entry;
mod failure;
#[cfg(feature = "interpreter")]
mod trace;
mod tree;

pub use entry::Start;

use crate::base::grammar::Alphabet;

/// The code of the endmarker, which no symbol has.
pub const MARKER: u32 = 0x11_0000;

/// Outcomes count from 0. A schema that is no (ℓ,m)-TS has these two.
pub const SUCCESS: u32 = 0;
/// See [`SUCCESS`].
pub const FAILURE: u32 = 1;

/// A TS, gTS, eTS or (ℓ,m)-TS.
pub struct Schema<'s> {
    /// What it reads.
    pub alphabet: Alphabet,
    /// ℓ: the outcomes below this one keep what they have read.
    pub successes: u32,
    /// The function g, as one row for each outcome of the first call. The outcomes past its rows
    /// are those of `fail(rule)`.
    pub combine: &'s [&'s [u32]],
    /// The rules of the source.
    pub names: &'s [&'s str],
    /// Those rules and their parts.
    pub variables: &'s [Variable<'s>],
}

/// A rule in normal form, what it stands for, the number of the rule of the source that holds it,
/// and the outcome that it turns into [`FAILURE`], if any.
#[derive(Clone, Copy)]
pub struct Variable<'s>(pub Form<'s>, pub Role, pub u32, pub Option<u32>);

/// The right side of a rule. A `u32` in a call is the index of a variable.
#[derive(Clone, Copy)]
pub enum Form<'s> {
    /// There is no rule.
    Missing,
    /// This outcome, with nothing read: ε, f, or the f of some variable.
    Outcome(u32),
    /// The outcome of the set that holds the next symbol, or else the last one.
    Read(&'s [Symbols<'s>], u32),
    /// `B C / D`.
    Either(u32, u32, u32),
    /// A call, and then the one that its outcome picks.
    Branch(u32, &'s [u32]),
}

/// What errors call a set of symbols, where its membership flips, and its outcome.
#[derive(Clone, Copy)]
pub struct Symbols<'s>(pub &'s str, pub &'s [u32], pub u32);

/// What a variable stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A rule that is a node of trees.
    Node,
    /// A rule that is none.
    Hidden,
    /// A part of a rule.
    Part,
    /// `!e`. What `e` fails to read is not expected.
    Negation,
}

impl<'s> Schema<'s> {
    /// The name of the rule of the source that holds a variable.
    fn name(&self, variable: u32) -> &'s str {
        self.names[self.variables[variable as usize].2 as usize]
    }

    fn is_success(&self, outcome: u32) -> bool {
        outcome < self.successes
    }
}
