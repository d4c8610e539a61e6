//! The moves of the automaton. A whole input, a chunk and the join all run on this.

use alloc::vec::Vec;

use super::{Automaton, END, Goal, Language, Lexeme, NONE};
use crate::outcome::{FAIL, Miss, OUT_OF_MEMORY, TOO_DEEP};
use crate::profile::Meter;
use crate::run::Run;

#[derive(Clone, Copy)]
pub(super) struct Handle {
    /// [`NONE`] for a handle that began before this chunk.
    pub(super) state: u16,
    /// Its latest terminal.
    pub(super) last: u16,
}

/// A cell of the table of moves. For a flush, its terminal is `#`.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub(super) row: u16,
    pub(super) terminal: u16,
    pub(super) opens: bool,
}

/// What a run keeps of its moves.
pub(super) trait Log: Default {
    /// `lexeme` is the token that is shifted, or that causes the flush.
    fn note(&mut self, made: Move, lexeme: Lexeme) -> Result<(), Miss>;
}

impl Log for () {
    #[inline(always)]
    fn note(&mut self, _made: Move, _lexeme: Lexeme) -> Result<(), Miss> {
        Ok(())
    }
}

pub(super) struct Machine {
    pub(super) top: Handle,
    pub(super) below: Vec<Handle>,
    /// There have never been more handles below than this.
    pub(super) room: usize,
    limit: usize,
}

impl Machine {
    /// Starts after the terminal `last`. At most `limit` handles may be open.
    #[inline]
    pub(super) fn new(last: u16, limit: usize) -> Self {
        Self { top: Handle { state: NONE, last }, below: Vec::new(), room: 0, limit }
    }

    /// Makes the flushes that `terminal` causes after an operand of `class`, and shifts it. If it
    /// needs a handle that is not here, gives the class of the operand that is left before it.
    #[inline(always)]
    pub(super) fn feed(
        &mut self,
        automaton: &Automaton<'_>,
        mut class: u16,
        terminal: u16,
        mut on_move: impl FnMut(Move) -> Result<(), Miss>,
    ) -> Result<Option<u16>, Miss> {
        let tables = &automaton.tables;
        let (state, opens) = loop {
            match tables.relation(self.top.last, terminal) {
                b'<' => break (0, true),
                b'>' => {
                    let Some(below) = self.below.pop() else { return Ok(Some(class)) };
                    let row = tables.row(self.top.state, class);
                    (class, self.top) = (tables.next(row, END), below);
                    if class == NONE {
                        return Err(FAIL);
                    }
                    on_move(Move { row, terminal: END, opens: false })?;
                }
                b'=' if self.top.state == NONE => return Ok(Some(class)),
                b'=' => break (self.top.state, false),
                _ if (self.top.last, terminal) == (END, END) => return Ok(Some(class)),
                _ => return Err(FAIL),
            }
        };
        let row = tables.row(state, class);
        let state = tables.next(row, terminal);
        if state == NONE {
            return Err(FAIL);
        }
        if opens {
            self.open(Handle { state, last: terminal })?;
        } else {
            self.top = Handle { state, last: terminal };
        }
        on_move(Move { row, terminal, opens })?;
        Ok(None)
    }

    #[inline(always)]
    pub(super) fn open(&mut self, handle: Handle) -> Result<(), Miss> {
        if self.below.len() == self.room {
            (self.below, self.room) = grown(core::mem::take(&mut self.below), self.limit)?;
        }
        self.below.push(core::mem::replace(&mut self.top, handle));
        Ok(())
    }

    /// Reads tokens from `at` on, until one ends at or past `until`, and gives that end. If it
    /// comes to the end of the input, it must have matched the `goal`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn run<M: Meter, H, const SITES: usize, const SCANS: usize>(
        &mut self,
        (language, goal): (impl Language<H, SITES, SCANS>, &Goal<'_>),
        run: &mut Run<M, H, SITES, SCANS>,
        input: &[u8],
        (mut at, until): (usize, usize),
        log: &mut impl Log,
    ) -> Result<usize, Miss> {
        let automaton = language.automaton();
        while at < until {
            let lexeme = language.next(run, input, at)?;
            let terminal = automaton.terminal(self.top.last, lexeme.token);
            let fed = self.feed(automaton, 0, terminal, |made| {
                run.step(goal.account);
                log.note(made, lexeme)
            });
            match fed {
                Ok(None) => at = lexeme.end,
                Ok(Some(class)) if goal.classes.contains(&class) => return Ok(usize::MAX),
                Ok(Some(_)) => return Err(FAIL),
                Err(miss) => {
                    run.too_deep_at = lexeme.start;
                    return Err(miss);
                }
            }
        }
        Ok(at)
    }
}

/// A full stack with more room, and how much that is. By value, so that a machine can stay in
/// registers.
#[cold]
fn grown(mut below: Vec<Handle>, limit: usize) -> Result<(Vec<Handle>, usize), Miss> {
    let room = below.len().saturating_mul(2).max(32).min(limit);
    if room == below.len() {
        return Err(TOO_DEEP);
    }
    below.try_reserve_exact(room - below.len()).map_err(|_| OUT_OF_MEMORY)?;
    Ok((below, room))
}
