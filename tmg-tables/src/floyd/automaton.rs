//! Everything about a `floyd` block that trees, values and errors need beyond its moves.
//!
//! Each rule is a small finite automaton. Its states are called *items*, and item `n` is the start
//! of rule `n`. One move of the machine may stand for several [`Edge`]s between items.
//!
//! A *renaming* is an alternative with no terminal, such as `e = t`. The machine makes no move for
//! it, but a tree has a node for it, and it may have an action.
//!
//! A token is *split* if it is both a prefix and an infix operator, as `-` often is. It then stands
//! for two terminals, and the terminal before it tells which.

use super::{Action, MoveTables, NONE};

/// One `floyd` block.
#[derive(Clone, Copy)]
pub struct FloydAutomaton<'a> {
    /// What recognition runs on.
    pub tables: MoveTables<'a>,
    /// For each terminal and each token after it, the terminal that the token stands for. Empty if
    /// no token is split.
    pub splits: &'a [u16],
    /// For each state, class and token, the next move. Empty if there would be too many.
    pub actions: &'a [Action],
    /// For each state, whether its handle can read nothing more, and so can be flushed at once.
    pub are_complete: &'a [bool],
    /// For each state, the last terminal that its handle has read. The real states are followed by
    /// one more for each terminal: see [`Self::unknown`].
    pub lasts: &'a [u16],
    /// `#`, then the tokens, and then the prefix uses of the split tokens.
    pub terminals: &'a [Terminal<'a>],
    /// The number of tokens, with `#` counted.
    pub tokens: u16,
    /// The index of the [`GrammarNode`](crate::GrammarNode) that skips blanks, for explaining errors.
    pub skipping: u32,
    /// The rules.
    pub rules: &'a [FloydRule<'a>],
    /// The edges, sorted by [`Edge::from`].
    pub edges: &'a [Edge],
    /// For each row of moves, the edges that it stands for, as sorted `(terminal, key, edge)`. The
    /// key of a shift is the item that it leads to, and that of a flush is the rule that is wanted.
    pub choices: &'a [&'a [(u16, u16, u16)]],
    /// Whether all the edges of each move build the same values, so that one pass can build them.
    pub is_decided: bool,
    /// If so, and if the block has values, the program for each cell of [`MoveTables::moves`].
    pub decisions: &'a [u16],
    /// For each program, which renamings it needs and allows. Empty if no renaming builds anything.
    pub renames: &'a [Rename],
    /// Whether some program needs to know where an operand starts, so that the machine must note
    /// the start of each handle.
    pub has_marks: bool,
    /// The limit on nesting in recognition and trees, if the block sets one.
    pub depth: Option<usize>,
    /// The limit on nesting in values, if the block sets one.
    pub value_depth: Option<usize>,
    /// How many handles may be open beyond a limit, to allow for rules that are not recursive.
    pub spare_depth: usize,
}

/// A literal or a token.
pub struct Terminal<'a> {
    /// What errors call it.
    pub name: &'a str,
    /// Its variant in the block's `Rule` enum, or [`NONE`] if trees leave it out.
    pub variant: u16,
    /// The index of the [`GrammarNode`](crate::GrammarNode) that matches it, for explaining errors.
    pub node: u32,
}

/// A rule that is not a token.
pub struct FloydRule<'a> {
    /// Its variant in the block's `Rule` enum, or [`NONE`] if trees leave it out.
    pub variant: u16,
    /// The text of its `#[expected]`.
    pub label: Option<&'a str>,
    /// The other rules whose matches can be renamed to this one, sorted, each with the first edge
    /// of the chain of renamings. [`NONE`] as a rule stands for an empty match.
    pub renamings: &'a [(u16, u16)],
}

/// A step in a rule: perhaps an operand, and then a terminal or the end of the rule.
#[derive(Clone, Copy)]
pub struct Edge {
    /// The item that it leaves.
    pub from: u16,
    /// The rule that the operand must match, or [`NONE`] if there is no operand.
    pub slot: u16,
    /// The terminal, or [`END`](super::END) at the end of the rule.
    pub terminal: u16,
    /// The item that it leads to. At the end of a rule, the number of that rule.
    pub to: u16,
    /// The number of the program that builds its values.
    pub program: u16,
}

