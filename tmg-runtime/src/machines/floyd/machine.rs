//! Makes the shifts and flushes. The same machine runs a whole input, a chunk of one, and the join
//! of the chunks.

use alloc::vec::Vec;

use tmg_tables::floyd::{Action, ActionKind, Target};

use super::{FloydAutomaton, FloydGoal, Language, Lexeme, NONE};
use crate::base::outcome::{FAIL, Miss, OUT_OF_MEMORY, TOO_DEEP};
use crate::base::profile::Meter;
use crate::run::Run;

/// The points at which the machine runs a program. Generated code has a separate `match` over
/// programs for each, which keeps every one of them small.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    /// A shift that opens a handle.
    Open,
    /// A shift that continues the top handle.
    GoOn,
    /// The second half of either kind of shift, once the cursor has passed the token.
    Shifted,
    /// A flush that the next token causes.
    Flush,
    /// The flush of a handle that can read nothing more, right after its last shift.
    Close,
    /// Not a move: an operand is turned into a match of another rule.
    Rename,
}

impl Phase {
    #[inline(always)]
    pub(super) fn is_flush(self) -> bool {
        matches!(self, Self::Flush | Self::Close)
    }
}

/// One move, made with the top handle in `state` and an operand of `class` after it.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub(super) phase: Phase,
    pub(super) state: u16,
    pub(super) class: u16,
    /// The program that builds its values, if [`FloydAutomaton::is_decided`].
    pub(super) program: u16,
}

impl Move {
    #[inline(always)]
    fn closing(shift: Target, flush: Target) -> Self {
        Self { phase: Phase::Close, state: shift.next, class: 0, program: flush.program }
    }
}

/// What a run keeps of its moves. `()` keeps nothing.
pub(super) trait MoveLog {
    /// Records the move `made`. `lexeme` is the latest token that has been read.
    fn note(
        &mut self,
        automaton: &FloydAutomaton<'_>,
        made: Move,
        lexeme: Lexeme,
    ) -> Result<(), Miss>;
}

impl MoveLog for () {
    #[inline(always)]
    fn note(&mut self, _: &FloydAutomaton<'_>, _made: Move, _lexeme: Lexeme) -> Result<(), Miss> {
        Ok(())
    }
}

/// The open handles, and the operand after them.
pub(super) struct FloydMachine {
    /// The state of the top handle.
    pub(super) top: u16,
    /// The class of the operand after the top handle, or 0 if there is none.
    pub(super) class: u16,
    /// The first `depth` elements are the states of the other handles. The vector never grows past
    /// `limit`, so that one comparison in a push checks both the memory and the limit.
    stack: Vec<u16>,
    depth: usize,
    limit: usize,
}

impl FloydMachine {
    /// A machine with one handle, in the state `top`. At most `limit` more may be opened.
    #[inline]
    pub(super) fn new(top: u16, limit: usize) -> Self {
        Self { top, class: 0, stack: Vec::new(), depth: 0, limit }
    }

    /// The states of the open handles, from the bottom up.
    #[inline]
    pub(super) fn handles(&self) -> impl Iterator<Item = u16> {
        self.stack[..self.depth].iter().copied().chain([self.top])
    }

    /// An upper bound on the number of handles that have ever been open above the first.
    #[inline]
    pub(super) fn room(&self) -> usize {
        self.stack.len()
    }

