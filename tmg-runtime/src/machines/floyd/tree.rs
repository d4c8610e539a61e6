//! Builds the tree of a derivation, from the last move to the first.
//!
//! A node is added when its start is reached, which is after its descendants. Reversing the nodes
//! at the end therefore puts each before its descendants.

use alloc::vec::Vec;
use core::ops::Range;

use super::derivation::{Chooser, Logged};
use super::{END, FloydAutomaton, FloydGoal, NONE};
use crate::base::memory::try_push;
use crate::base::outcome::Miss;
use crate::tree::{Nodes, Records};

/// A handle whose flush has been taken, and whose start has not been reached yet.
struct OpenNode {
    /// The rule that it is a match of.
    built: u16,
    /// The rule that its parent wants, which renamings lead to.
    wanted: u16,
    /// Whether its first terminal has been taken, so that only an operand of it can still come.
    has_first_terminal: bool,
    end: u32,
    /// The number of nodes when it was opened. All later ones are its descendants.
    first: usize,
}

pub(super) struct TreeBuilder<'a> {
    automaton: &'a FloydAutomaton<'a>,
    goal: &'a FloydGoal<'a>,
    chooser: Chooser<'a>,
    nodes: Nodes,
    open: Vec<OpenNode>,
    /// The number of open nodes whose end is known. The others end with the next token to be taken.
    ended: usize,
    /// The start of the token that was taken last.
    start: u32,
    /// Where the last token of the input ends.
    end: u32,
}

impl<'a> TreeBuilder<'a> {
    #[inline]
    pub(super) fn new(
        automaton: &'a FloydAutomaton<'a>,
        goal: &'a FloydGoal<'a>,
        length: usize,
    ) -> Result<Self, Miss> {
        let chooser = Chooser::new(automaton, goal.rule);
        let nodes = Nodes::new(length)?;
        Ok(Self {
            automaton,
            goal,
            chooser,
            nodes,
            open: Vec::new(),
            ended: 0,
            start: length as u32,
            end: 0,
        })
    }

    /// Takes `moves`, which come just before those already taken.
    #[inline]
    pub(super) fn take(&mut self, moves: &[Logged]) -> Result<(), Miss> {
        for &made in moves.iter().rev() {
            let wanted = self.chooser.wanted;
            let edge = self.automaton.edge(self.chooser.choose(made)?);
            if made.terminal == END {
                let first = self.nodes.first();
                try_push(
                    &mut self.open,
                    OpenNode { built: edge.to, wanted, has_first_terminal: false, end: 0, first },
                )?;
                continue;
            }
            // An empty operand stands at the token after it. If it is the last part of its parent,
            // it stands at the parent's end instead.
            let is_last = self.ended < self.open.len();
            self.end_operand(wanted, if is_last { made.end } else { self.start })?;
            for node in &mut self.open[self.ended..] {
                node.end = made.end;
            }
            self.ended = self.open.len();
            self.start = made.start;
            self.end = self.end.max(made.end);
            let variant = self.automaton.terminals[usize::from(made.terminal)].variant;
            self.close(variant, self.nodes.first(), made.start..made.end)?;
            if let Some(node) = self.open.last_mut() {
                node.has_first_terminal = self.automaton.is_start(edge.from);
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn finish(mut self) -> Result<Records, Miss> {
        self.end_operand(self.chooser.wanted, self.start)?;
        // The root is a node even if its rule is hidden.
        if self.automaton.rules[usize::from(self.goal.rule)].variant == NONE {
            self.close(self.goal.variant, 0, self.start..self.end.max(self.start))?;
        }
        Ok(self.nodes.into_reversed())
    }

    /// Ends the operand that the walk is in, because the move before it is a shift, or there is
    /// none. Adds the nodes of the empty match of `wanted` at `at`, and then those of the handles
    /// whose first terminal has been taken, which all start here.
    #[inline]
    fn end_operand(&mut self, wanted: u16, at: u32) -> Result<(), Miss> {
        self.rename(wanted, NONE, self.nodes.first(), at..at)?;
        while let Some(OpenNode { built, wanted, end, first, .. }) =
            self.open.pop_if(|node| node.has_first_terminal)
        {
            self.close(self.automaton.rules[usize::from(built)].variant, first, self.start..end)?;
            self.rename(wanted, built, first, self.start..end)?;
            self.ended = self.open.len();
        }
        Ok(())
    }

    /// Adds a node for each renaming from `built` to `wanted`.
    #[inline]
    fn rename(
        &mut self,
        wanted: u16,
        built: u16,
        first: usize,
        span: Range<u32>,
    ) -> Result<(), Miss> {
        let automaton = self.automaton;
        automaton.renamings(wanted, built).try_for_each(|edge| {
            self.close(automaton.rules[usize::from(edge.to)].variant, first, span.clone())
        })
    }

    #[inline]
    fn close(&mut self, variant: u16, first: usize, span: Range<u32>) -> Result<(), Miss> {
        if variant == NONE {
            return Ok(());
        }
        self.nodes.close(variant.into(), first, span.start as usize..span.end as usize)
    }
}