/// What the machine needs in order to find the renamings between one program and the next.
pub struct Rename {
    /// The rule that its operand must first be renamed to, or [`NONE`] if that would build nothing.
    pub wanted: u16,
    /// If the program belongs to a flush, the rule whose value it builds.
    pub built: u16,
}

/// A `pub` rule.
pub struct FloydGoal<'a> {
    /// Its index in [`FloydAutomaton::rules`].
    pub rule: u16,
    /// Its variant in the block's `Rule` enum.
    pub variant: u16,
    /// The number of the rule that a profile charges the moves to.
    pub account: usize,
    /// The classes of the operands that are matches of it.
    pub classes: &'a [u16],
}

impl FloydAutomaton<'_> {
    /// The terminal that `token` stands for, right after the terminal `last`.
    #[inline(always)]
    #[must_use]
    pub const fn terminal(&self, last: u16, token: u16) -> u16 {
        if self.splits.is_empty() { token } else { self.splits[self.tables.cell(last, token)] }
    }

    /// The terminal that `token` stands for, after a handle in `state` and an operand of `class`.
    /// A token that follows an operand is never a prefix.
    #[inline(always)]
    #[must_use]
    pub const fn terminal_after(&self, state: u16, class: u16, token: u16) -> u16 {
        if class == 0 { self.terminal(self.last(state), token) } else { token }
    }

    /// The last terminal that a handle in `state` has read.
    #[inline(always)]
    #[must_use]
    pub const fn last(&self, state: u16) -> u16 {
        self.lasts[state as usize]
    }

    /// The state of a handle of which only the `last` terminal is known. A chunk of a parallel
    /// parse starts on such a handle.
    #[inline]
    #[must_use]
    pub fn unknown(&self, last: u16) -> u16 {
        self.are_complete.len() as u16 + last
    }

    /// Whether `state` is a real state, and not one from [`Self::unknown`].
    #[inline(always)]
    #[must_use]
    pub const fn is_known(&self, state: u16) -> bool {
        (state as usize) < self.are_complete.len()
    }

    /// The edge with this index.
    #[inline(always)]
    #[must_use]
    pub fn edge(&self, edge: u16) -> Edge {
        self.edges[usize::from(edge)]
    }

    /// The edges that leave `item`.
    #[inline]
    pub fn edges_from(&self, item: u16) -> impl Iterator<Item = &Edge> {
        let first = self.edges.partition_point(|edge| edge.from < item);
        self.edges[first..].iter().take_while(move |edge| edge.from == item)
    }

    /// Whether `item` is the start of a rule.
    #[inline]
    #[must_use]
    pub fn is_start(&self, item: u16) -> bool {
        usize::from(item) < self.rules.len()
    }

    /// The renamings that turn a match of the rule `built` into one of `wanted`, innermost first.
    /// There are none if the two rules are the same, or if no chain leads from one to the other.
    #[inline]
    pub fn renamings(&self, wanted: u16, built: u16) -> impl Iterator<Item = Edge> {
        let step = move |built: u16| {
            let renamings =
                self.rules.get(usize::from(wanted)).filter(|_| built != wanted)?.renamings;
            let index = renamings.binary_search_by_key(&built, |&(rule, _)| rule).ok()?;
            Some(self.edge(renamings[index].1))
        };
        core::iter::successors(step(built), move |edge| step(edge.to))
    }

    /// Whether a match of the rule `built` can be the operand of an edge with this `slot`.
    #[inline]
    #[must_use]
    pub fn fits(&self, slot: u16, built: u16) -> bool {
        slot == built || (slot != NONE && self.renamings(slot, built).next().is_some())
    }

    /// How many handles may be open under a nesting limit of `depth`.
    #[inline]
    #[must_use]
    pub fn handle_limit(&self, depth: Option<usize>) -> usize {
        depth.map_or(usize::MAX, |depth| depth.saturating_add(self.spare_depth))
    }
}
