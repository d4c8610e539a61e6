//! What the `tmg` command needs of a `pushdown` block.

use tmg_runtime::__private::Way;

use super::emit::with_pushdown;
use super::model::{Pushdown, PushdownMachine};
use crate::kinds::kind::Job;
use crate::kinds::kind::tools::{Inspect, Interpretation, Request, Row};

impl Inspect for Pushdown {
    fn explain(&self, job: &Job<'_>) -> Vec<Row> {
        if let PushdownMachine::Earley(grammar) = &self.machine {
            return grammar.explain(job);
        }
        let machine = format!(
            "a deterministic table for {} states and {} stack symbols",
            self.automaton.states.len(),
            self.automaton.symbols.len()
        );
        vec![("machine", machine), ("bound", "linear".into())]
    }

    fn interpret(&self, job: &Job<'_>, request: &mut Request<'_>) {
        let table = match &self.machine {
            PushdownMachine::Table(table) => table,
            PushdownMachine::Earley(grammar) => return grammar.interpret(job, request),
        };
        with_pushdown(&self.automaton, table, |table| {
            (request.work)(Interpretation::on_tables(job, Way::Pushdown(table), &["word".into()]));
        });
    }
}
