//! The TS-automaton of Definitions 2.2 and 7.3. Unlike Birman's, it has a memo, and it detects
//! loops.

use alloc::vec;
use alloc::vec::Vec;

use super::failure::Farthest;
use super::{FAILURE, Form, MARKER, Role, SUCCESS, Schema, Symbols, Variable};
use crate::base::profile::Meter;
use crate::base::symbol::contains;
use crate::memo::{Mark, Memo};

/// The outcome of a call, and the position after it. Reading the endmarker leads to one past the
/// length of the input.
pub(super) type Answer = (u32, usize);

/// Why the automaton gives no answer.
#[derive(Clone, Copy)]
pub(super) enum Halt {
    /// `caller` has called `callee`, which has no rule.
    Subroutine {
        callee: u32,
        caller: u32,
        at: usize,
    },
    /// This variable reads past the endmarker.
    PastEnd(u32),
    /// This variable is called at a position where a call of it is running already.
    Loop(u32, usize),
    OutOfMemory,
}

/// A running call. Birman calls the stack of them the *storage tape*.
#[derive(Clone, Copy)]
pub(super) struct TapeSymbol {
    pub(super) variable: u32,
    pub(super) progress: Progress,
    pub(super) at: usize,
    /// Where the next outer call of the same variable started, or [`NOT_RUNNING`].
    outer_at: usize,
    /// The height of the memo's stack when the call began.
    base: usize,
}

/// Which of the calls on a variable's right side is running.
#[derive(Clone, Copy)]
pub(super) enum Progress {
    First,
    /// The call that this outcome of the first one has led to.
    After(u32),
}

#[derive(Clone, Copy)]
pub(super) enum TsMove {
    Call(u32, usize),
    Return(Answer),
}

const NOT_RUNNING: usize = usize::MAX;

pub(super) struct TsAutomaton<'a, M> {
    pub(super) schema: &'a Schema<'a>,
    pub(super) input: &'a [u8],
    pub(super) frames: Vec<TapeSymbol>,
    /// For each variable, where its innermost running call started. An inner call never starts
    /// before an outer one, so comparing with the innermost finds every loop.
    running: Vec<usize>,
    /// Two for each variable: one for calls inside a negation, which record no failures, and one
    /// for the others. If this is empty, nothing is memoized.
    marks: Vec<Mark>,
    memo: Memo<Answer>,
    /// Whether the run is inside an odd number of negations.
    is_negated: bool,
    pub(super) farthest: Farthest,
    pub(super) meter: M,
}

impl<'a, M: Meter> TsAutomaton<'a, M> {
    pub(super) fn new(schema: &'a Schema<'a>, input: &'a [u8], is_memoized: bool) -> Self {
        let count = schema.variables.len();
        Self {
            schema,
            input,
            frames: Vec::new(),
            running: vec![NOT_RUNNING; count],
            marks: vec![Mark::NEW; if is_memoized { 2 * count } else { 0 }],
            memo: Memo::new(),
            is_negated: false,
            farthest: Farthest::new(count),
            meter: M::default(),
        }
    }

    pub(super) fn run(&mut self, variable: u32, at: usize) -> Result<Answer, Halt> {
        let mut next = TsMove::Call(variable, at);
        loop {
            match next {
                TsMove::Return(answer) if self.frames.is_empty() => return Ok(answer),
                _ => next = self.step(next)?,
            }
        }
    }

    /// One move of the automaton.
    #[inline]
    pub(super) fn step(&mut self, next: TsMove) -> Result<TsMove, Halt> {
        match next {
            TsMove::Call(variable, at) => self.call(variable, at),
            TsMove::Return(answer) => Ok(self.resume(answer)),
        }
    }

