//! Any context-free grammar, by Earley's algorithm with Leo's optimisation.

mod chart;
mod derivation;
mod entry;

pub use entry::Start;

use crate::base::classes::Classes;

/// The steps allowed for each byte where a block sets no limit.
pub const DEFAULT_WORK: usize = 1_000;

/// An input may take the steps of so many bytes more than it has had.
const WORK_ALLOWANCE: usize = 50_000;

/// Stands for no index.
pub const NONE: u32 = u32::MAX;

/// A grammar with no rule that cannot end.
pub struct Grammar<'g> {
    /// What the lookahead sets hold.
    pub classes: Classes<'g>,
    /// The places in the alternatives. Those of one alternative come in order.
    pub dots: &'g [Dot],
    /// Sets of classes, a bit to each.
    pub lookaheads: &'g [u64],
    /// The rules, and their parts.
    pub nonterminals: &'g [Nonterminal<'g>],
    /// What errors call each terminal, and how many letters of its literal come before it.
    pub letters: &'g [(&'g str, u32)],
    /// The rules of the source.
    pub names: &'g [&'g str],
    /// The steps allowed for each byte.
    pub work: usize,
}

/// What comes at a place in an alternative, and where the set of the classes that may come there starts.
#[derive(Clone, Copy)]
pub struct Dot(pub Next, pub u32);

/// See [`Dot`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Next {
    /// One symbol of this terminal.
    Letter(u32),
    /// This nonterminal.
    Call(u32),
    /// The same, where nothing after it can read anything.
    Tail(u32),
    /// The end of an alternative of this nonterminal.
    End(u32),
}

/// A rule, or a part of one.
pub struct Nonterminal<'g> {
    /// The rule of the source.
    pub rule: u32,
    /// Whether a match of it is a node of the tree.
    pub is_node: bool,
    /// The first dot of each alternative.
    pub alternatives: &'g [u32],
    /// That of up to two which can match nothing, or [`NONE`]. Taking the first every time ends.
    pub empty: [u32; 2],
}

impl Grammar<'_> {
    #[inline(always)]
    fn allows(&self, dot: u32, class: usize) -> bool {
        self.lookaheads[self.dots[dot as usize].1 as usize + class / 64] >> (class % 64) & 1 == 1
    }

    /// The steps that an input may have taken by this offset.
    fn allowed(&self, at: usize) -> usize {
        self.work.saturating_mul(at.saturating_add(WORK_ALLOWANCE))
    }
}
