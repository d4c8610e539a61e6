//! All that the generator knows of a `floyd` block. Recognition needs only the tables.
//!
//! Each rule is a finite automaton over *items*, and item `n` is the start of rule `n`.

use super::{Action, FloydTables, NONE};

/// One block.
#[derive(Clone, Copy)]
pub struct Automaton<'a> {
    /// What recognition runs on.
    pub tables: FloydTables<'a>,
    /// For each terminal and each token after it, the token's terminal. Empty if none is split.
    pub splits: &'a [u16],
    /// For each state, class and token, the next move. Empty if there would be too many.
    pub actions: &'a [Action],
    /// For each state of the tables, whether its flush need not wait for the next token.
    pub are_complete: &'a [bool],
    /// For each state, the terminal that leads to it. After those of the tables comes a state for
    /// each terminal, which stands for a handle of which only that is known.
    pub lasts: &'a [u16],
    /// `#`, then the tokens, and then the prefix uses of those that are split.
    pub terminals: &'a [Terminal<'a>],
    /// How many of the terminals are `#` and the tokens.
    pub tokens: u16,
    /// The node of the skipping, in the interpreter's table.
    pub skipping: u32,
    /// The rules.
    pub rules: &'a [Nonterminal<'a>],
    /// In the order of the items that they leave.
    pub edges: &'a [Edge],
    /// For each row of the tables, its edges: by terminal, and then by the item that they lead to,
    /// or for a flush by the rule that is wanted.
    pub choices: &'a [&'a [(u16, u16, u16)]],
    /// Whether each move builds the same, whichever of its edges it stands for.
    pub is_decided: bool,
    /// If so, and the block has values, the program of each cell of the moves.
    pub decisions: &'a [u16],
    /// For each program, how it takes part in renamings. Empty if none of those builds anything.
    pub renames: &'a [Rename],
    /// Whether some program needs to know where an operand starts.
    pub has_marks: bool,
    /// How many handles may be open in recognition and trees, if the block says.
    pub depth: Option<usize>,
    /// The same for values.
    pub value_depth: Option<usize>,
    /// How many more may be open that are not of recursive rules.
    pub spare_depth: usize,
}

/// A literal or a token.
pub struct Terminal<'a> {
    /// What errors call it.
    pub name: &'a str,
    /// Of its node in a tree, or [`NONE`].
    pub variant: u16,
    /// Its node in the interpreter's table.
    pub node: u32,
}

/// A rule.
pub struct Nonterminal<'a> {
    /// Of its node in a tree, or [`NONE`].
    pub variant: u16,
    /// From `#[expected]`.
    pub label: Option<&'a str>,
    /// Each other rule that counts as this one, and last [`NONE`] if nothing at all does; each with
    /// the edge that takes it one step closer.
    pub renamings: &'a [(u16, u16)],
}

/// A step in a rule: an operand, and then a terminal or the rule's end.
#[derive(Clone, Copy)]
pub struct Edge {
    /// An item.
    pub from: u16,
    /// The operand's rule, or [`NONE`].
    pub slot: u16,
    /// `#` for the rule's end.
    pub terminal: u16,
    /// An item, or at the rule's end the rule.
    pub to: u16,
    /// The number of what it builds.
    pub program: u16,
}

/// What a program has to do with renamings.
pub struct Rename {
    /// The rule that its operand must first be renamed to, or [`NONE`] if that builds nothing.
    pub wanted: u16,
    /// The rule that its flush builds.
    pub built: u16,
}

/// A `pub` rule.
pub struct Goal<'a> {
    /// Its number among the rules.
    pub rule: u16,
    /// Its number in the block's `Rule` enum.
    pub variant: u16,
    /// The meter's account for the moves.
    pub account: usize,
    /// The classes that hold it.
    pub classes: &'a [u16],
}

impl Automaton<'_> {
    /// The terminal that `token` is after the terminal `last`.
    #[inline(always)]
    pub(super) const fn terminal(&self, last: u16, token: u16) -> u16 {
        if self.splits.is_empty() { token } else { self.splits[self.tables.cell(last, token)] }
    }

    /// The same after a handle and an operand. Only after none can it be a prefix.
    #[inline(always)]
    pub(super) const fn terminal_after(&self, state: u16, class: u16, token: u16) -> u16 {
        if class == 0 { self.terminal(self.last(state), token) } else { token }
    }

    #[inline(always)]
    pub(super) const fn last(&self, state: u16) -> u16 {
        self.lasts[state as usize]
    }

    /// The state of a handle of which only the `last` terminal is known.
    #[inline]
    pub(super) fn unknown(&self, last: u16) -> u16 {
        self.are_complete.len() as u16 + last
    }

    #[inline(always)]
    pub(super) const fn is_known(&self, state: u16) -> bool {
        (state as usize) < self.are_complete.len()
    }

    #[inline(always)]
    pub(super) fn edge(&self, edge: u16) -> Edge {
        self.edges[usize::from(edge)]
    }

    pub(super) fn edges_from(&self, item: u16) -> impl Iterator<Item = &Edge> {
        let first = self.edges.partition_point(|edge| edge.from < item);
        self.edges[first..].iter().take_while(move |edge| edge.from == item)
    }

    #[inline]
    pub(super) fn is_start(&self, item: u16) -> bool {
        usize::from(item) < self.rules.len()
    }

    /// The edges that make an operand count as `wanted`, innermost first. It was `built` by that
    /// rule, or is empty. There are none if it is `wanted` already, or cannot be.
    #[inline]
    pub(super) fn renamings(&self, wanted: u16, built: u16) -> impl Iterator<Item = Edge> {
        let step = move |built: u16| {
            let renamings =
                self.rules.get(usize::from(wanted)).filter(|_| built != wanted)?.renamings;
            let index = renamings.binary_search_by_key(&built, |&(rule, _)| rule).ok()?;
            Some(self.edge(renamings[index].1))
        };
        core::iter::successors(step(built), move |edge| step(edge.to))
    }

    /// Whether an operand that was `built` by that rule, or is empty, fits in a `slot`.
    pub(super) fn fits(&self, slot: u16, built: u16) -> bool {
        slot == built || (slot != NONE && self.renamings(slot, built).next().is_some())
    }

    /// How many handles may be open under a limit of `depth`.
    #[inline]
    pub(super) fn handles(&self, depth: Option<usize>) -> usize {
        depth.map_or(usize::MAX, |depth| depth.saturating_add(self.spare_depth))
    }
}