    fn call(&mut self, variable: u32, at: usize) -> Result<TsMove, Halt> {
        let Variable(form, role, rule, catches) = self.schema.variables[variable as usize];
        self.meter.add(rule as usize, 1, 0);
        let (outcome, end) = match form {
            Form::Missing => {
                let caller = self.frames.last().map_or(variable, |frame| frame.variable);
                return Err(Halt::Subroutine { callee: variable, caller, at });
            }
            Form::Outcome(outcome) => (caught(outcome, catches), at),
            Form::Read(sets, otherwise) => {
                self.read(sets, otherwise, at).ok_or(Halt::PastEnd(variable))?
            }
            Form::Either(first, ..) | Form::Branch(first, _) => {
                return self.enter(variable, role, first, at);
            }
        };
        if self.schema.is_success(outcome) {
            return Ok(TsMove::Return((outcome, end)));
        }
        if !self.is_negated {
            self.farthest.record(variable, at);
        }
        Ok(TsMove::Return((outcome, at)))
    }

    /// Reads one symbol or the endmarker. Gives `None` past the endmarker.
    fn read(&self, sets: &[Symbols<'_>], otherwise: u32, at: usize) -> Option<Answer> {
        let (symbol, end) = match self.schema.alphabet.symbol_at(self.input, at) {
            Some(read) => read,
            None if at == self.input.len() => (MARKER, at + 1),
            None => return None,
        };
        let set = sets.iter().find(|Symbols(_, flips, _)| contains(flips, symbol));
        Some((set.map_or(otherwise, |set| set.2), end))
    }

    /// Pushes a call of `variable` and starts its `first` callee, unless the memo has the answer.
    fn enter(&mut self, variable: u32, role: Role, first: u32, at: usize) -> Result<TsMove, Halt> {
        if self.running[variable as usize] == at {
            return Err(Halt::Loop(variable, at));
        }
        let key = 2 * variable + u32::from(self.is_negated);
        let base = self.memo.waiting();
        if self.marks.get_mut(key as usize).is_some_and(|mark| mark.revisits(at))
            && let Some(answer) = self.memo.recall(key, at)
        {
            return Ok(TsMove::Return(answer));
        }
        if self.memo.is_exhausted() || self.frames.try_reserve(1).is_err() {
            return Err(Halt::OutOfMemory);
        }
        let outer_at = core::mem::replace(&mut self.running[variable as usize], at);
        self.frames.push(TapeSymbol { variable, progress: Progress::First, at, outer_at, base });
        self.is_negated ^= role == Role::Negation;
        Ok(TsMove::Call(first, at))
    }

    /// Gives the answer of a callee to the innermost running call.
    fn resume(&mut self, (outcome, end): Answer) -> TsMove {
        let Some(frame) = self.frames.last_mut() else { return TsMove::Return((outcome, end)) };
        let Variable(form, role, rule, catches) = self.schema.variables[frame.variable as usize];
        let combine = self.schema.combine;
        let progress = frame.progress;
        self.is_negated ^= role == Role::Negation && matches!(progress, Progress::First);
        let mut go_on = |callee: u32, at: usize| {
            frame.progress = Progress::After(outcome);
            TsMove::Call(callee, at)
        };
        let outcome = match (form, progress) {
            // A `fail(rule)` passes through every call until one catches it.
            _ if outcome as usize >= combine.len() => caught(outcome, catches),
            (Form::Either(_, then, _), Progress::First) if outcome != FAILURE => {
                return go_on(then, end);
            }
            (Form::Either(.., otherwise), Progress::First | Progress::After(SUCCESS))
                if outcome == FAILURE =>
            {
                let at = frame.at;
                frame.progress = Progress::After(FAILURE);
                return TsMove::Call(otherwise, at);
            }
            (Form::Branch(_, arms), Progress::First) => return go_on(arms[outcome as usize], end),
            (_, Progress::After(first)) => combine[first as usize][outcome as usize],
            (_, Progress::First) => outcome,
        };
        let TapeSymbol { variable, at, outer_at, base, .. } = *frame;
        let answer = (outcome, if self.schema.is_success(outcome) { end } else { at });
        self.frames.pop();
        self.running[variable as usize] = outer_at;
        self.meter.add(rule as usize, 0, self.memo.waiting() - base);
        self.memo.settle(base, |_| answer);
        TsMove::Return(answer)
    }
}

fn caught(outcome: u32, catches: Option<u32>) -> u32 {
    if Some(outcome) == catches { FAILURE } else { outcome }
}
