//! The configurations of the TS-automaton, in the notation of Birman's thesis. Where the thesis
//! puts a bar over the running call, this puts brackets around it.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::automaton::{Progress, TapeSymbol, TsAutomaton, TsMove};
use super::{FAILURE, Form, SUCCESS, SchemaStart};
use crate::error::around;
use crate::explain::{MAX_CONFIGURATIONS, Trace};

/// The most symbols of the storage tape that are shown.
const MAX_SHOWN: usize = 8;

impl SchemaStart<'_> {
    /// Passes each configuration to `observe`. The automaton runs without its memo, as in the
    /// thesis, so the trace may be cut short. `labels` names every variable.
    pub(crate) fn trace(self, labels: &[&str], input: &[u8], observe: &mut dyn FnMut(Trace<'_>)) {
        let mut automaton = TsAutomaton::<()>::new(self.0, input, false);
        let mut next = TsMove::Call(self.1, 0);
        for _ in 0..MAX_CONFIGURATIONS {
            observe(Trace::Configuration(&automaton.configuration(labels, next)));
            if matches!(next, TsMove::Return(_)) && automaton.frames.is_empty() {
                return;
            }
            let Ok(after) = automaton.step(next) else { return };
            next = after;
        }
        observe(Trace::Cut);
    }
}

impl TsAutomaton<'_, ()> {
    fn configuration(&self, labels: &[&str], next: TsMove) -> String {
        let outcomes = self.schema.combine.len();
        let (state, head) = match next {
            TsMove::Call(_, at) if outcomes > 2 => ("q0".into(), at),
            TsMove::Return((outcome, at)) if outcomes > 2 => (format!("q{}", outcome + 1), at),
            TsMove::Call(_, at) | TsMove::Return((SUCCESS, at)) => ("s".into(), at),
            TsMove::Return((FAILURE, at)) => ("r".into(), at),
            TsMove::Return((outcome, at)) => {
                (format!("fail({})", self.schema.names[outcome as usize - outcomes]), at)
            }
        };
        let hidden = self.frames.len().saturating_sub(MAX_SHOWN);
        let mut tape = if hidden > 0 { format!("…{hidden} more…") } else { String::new() };
        for frame in &self.frames[hidden..] {
            tape += &format!("({}, {})", self.symbol(labels, frame), frame.at);
        }
        if let TsMove::Call(variable, at) = next {
            tape += &format!("({}, {at})", labels[variable as usize]);
        }
        let (read, unread) = around(self.input, head.min(self.input.len()));
        let input = match head > self.input.len() {
            true => format!("{read}$↑"),
            false => format!("{read}↑{unread}$"),
        };
        format!("({state}, {input}, {})", if tape.is_empty() { "ε" } else { &tape })
    }

    fn symbol(&self, labels: &[&str], frame: &TapeSymbol) -> String {
        let running =
            if let Progress::After(outcome) = frame.progress { outcome as usize + 1 } else { 0 };
        let shown = |callees: &[u32]| -> Vec<String> {
            let show = |(index, &callee): (usize, &u32)| match labels[callee as usize] {
                label if index == running => format!("[{label}]"),
                label => label.into(),
            };
            callees.iter().enumerate().map(show).collect()
        };
        match self.schema.variables[frame.variable as usize].0 {
            Form::Either(first, then, otherwise) => {
                let calls = shown(&[first, then, otherwise]);
                format!("{} {}/{}", calls[0], calls[1], calls[2])
            }
            Form::Branch(first, arms) => {
                let calls = shown(&[&[first], arms].concat());
                format!("{}({})", calls[0], calls[1..].join(", "))
            }
            _ => labels[frame.variable as usize].into(),
        }
    }
}
