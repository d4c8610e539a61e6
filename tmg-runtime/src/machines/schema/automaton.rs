//! The TS-automaton (Definitions 2.2 and 7.3), with a memo and a watch for loops.

use alloc::vec;
use alloc::vec::Vec;

use super::failure::Farthest;
use super::{FAILURE, Form, MARKER, Role, Schema, Symbols, Variable};
use crate::base::profile::Meter;
use crate::base::symbol::contains;
use crate::memo::{Mark, Memo};

/// An outcome, and where the head stands after it. One past the input's length is past the
/// endmarker.
pub(super) type Answer = (u32, usize);

/// Why the automaton gives no answer.
#[derive(Clone, Copy)]
pub(super) enum Halt {
    /// A variable with no rule is called here, by another.
    Subroutine {
        callee: u32,
        caller: u32,
        at: usize,
    },
    /// This variable reads past the endmarker.
    PastEnd(u32),
    /// This variable is called where it is running already.
    Loop(u32, usize),
    OutOfMemory,
}

/// A symbol of the storage tape.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) variable: u32,
    pub(super) stage: Stage,
    pub(super) at: usize,
    /// Where the next call of the same variable further out started.
    outer_at: usize,
    /// Where its entry waits in the memo, if it has one.
    base: usize,
}

/// Which call of a rule is running.
#[derive(Clone, Copy)]
pub(super) enum Stage {
    First,
    /// The one that this outcome of the first has led to.
    After(u32),
}

#[derive(Clone, Copy)]
pub(super) enum Move {
    Call(u32, usize),
    Return(Answer),
}

const NOT_RUNNING: usize = usize::MAX;

pub(super) struct TsAutomaton<'a, M> {
    pub(super) schema: &'a Schema<'a>,
    pub(super) input: &'a [u8],
    pub(super) frames: Vec<Frame>,
    /// For each variable, where its innermost running call started. Calls further in never start
    /// further back, so a loop shows there.
    running: Vec<usize>,
    /// Two for each variable, since a result stands for the failures recorded on its way. With none,
    /// nothing is memoized.
    marks: Vec<Mark>,
    memo: Memo<Answer>,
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
        let mut next = Move::Call(variable, at);
        loop {
            match next {
                Move::Return(answer) if self.frames.is_empty() => return Ok(answer),
                _ => next = self.step(next)?,
            }
        }
    }

    /// One move of the automaton.
    #[inline]
    pub(super) fn step(&mut self, next: Move) -> Result<Move, Halt> {
        match next {
            Move::Call(variable, at) => self.call(variable, at),
            Move::Return(answer) => Ok(self.resume(answer)),
        }
    }

    fn call(&mut self, variable: u32, at: usize) -> Result<Move, Halt> {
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
            return Ok(Move::Return((outcome, end)));
        }
        if !self.is_negated {
            self.farthest.record(variable, at);
        }
        Ok(Move::Return((outcome, at)))
    }

    fn read(&self, sets: &[Symbols<'_>], otherwise: u32, at: usize) -> Option<Answer> {
        let (symbol, end) = match self.schema.alphabet.symbol_at(self.input, at) {
            Some(read) => read,
            None if at == self.input.len() => (MARKER, at + 1),
            None => return None,
        };
        let set = sets.iter().find(|Symbols(_, flips, _)| contains(flips, symbol));
        Some((set.map_or(otherwise, |set| set.2), end))
    }

    fn enter(&mut self, variable: u32, role: Role, first: u32, at: usize) -> Result<Move, Halt> {
        if self.running[variable as usize] == at {
            return Err(Halt::Loop(variable, at));
        }
        let (key, base) = (2 * variable + u32::from(self.is_negated), self.memo.waiting());
        if self.marks.get_mut(key as usize).is_some_and(|mark| mark.revisits(at))
            && let Some(answer) = self.memo.recall(key, at)
        {
            return Ok(Move::Return(answer));
        }
        if self.memo.is_exhausted() || self.frames.try_reserve(1).is_err() {
            return Err(Halt::OutOfMemory);
        }
        let outer_at = core::mem::replace(&mut self.running[variable as usize], at);
        self.frames.push(Frame { variable, stage: Stage::First, at, outer_at, base });
        self.is_negated ^= role == Role::Negation;
        Ok(Move::Call(first, at))
    }

    fn resume(&mut self, (outcome, end): Answer) -> Move {
        let Some(frame) = self.frames.last_mut() else { return Move::Return((outcome, end)) };
        let Variable(form, role, rule, catches) = self.schema.variables[frame.variable as usize];
        let (combine, stage) = (self.schema.combine, frame.stage);
        self.is_negated ^= role == Role::Negation && matches!(stage, Stage::First);
        let mut go_on = |callee: u32, at: usize| {
            frame.stage = Stage::After(outcome);
            Move::Call(callee, at)
        };
        let outcome = match (form, stage) {
            _ if outcome as usize >= combine.len() => caught(outcome, catches),
            (Form::Either(_, then, _), Stage::First) if outcome != FAILURE => {
                return go_on(then, end);
            }
            (Form::Either(.., otherwise), Stage::First | Stage::After(0)) if outcome == FAILURE => {
                let at = frame.at;
                frame.stage = Stage::After(FAILURE);
                return Move::Call(otherwise, at);
            }
            (Form::Branch(_, arms), Stage::First) => return go_on(arms[outcome as usize], end),
            (_, Stage::After(first)) => combine[first as usize][outcome as usize],
            (_, Stage::First) => outcome,
        };
        let Frame { variable, at, outer_at, base, .. } = *frame;
        let answer = (outcome, if self.schema.is_success(outcome) { end } else { at });
        self.frames.pop();
        self.running[variable as usize] = outer_at;
        self.meter.add(rule as usize, 0, self.memo.waiting() - base);
        self.memo.settle(base, |_| answer);
        Move::Return(answer)
    }
}

fn caught(outcome: u32, catches: Option<u32>) -> u32 {
    if Some(outcome) == catches { FAILURE } else { outcome }
}
