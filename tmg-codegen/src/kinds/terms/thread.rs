//! A token that is being read, as a state of a finite automaton.
//!
//! It is a configuration of the token's gTS, with the symbols that it may still go back over. A place
//! to go back to is forgotten once going there is impossible, or could only fail. If what is left stays
//! bounded, there are finitely many such configurations.

use crate::base::collections::IntoVec;
use crate::kinds::schema::{FAILURE, Form, MARKER, Outcome, Outcomes, SUCCESS, Schema, VariableId};

/// A gTS with no left recursion, no empty loop and no `fail(rule)`. Its `$` reads nothing.
pub struct Tokens {
    pub schema: Schema,
    pub possible: Vec<Outcomes>,
    /// The steps left for making the lexer. With none, each thread fails, and the lexer is given up.
    pub fuel: std::cell::Cell<usize>,
}

impl Tokens {
    fn spend(&self, steps: usize) -> bool {
        self.fuel.set(self.fuel.get().saturating_sub(steps));
        self.fuel.get() > 0
    }
}

/// A call that waits: what it goes on with on a success, and on a failure, from how many symbols back.
type Frame = (VariableId, Option<(VariableId, usize)>);

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Thread {
    frames: Vec<Frame>,
    /// The variable that is to run next.
    next: VariableId,
    /// The latest symbols.
    recent: Vec<u32>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Progress {
    Running(Thread),
    /// It has ended so many symbols back.
    Matched(usize),
    Failed,
}

impl Thread {
    pub fn new(start: VariableId) -> Self {
        Self { frames: Vec::new(), next: start, recent: Vec::new() }
    }

    /// How many symbols it may go back over.
    pub fn reach(&self) -> usize {
        self.recent.len()
    }

    pub fn read(&self, tokens: &Tokens, symbol: u32) -> Progress {
        let older = |&(then, otherwise): &Frame| {
            (then, otherwise.map(|(variable, back)| (variable, back + 1)))
        };
        let (frames, recent) =
            (self.frames.iter().map(older).into_vec(), [&self.recent[..], &[symbol]].concat());
        tokens.spend(self.frames.len());
        match (Self { frames, next: self.next, recent }).run(tokens, 1) {
            Progress::Running(thread) => Progress::Running(thread.pruned(tokens)),
            ended => ended,
        }
    }

    /// Runs from so many symbols `back`, until it needs one more.
    fn run(mut self, tokens: &Tokens, mut back: usize) -> Progress {
        loop {
            if !tokens.spend(1) {
                return Progress::Failed;
            }
            let outcome = match &tokens.schema.variables[self.next].form {
                Form::Branch(first, arms) => {
                    self.frames.push((arms[0], Some((arms[1], back))));
                    self.next = *first;
                    continue;
                }
                Form::Read(..) if back == 0 => return Progress::Running(self),
                Form::Read(sets, _) => {
                    let symbol = self.recent[self.recent.len() - back];
                    let is_read = sets[0].set.contains(symbol);
                    back -= usize::from(is_read && symbol != MARKER);
                    if is_read { SUCCESS } else { FAILURE }
                }
                &Form::Outcome(outcome) => outcome,
                Form::Missing | Form::Either(..) => FAILURE,
            };
            (self.next, back) = loop {
                match (self.frames.pop(), outcome) {
                    (None, SUCCESS) => return Progress::Matched(back),
                    (None, _) => return Progress::Failed,
                    (Some((then, _)), SUCCESS) => break (then, back),
                    (Some((_, Some(otherwise))), _) => break otherwise,
                    (Some((_, None)), _) => {}
                }
            };
        }
    }

    /// For each frame from the innermost, and then for the whole, whether a failure may come to it.
    fn failures(&self, tokens: &Tokens) -> Vec<bool> {
        let may = |variable: VariableId| {
            [SUCCESS, FAILURE].map(|own: Outcome| tokens.possible[variable].contains(&own))
        };
        let (mut outcomes, mut failures) = (may(self.next), Vec::new());
        for &(then, otherwise) in self.frames.iter().rev() {
            failures.push(outcomes[FAILURE]);
            let (then, otherwise) =
                (may(then), otherwise.map_or([false, true], |(variable, _)| may(variable)));
            outcomes = [SUCCESS, FAILURE].map(|own| {
                (outcomes[SUCCESS] && then[own]) || (outcomes[FAILURE] && otherwise[own])
            });
        }
        failures.push(outcomes[FAILURE]);
        failures
    }

    pub fn may_fail(&self, tokens: &Tokens) -> bool {
        self.failures(tokens).pop() == Some(true)
    }

    fn pruned(mut self, tokens: &Tokens) -> Self {
        let failures = self.failures(tokens);
        for ((_, otherwise), may_fail) in self.frames.iter_mut().rev().zip(failures) {
            otherwise.take_if(|&mut (next, back)| {
                let attempt = Self { frames: Vec::new(), next, recent: self.recent.clone() };
                !may_fail || attempt.run(tokens, back) == Progress::Failed
            });
        }
        let reach = self
            .frames
            .iter()
            .filter_map(|(_, otherwise)| Some(otherwise.as_ref()?.1))
            .max()
            .unwrap_or(0);
        self.recent.drain(..self.recent.len() - reach);
        self
    }
}
