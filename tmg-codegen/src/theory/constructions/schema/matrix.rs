//! The tabular recognizer (Algorithm 5.1), for all four schemata. It fills the columns from right to
//! left, and goes over each until nothing is added. What is then left waits on itself: it loops.

use crate::base::graph;
use crate::kinds::schema::{FAILURE, Form, MARKER, Outcome, SUCCESS, Schema, VariableId};

/// What a variable does at a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    /// An outcome, and how many symbols lie before the head after it.
    Outcome(Outcome, usize),
    Subroutine,
    PastEnd,
    Loop,
}

impl Schema {
    /// A column for each symbol, one for the endmarker, and one for the place past it.
    pub fn matrix(&self, symbols: &[u32]) -> Vec<Vec<Cell>> {
        let order = graph::postorder(&self.call_graph(), 0..self.variables.len());
        let mut columns = vec![Vec::new(); symbols.len() + 2];
        for at in (0..columns.len()).rev() {
            let symbol = symbols.get(at).copied().or((at == symbols.len()).then_some(MARKER));
            let (mut column, mut open) = (vec![None; order.len()], order.clone());
            loop {
                let before = open.len();
                open.retain(|&id| {
                    let known = |callee: VariableId, from: usize| match from == at {
                        true => column[callee],
                        false => columns[from].get(callee).copied(),
                    };
                    column[id] = self.cell(id, at, symbol, known);
                    column[id].is_none()
                });
                if open.len() == before {
                    break;
                }
            }
            columns[at] = column.into_iter().map(|cell| cell.unwrap_or(Cell::Loop)).collect();
        }
        columns
    }

    /// Gives `None` if it needs a cell that is not `known`.
    fn cell(
        &self,
        id: VariableId,
        at: usize,
        symbol: Option<u32>,
        known: impl Fn(VariableId, usize) -> Option<Cell>,
    ) -> Option<Cell> {
        let cell = match self.variables[id].form {
            Form::Missing => Cell::Subroutine,
            Form::Outcome(outcome) => Cell::Outcome(outcome, at),
            Form::Read(ref sets, otherwise) => symbol.map_or(Cell::PastEnd, |symbol| {
                let own = sets.iter().find(|own| own.set.contains(symbol));
                Cell::Outcome(own.map_or(otherwise, |own| own.outcome), at + 1)
            }),
            Form::Either(first, then, otherwise) => {
                let both = match known(first, at)? {
                    Cell::Outcome(SUCCESS, end) => known(then, end)?,
                    other => other,
                };
                if let Cell::Outcome(FAILURE, _) = both { known(otherwise, at)? } else { both }
            }
            Form::Branch(first, ref arms) => match known(first, at)? {
                Cell::Outcome(first, end) if first < arms.len() => match known(arms[first], end)? {
                    Cell::Outcome(second, end) => Cell::Outcome(self.combined(first, second), end),
                    other => other,
                },
                other => other,
            },
        };
        let Cell::Outcome(outcome, end) = cell else { return Some(cell) };
        let outcome = self.variables[id].caught(outcome);
        Some(Cell::Outcome(outcome, if self.is_success(outcome) { end } else { at }))
    }
}
