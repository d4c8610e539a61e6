//! What the `tmg` command needs of a deterministic automaton.

use tmg_runtime::__private::Way;

use super::emit::with_pushdown;
use super::{Pda, PdaTable};
use crate::kinds::kind::Job;
use crate::kinds::kind::tools::{Interpretation, Request, Row};

pub fn explain(automaton: &Pda) -> Vec<Row> {
    let machine = format!(
        "a deterministic table for {} states and {} stack symbols",
        automaton.states.len(),
        automaton.symbols.len()
    );
    vec![("machine", machine), ("bound", "linear".into())]
}

pub fn interpret(automaton: &Pda, table: &PdaTable, job: &Job<'_>, request: &mut Request<'_>) {
    with_pushdown(automaton, table, |table| {
        (request.work)(Interpretation::on_tables(job, Way::Pushdown(table), &["word".into()]));
    });
}