    /// Makes the flushes that `token` causes, and then shifts it. Each move is passed to `on_move`.
    /// Gives false if the token is not shifted, because it ends the input or belongs to a handle
    /// from before this chunk.
    ///
    /// With `may_close`, a handle that can read nothing more is flushed right after the shift,
    /// which saves a one-token operand its push and its pop. The same inputs are accepted, since
    /// the tables still check every move.
    #[inline(always)]
    pub(super) fn feed<H, const SITES: usize, const SCANS: usize>(
        &mut self,
        language: impl Language<H, SITES, SCANS>,
        token: u16,
        may_close: bool,
        mut on_move: impl FnMut(Move) -> Result<(), Miss>,
    ) -> Result<bool, Miss> {
        if may_close && let Some(Action { target, close, .. }) = language.atom(token) {
            if self.class != 0 {
                return Err(FAIL);
            }
            on_move(self.making(Phase::Open, target))?;
            on_move(Move::closing(target, close))?;
            self.class = close.next;
            return Ok(true);
        }
        let Action { kind, target, close } = loop {
            let action = language.automaton().action(self.top, self.class, token);
            if action.kind != ActionKind::Flush {
                break action;
            }
            let Some(below) = self.pop() else { return Ok(false) };
            on_move(self.making(Phase::Flush, action.target))?;
            self.top = below;
            self.class = action.target.next;
        };
        let closes = may_close && close.next != NONE;

        if kind == ActionKind::Open {
            on_move(self.making(Phase::Open, target))?;
            if closes {
                on_move(Move::closing(target, close))?;
                self.class = close.next;
            } else {
                self.open(target.next)?;
            }
        } else if kind == ActionKind::GoOn {
            on_move(self.making(Phase::GoOn, target))?;
            self.top = target.next;
            self.class = 0;
            if closes && let Some(below) = self.pop() {
                on_move(Move::closing(target, close))?;
                self.top = below;
                self.class = close.next;
            }
        } else {
            return if kind == ActionKind::Leave { Ok(false) } else { Err(FAIL) };
        }
        Ok(true)
    }

    #[inline(always)]
    fn making(&self, phase: Phase, Target { program, .. }: Target) -> Move {
        Move { phase, state: self.top, class: self.class, program }
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<u16> {
        let below = *self.stack.get(self.depth.wrapping_sub(1))?;
        self.depth -= 1;
        Some(below)
    }

    /// Opens a handle in `state`.
    #[inline(always)]
    pub(super) fn open(&mut self, state: u16) -> Result<(), Miss> {
        match self.stack.get_mut(self.depth) {
            Some(free) => *free = self.top,
            None => self.stack = grown(core::mem::take(&mut self.stack), self.top, self.limit)?,
        }
        self.top = state;
        self.class = 0;
        self.depth += 1;
        Ok(())
    }

    /// Reads tokens from `at` on, until one ends at or past `until`, and gives the end of that
    /// token. Its handle is left open, as the chunk that starts there expects.
    ///
    /// If the run reaches the end of the input, it gives `usize::MAX` if the input is a match of
    /// `goal`, and fails otherwise.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn run<M: Meter, H, const SITES: usize, const SCANS: usize>(
        &mut self,
        (language, goal): (impl Language<H, SITES, SCANS>, &FloydGoal<'_>),
        run: &mut Run<M, H, SITES, SCANS>,
        input: &[u8],
        (mut at, until): (usize, usize),
        log: &mut impl MoveLog,
    ) -> Result<usize, Miss> {
        let automaton = language.automaton();
        while at < until {
            let lexeme = language.next(run, input, at)?;

            let fed = self.feed(
                language,
                lexeme.token,
                lexeme.end < until,
                #[inline(always)]
                |made| {
                    run.meter.add(goal.account, 1, 0);
                    log.note(automaton, made, lexeme)
                },
            );
            match fed {
                Ok(true) => at = lexeme.end,
                Ok(false) if goal.classes.contains(&self.class) => return Ok(usize::MAX),
                Ok(false) => return Err(FAIL),
                Err(miss) => {
                    run.status.too_deep_at = lexeme.start;
                    return Err(miss);
                }
            }
        }
        Ok(at)
    }
}

/// Makes a full stack longer, and fills the new part with `state`. The stack is passed by value,
/// since a reference to it would force the machine out of registers.
#[cold]
fn grown(mut stack: Vec<u16>, state: u16, limit: usize) -> Result<Vec<u16>, Miss> {
    let room = stack.len().saturating_mul(2).max(32).min(limit);
    if room == stack.len() {
        return Err(TOO_DEEP);
    }
    stack.try_reserve_exact(room - stack.len()).map_err(|_| OUT_OF_MEMORY)?;
    stack.resize(room, state);
    Ok(stack)
}
