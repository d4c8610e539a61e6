//! The five failures of Definition 4.1, as errors.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::automaton::{Answer, Halt, TsAutomaton};
use super::{Form, SUCCESS, Symbols};
use crate::base::profile::Meter;
use crate::error::{Error, ErrorKind, Locator};

/// The farthest position at which a variable has failed by itself, and not through a call, with all
/// the variables that did so there.
pub(super) struct Farthest {
    at: usize,
    variables: Vec<u32>,
    /// For each variable, one more than the position at which it was last added. This finds
    /// duplicates without a search.
    listed: Vec<usize>,
}

impl Farthest {
    #[inline]
    pub(super) fn new(variables: usize) -> Self {
        Self { at: 0, variables: Vec::new(), listed: vec![0; variables] }
    }

    #[inline]
    pub(super) fn record(&mut self, variable: u32, at: usize) {
        if at > self.at {
            self.at = at;
            self.variables.clear();
        }
        if at == self.at && core::mem::replace(&mut self.listed[variable as usize], at + 1) <= at {
            self.variables.push(variable);
        }
    }
}

impl<M: Meter> TsAutomaton<'_, M> {
    /// The verdict on the whole input, given how the call of the variable `start` has `ended`.
    pub(super) fn verdict(&self, start: u32, ended: Result<Answer, Halt>) -> Result<(), Error> {
        let name = |variable| self.schema.name(variable);
        let length = self.input.len();
        let (kind, at, message) = match ended {
            Ok((SUCCESS, end)) if end > length => return Ok(()),
            Ok((SUCCESS, end)) => (
                ErrorKind::Partial,
                end,
                format!(
                    "partial acceptance: `{}` succeeds here, before the endmarker",
                    name(start)
                ),
            ),
            Ok((outcome, _)) => return Err(self.recognition_failure(start, outcome)),
            Err(Halt::Subroutine { callee, caller, at }) => (
                ErrorKind::Subroutine,
                at,
                format!(
                    "subroutine failure: `{}` calls `{}`, which has no rule",
                    name(caller),
                    name(callee)
                ),
            ),
            Err(Halt::PastEnd(reader)) => (
                ErrorKind::PastEnd,
                length,
                format!("end failure: `{}` reads past the endmarker", name(reader)),
            ),
            Err(Halt::Loop(variable, at)) => (
                ErrorKind::Loop,
                at,
                format!("loop failure: `{}` starts again here with nothing read", name(variable)),
            ),
            Err(Halt::OutOfMemory) => return Err(Error::out_of_memory()),
        };
        let location = Locator::new(self.input, self.schema.alphabet).locate(at.min(length));
        Err(Error::new(kind, location, message))
    }

    fn recognition_failure(&self, start: u32, outcome: u32) -> Error {
        let schema = self.schema;
        let at = self.farthest.at.min(self.input.len());
        let mut expected: Vec<String> = Vec::new();
        for &variable in &self.farthest.variables {
            if let Form::Read(sets, _) = schema.variables[variable as usize].0 {
                let accepted = sets.iter().filter(|set| schema.is_success(set.2));
                expected.extend(accepted.map(|&Symbols(name, ..)| name.into()));
            }
        }
        let name = schema.name(start);
        let outcomes = schema.combine.len();
        let lead = match (outcome as usize).checked_sub(outcomes) {
            Some(target) => {
                format!("`{name}` comes to `fail({0})` outside any `{0}`", schema.names[target])
            }
            None if outcomes > 2 => format!("`{name}` has the outcome {}", outcome + 1),
            None => format!("`{name}` fails"),
        };
        let location = Locator::new(self.input, schema.alphabet).locate(at);
        Error::led_by(location, &lead, expected, &self.input[at..])
    }
}
