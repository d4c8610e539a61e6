//! Chooses one derivation, given the moves that accepted an input.
//!
//! A move stands for every rule that fits what its handle has read. Which of them is right depends
//! on what the enclosing handle wants there. So the moves are taken backwards, which visits each
//! handle after the one around it.

use alloc::vec::Vec;

use super::machine::{Move, MoveLog, Phase};
use super::{END, FloydAutomaton, Lexeme};
use crate::base::memory::try_push;
use crate::base::outcome::{FAIL, Miss};

/// A move, as its cell in the tables and the span of its token. The positions fit, because a tree's
/// input is under 4 GiB, and values do not use them.
#[derive(Clone, Copy)]
pub(super) struct Logged {
    pub(super) row: u16,
    pub(super) terminal: u16,
    pub(super) start: u32,
    pub(super) end: u32,
}

impl MoveLog for Vec<Logged> {
    #[inline(always)]
    fn note(
        &mut self,
        automaton: &FloydAutomaton<'_>,
        made: Move,
        lexeme: Lexeme,
    ) -> Result<(), Miss> {
        let row = automaton
            .tables
            .row(if made.phase == Phase::Open { 0 } else { made.state }, made.class);
        let terminal = if made.phase.is_flush() {
            END
        } else {
            automaton.terminal_after(made.state, made.class, lexeme.token)
        };
        try_push(self, Logged { row, terminal, start: lexeme.start as u32, end: lexeme.end as u32 })
    }
}

/// Takes moves from last to first, and chooses an edge for each.
pub(super) struct Chooser<'a> {
    automaton: &'a FloydAutomaton<'a>,
    /// The rule that the operand which ends at this point must match.
    pub(super) wanted: u16,
    /// For each handle whose first terminal has not been reached yet, the item that the walk has
    /// gone back to.
    items: Vec<u16>,
}

impl<'a> Chooser<'a> {
    #[inline]
    pub(super) fn new(automaton: &'a FloydAutomaton<'a>, goal: u16) -> Self {
        Self { automaton, wanted: goal, items: Vec::new() }
    }

    /// The index of the edge for the given move, which comes just before those already taken.
    #[inline]
    pub(super) fn choose(&mut self, Logged { row, terminal, .. }: Logged) -> Result<u16, Miss> {
        let key = if terminal == END { self.wanted } else { self.items.pop().ok_or(FAIL)? };
        let choices = self.automaton.choices[usize::from(row)];
        let index =
            choices.binary_search_by_key(&(terminal, key), |&(terminal, key, _)| (terminal, key));
        let number = choices[index.map_err(|_| FAIL)?].2;
        let edge = self.automaton.edge(number);
        if !self.automaton.is_start(edge.from) {
            try_push(&mut self.items, edge.from)?;
        }
        self.wanted = edge.slot;
        Ok(number)
    }
}
