//! The tables of a context-free grammar that is not LL(1), for Earley's algorithm.
//!
//! A *dot* is a place in an alternative: `s = "a" t` has three, written `· "a" t`, `"a" · t` and
//! `"a" t ·`. A *letter* is one symbol of a terminal, so the literal `"if"` is two letters.

use crate::Classes;

/// The steps allowed for each byte of input, where a block sets no limit.
pub const DEFAULT_WORK: usize = 1_000;

/// The limit on work counts this many bytes more than have been read, so that short inputs get
/// through.
const WORK_ALLOWANCE: usize = 50_000;

/// Stands for a missing index.
pub const NONE: u32 = u32::MAX;

/// A grammar in which every nonterminal matches some input.
pub struct EarleyGrammar<'g> {
    /// The classes of symbols that the lookahead sets are made of.
    pub classes: Classes<'g>,
    /// All dots. Those of one alternative are consecutive, so adding 1 moves a dot on.
    pub dots: &'g [Dot],
    /// The lookahead sets, one after another, with a bit for each class.
    pub lookaheads: &'g [u64],
    /// The rules of the source, and the nonterminals made for their groups and loops.
    pub nonterminals: &'g [Nonterminal<'g>],
    /// For each letter, what errors call its terminal, and how many letters come before it there.
    pub letters: &'g [(&'g str, u32)],
    /// The names of the rules of the source.
    pub names: &'g [&'g str],
    /// The steps allowed for each byte of input.
    pub work: usize,
}

/// What follows a dot, and the index in [`EarleyGrammar::lookaheads`] of the set of classes that
/// the input may have there.
#[derive(Clone, Copy)]
pub struct Dot(pub Next, pub u32);

/// What follows a dot.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Next {
    /// The letter with this index.
    Letter(u32),
    /// The nonterminal with this index.
    Call(u32),
    /// A call after which the alternative can read nothing more.
    Tail(u32),
    /// Nothing: an alternative of this nonterminal ends.
    End(u32),
}

/// A rule of the source, or a group or a loop inside one.
pub struct Nonterminal<'g> {
    /// The number of that rule.
    pub rule: u32,
    /// Whether a match of it is a node of the tree.
    pub is_node: bool,
    /// The first dot of each alternative.
    pub alternatives: &'g [u32],
    /// The first dots of up to two alternatives that can match nothing, or [`NONE`]. Expanding the
    /// first of them in every nonterminal gives a finite derivation. A second shows an ambiguity.
    pub empty: [u32; 2],
}

impl EarleyGrammar<'_> {
    /// Whether a symbol of `class` may come at `dot`.
    #[inline(always)]
    #[must_use]
    pub fn allows(&self, dot: u32, class: usize) -> bool {
        self.lookaheads[self.dots[dot as usize].1 as usize + class / 64] >> (class % 64) & 1 == 1
    }

    /// The most steps that a run may have taken when it reaches the position `at`.
    #[inline]
    #[must_use]
    pub fn step_limit(&self, at: usize) -> usize {
        self.work.saturating_mul(at.saturating_add(WORK_ALLOWANCE))
    }
}
