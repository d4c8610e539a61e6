//! The tabular recognizer (Algorithm 5.1), for all four sorts of schema.
//!
//! The *recognition matrix* says what each variable does at each position. A call never moves left,
//! so a column depends only on itself and on those to its right. The columns are therefore filled
//! from right to left, each in passes over its open cells until a pass adds nothing. A cell that is
//! still open then waits for another open cell of its column, and so on without end: the call
//! loops.

use crate::base::graph;
use crate::kinds::schema::{FAILURE, Form, MARKER, Outcome, SUCCESS, Schema, Symbols, VariableId};

/// What a variable does when it is called at some position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallResult {
    /// It returns this outcome, and the input goes on at this position.
    Outcome(Outcome, usize),
    /// It comes to a variable that has no rule.
    Subroutine,
    /// It tries to read past the endmarker.
    PastEnd,
    /// It never returns.
    Loop,
}

/// The outcome of the rule `Form::Read(cases, otherwise)` on `symbol`.
pub fn outcome_on(cases: &[Symbols], otherwise: Outcome, symbol: u32) -> Outcome {
    cases.iter().find(|case| case.set.contains(symbol)).map_or(otherwise, |case| case.outcome)
}

impl Schema {
    /// The recognition matrix, indexed by position and then by variable. It has a column for each
    /// of the `symbols`, one for the endmarker, and one for the position past that.
    pub fn matrix(&self, symbols: &[u32]) -> Vec<Vec<CallResult>> {
        // With callees before callers, few passes are needed.
        let order = graph::postorder(&self.call_graph(), 0..self.variables.len());
        let mut columns = vec![Vec::new(); symbols.len() + 2];
        for at in (0..columns.len()).rev() {
            let symbol = if at == symbols.len() { Some(MARKER) } else { symbols.get(at).copied() };
            let mut column = vec![None; order.len()];
            let mut open = order.clone();
            loop {
                let count = open.len();
                open.retain(|&id| {
                    let known = |callee: VariableId, from: usize| {
                        if from == at { column[callee] } else { Some(columns[from][callee]) }
                    };
                    column[id] = self.call_result(id, at, symbol, known);
                    column[id].is_none()
                });
                if open.len() == count {
                    break;
                }
            }
            columns[at] = column.into_iter().map(|cell| cell.unwrap_or(CallResult::Loop)).collect();
        }
        columns
    }

    /// What the variable `id` does at the position `at`, where `symbol` stands. Gives `None` if
    /// that depends on a call whose result is not yet `known`.
    fn call_result(
        &self,
        id: VariableId,
        at: usize,
        symbol: Option<u32>,
        known: impl Fn(VariableId, usize) -> Option<CallResult>,
    ) -> Option<CallResult> {
        use CallResult::{Outcome, PastEnd, Subroutine};

        let result = match self.variables[id].form {
            Form::Missing => Subroutine,
            Form::Outcome(outcome) => Outcome(outcome, at),
            Form::Read(ref cases, otherwise) => symbol
                .map_or(PastEnd, |symbol| Outcome(outcome_on(cases, otherwise, symbol), at + 1)),
            Form::Either(first, then, otherwise) => {
                let both = match known(first, at)? {
                    Outcome(SUCCESS, end) => known(then, end)?,
                    other => other,
                };
                if let Outcome(FAILURE, _) = both { known(otherwise, at)? } else { both }
            }
            Form::Branch(first, ref arms) => match known(first, at)? {
                // A `fail(rule)` has no arm, and passes through.
                Outcome(first, end) if first < arms.len() => match known(arms[first], end)? {
                    Outcome(second, end) => Outcome(self.combined(first, second), end),
                    other => other,
                },
                other => other,
            },
        };
        let Outcome(outcome, end) = result else { return Some(result) };
        let outcome = self.variables[id].caught(outcome);
        Some(Outcome(outcome, if self.is_success(outcome) { end } else { at }))
    }
}
