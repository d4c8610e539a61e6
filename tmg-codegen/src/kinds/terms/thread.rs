//! One token that is being read, as a state of a finite automaton.
//!
//! A token has ordered choice and lookaheads, so it is no regular expression. So it is turned into
//! a gTS, a schema whose rules read a symbol or are an `if`, and that is run on one symbol at a
//! time. A *thread* is a configuration of that run: its stack of calls, and the latest symbols,
//! which it may still go back over. A place to go back to is forgotten once going there is
//! impossible, or could only fail. For most tokens that keeps the threads bounded, so that there
//! are finitely many.

use std::cell::Cell;

use crate::base::collections::Bits;
use crate::kinds::schema::{FAILURE, Form, MARKER, SUCCESS, Schema, VariableId};

/// The tokens of a block, as a gTS with no recursion other than loops that read, and with no
/// `fail(rule)`. Its `$` reads nothing.
pub struct TokenSchema {
    pub schema: Schema,
    /// The outcomes that each variable may have.
    pub possible: Vec<Bits>,
    /// The steps left for making the lexer. With none, each thread fails, and the lexer is given
    /// up.
    pub fuel: Cell<usize>,
}

impl TokenSchema {
    /// Takes `steps` from the fuel, and tells whether any are left.
    fn spend(&self, steps: usize) -> bool {
        self.fuel.set(self.fuel.get().saturating_sub(steps));
        self.fuel.get() > 0
    }
}

/// An `if` that waits for its condition.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Frame {
    /// What runs on a success.
    then: VariableId,
    /// What runs on a failure, and from how many symbols back. If that has been forgotten, a
    /// failure passes on to the next frame.
    otherwise: Option<(VariableId, usize)>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Thread {
    /// The innermost is last.
    frames: Vec<Frame>,
    /// The variable that is to run next.
    next: VariableId,
    /// The symbols that it may go back over.
    recent: Vec<u32>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Progress {
    Running(Thread),
    /// The token has ended, this many symbols back.
    Matched(usize),
    Failed,
}

impl Progress {
    /// How many symbols back the token may turn out to end.
    pub fn reach(&self) -> usize {
        match self {
            Self::Running(thread) => thread.recent.len(),
            Self::Matched(back) => *back,
            Self::Failed => 0,
        }
    }

    /// Whether the token matches, whatever follows.
    pub fn is_sure(&self, tokens: &TokenSchema) -> bool {
        match self {
            Self::Running(thread) => !thread.failures(tokens)[thread.frames.len()],
            Self::Matched(_) => true,
            Self::Failed => false,
        }
    }

    /// The progress after one more symbol.
    pub fn read(&self, tokens: &TokenSchema, symbol: u32) -> Self {
        let mut thread = match self {
            Self::Running(thread) => thread.clone(),
            Self::Matched(back) => return Self::Matched(back + 1),
            Self::Failed => return Self::Failed,
        };
        thread.recent.push(symbol);
        for frame in &mut thread.frames {
            if let Some((_, back)) = &mut frame.otherwise {
                *back += 1;
            }
        }
        tokens.spend(thread.frames.len());
        let mut progress = thread.run(tokens, 1);
        if let Self::Running(thread) = &mut progress {
            thread.forget(tokens);
        }
        progress
    }
}

impl Thread {
    pub fn new(start: VariableId) -> Self {
        Self { frames: Vec::new(), next: start, recent: Vec::new() }
    }

    /// Runs on the last `back` of the recent symbols, until it ends or needs a new symbol.
    fn run(mut self, tokens: &TokenSchema, mut back: usize) -> Progress {
        while tokens.spend(1) {
            let has_succeeded = match &tokens.schema.variables[self.next].form {
                Form::Branch(first, arms) => {
                    self.frames.push(Frame { then: arms[0], otherwise: Some((arms[1], back)) });
                    self.next = *first;
                    continue;
                }
                Form::Read(..) if back == 0 => return Progress::Running(self),
                Form::Read(sets, _) => {
                    let symbol = self.recent[self.recent.len() - back];
                    let is_read = sets[0].set.contains(symbol);
                    back -= usize::from(is_read && symbol != MARKER);
                    is_read
                }
                Form::Outcome(outcome) => *outcome == SUCCESS,
                Form::Missing | Form::Either(..) => false,
            };
            (self.next, back) = loop {
                match self.frames.pop() {
                    None if has_succeeded => return Progress::Matched(back),
                    None => return Progress::Failed,
                    Some(frame) if has_succeeded => break (frame.then, back),
                    Some(Frame { otherwise: Some(otherwise), .. }) => break otherwise,
                    Some(_) => {}
                }
            };
        }
        Progress::Failed
    }

    /// For each frame from the innermost, and then for the whole token, whether a failure may come
    /// to it.
    fn failures(&self, tokens: &TokenSchema) -> Vec<bool> {
        let may =
            |variable: VariableId, outcome: usize| tokens.possible[variable].contains(outcome);
        let mut may_succeed = may(self.next, SUCCESS);
        let mut failures = vec![may(self.next, FAILURE)];
        for frame in self.frames.iter().rev() {
            let may_fail = failures[failures.len() - 1];
            let may_give = |outcome: usize| {
                let after_failure = match frame.otherwise {
                    Some((otherwise, _)) => may(otherwise, outcome),
                    None => outcome == FAILURE,
                };
                (may_succeed && may(frame.then, outcome)) || (may_fail && after_failure)
            };
            failures.push(may_give(FAILURE));
            may_succeed = may_give(SUCCESS);
        }
        failures
    }

    /// Forgets each place to go back to that no failure can come to, or that is known to fail on
    /// the recent symbols. Then it forgets the symbols that no place needs.
    fn forget(&mut self, tokens: &TokenSchema) {
        let mut reach = 0;
        let failures = self.failures(tokens);
        for (depth, frame) in self.frames.iter_mut().rev().enumerate() {
            let Some((next, back)) = frame.otherwise else { continue };
            let attempt = Self { frames: Vec::new(), next, recent: self.recent.clone() };
            if failures[depth] && attempt.run(tokens, back) != Progress::Failed {
                reach = reach.max(back);
            } else {
                frame.otherwise = None;
            }
        }
        self.recent = self.recent[self.recent.len() - reach..].to_vec();
    }
}
