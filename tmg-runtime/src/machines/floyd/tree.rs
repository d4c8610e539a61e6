//! The tree of a derivation. It is written from its end, each node once its start is known.

use alloc::vec::Vec;
use core::ops::Range;

use super::derivation::{Chooser, Logged, push};
use super::{END, FloydAutomaton, FloydGoal, NONE};
use crate::base::outcome::Miss;
use crate::tree::{Nodes, Records};

/// A handle whose start has not been reached.
struct Frame {
    /// The rule that built it, and the one that it stands for.
    built: u16,
    wanted: u16,
    /// Its first terminal has been passed, so that only an operand can come before.
    is_whole: bool,
    end: u32,
    /// The index of its last descendant.
    first: usize,
}

pub(super) struct TreeBuilder<'a> {
    automaton: &'a FloydAutomaton<'a>,
    goal: &'a FloydGoal<'a>,
    chooser: Chooser<'a>,
    nodes: Nodes,
    frames: Vec<Frame>,
    /// How many frames have their end. The others end with the next token to be taken.
    ended: usize,
    /// Where the latest token to be taken starts.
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
        let (chooser, nodes) = (Chooser::new(automaton, goal.rule), Nodes::new(length)?);
        Ok(Self {
            automaton,
            goal,
            chooser,
            nodes,
            frames: Vec::new(),
            ended: 0,
            start: length as u32,
            end: 0,
        })
    }

    /// Takes the moves before those so far.
    #[inline]
    pub(super) fn take(&mut self, moves: &[Logged]) -> Result<(), Miss> {
        for &made in moves.iter().rev() {
            let wanted = self.chooser.wanted;
            let edge = self.automaton.edge(self.chooser.choose(made)?);
            if made.terminal == END {
                let first = self.nodes.first();
                push(
                    &mut self.frames,
                    Frame { built: edge.to, wanted, is_whole: false, end: 0, first },
                )?;
                continue;
            }
            // An empty operand stands at the next token, unless its parent ends before that.
            let is_last = self.ended < self.frames.len();
            self.end_operand(wanted, if is_last { made.end } else { self.start })?;
            for frame in &mut self.frames[self.ended..] {
                frame.end = made.end;
            }
            (self.ended, self.start, self.end) =
                (self.frames.len(), made.start, self.end.max(made.end));
            let variant = self.automaton.terminals[usize::from(made.terminal)].variant;
            self.close(variant, self.nodes.first(), made.start..made.end)?;
            if let Some(frame) = self.frames.last_mut() {
                frame.is_whole = self.automaton.is_start(edge.from);
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn finish(mut self) -> Result<Records, Miss> {
        self.end_operand(self.chooser.wanted, self.start)?;
        // The root is a node, whatever its rule's name.
        if self.automaton.rules[usize::from(self.goal.rule)].variant == NONE {
            self.close(self.goal.variant, 0, self.start..self.end.max(self.start))?;
        }
        Ok(self.nodes.into_reversed())
    }

    /// No flush comes before this place: so the operand here is empty, and the whole handles start.
    #[inline]
    fn end_operand(&mut self, wanted: u16, at: u32) -> Result<(), Miss> {
        self.rename(wanted, NONE, self.nodes.first(), at..at)?;
        while let Some(Frame { built, wanted, end, first, .. }) =
            self.frames.pop_if(|frame| frame.is_whole)
        {
            self.close(self.automaton.rules[usize::from(built)].variant, first, self.start..end)?;
            self.rename(wanted, built, first, self.start..end)?;
            self.ended = self.frames.len();
        }
        Ok(())
    }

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
