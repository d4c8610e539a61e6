//! From the moves of an accepted input to the edges of one derivation.
//!
//! A move stands for every rule that fits so far. Which of them is wanted is known only from above,
//! so the moves are taken backwards: each handle is then met after the one around it.

use alloc::vec::Vec;

use super::machine::{Log, Move, Phase};
use super::{END, FloydAutomaton, Lexeme};
use crate::base::outcome::{FAIL, Miss, OUT_OF_MEMORY};

/// A move and its token. A tree's input is short enough for these positions, and values use none.
#[derive(Clone, Copy)]
pub(super) struct Logged {
    pub(super) row: u16,
    pub(super) terminal: u16,
    pub(super) start: u32,
    pub(super) end: u32,
}

impl Log for Vec<Logged> {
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
        push(self, Logged { row, terminal, start: lexeme.start as u32, end: lexeme.end as u32 })
    }
}

#[inline(always)]
pub(super) fn push<T>(items: &mut Vec<T>, item: T) -> Result<(), Miss> {
    if items.len() == items.capacity() {
        items.try_reserve(1).map_err(|_| OUT_OF_MEMORY)?;
    }
    items.push(item);
    Ok(())
}

pub(super) struct Chooser<'a> {
    automaton: &'a FloydAutomaton<'a>,
    /// The rule of the operand that ends here.
    pub(super) wanted: u16,
    /// For each handle whose first terminal is still to come, the item that it has got back to.
    items: Vec<u16>,
}

impl<'a> Chooser<'a> {
    #[inline]
    pub(super) fn new(automaton: &'a FloydAutomaton<'a>, goal: u16) -> Self {
        Self { automaton, wanted: goal, items: Vec::new() }
    }

    /// The edge of the move before those so far.
    #[inline]
    pub(super) fn choose(&mut self, Logged { row, terminal, .. }: Logged) -> Result<u16, Miss> {
        let key = if terminal == END { self.wanted } else { self.items.pop().ok_or(FAIL)? };
        let choices = self.automaton.choices[usize::from(row)];
        let index =
            choices.binary_search_by_key(&(terminal, key), |&(terminal, key, _)| (terminal, key));
        let number = choices[index.map_err(|_| FAIL)?].2;
        let edge = self.automaton.edge(number);
        if !self.automaton.is_start(edge.from) {
            push(&mut self.items, edge.from)?;
        }
        self.wanted = edge.slot;
        Ok(number)
    }
}
