//! What the `tmg` command needs of a `floyd` block.

use tmg_runtime::__private::{FloydWay, Way};
use tmg_runtime::FloydTables;

use super::block::Floyd;
use super::emit::{with_automaton, with_goal};
use super::model::FloydModel;
use super::plan::compile;
use crate::check::Checked;
use crate::emit::Nodes;
use crate::kinds::grammar;
use crate::kinds::kind::Job;
use crate::kinds::kind::tools::{Inspect, Interpretation, Interpreted, Request, Row};

impl Inspect for FloydModel {
    fn explain(&self, job: &Job<'_>) -> Vec<Row> {
        let floyd = self.floyd();
        let machine = format!(
            "a Floyd automaton of {} terminals, {} states and {} classes of operands",
            floyd.lexicon.len(),
            floyd.automaton.states.len(),
            floyd.automaton.classes.len(),
        );
        grammar::tools::rows(job.checked, &compile(floyd, job).0, &machine)
    }

    fn interpret(&self, job: &Job<'_>, request: &mut Request<'_>) {
        let floyd = self.floyd();
        let (compiled, plan) = compile(floyd, job);
        Interpreted::with(job, &compiled, request.is_traced, |tables| {
            // For each byte, the tokens to try: the terminal of each, and the node that matches it.
            let token = |index: usize| (index as u16 + 1, tables.quiet(plan.tokens[index].rule));
            let tokens: Vec<Vec<(u16, u32)>> = (0..=u8::MAX)
                .map(|byte| plan.tokens_at(byte).into_iter().map(token).collect())
                .collect();
            let skip = tables.quiet(plan.skip.rule);
            with_automaton(job.block, &plan, tables.table, |automaton| {
                with_goal(&plan, request.entry, |goal| {
                    let way = Way::Floyd(FloydWay { automaton, goal, skip, tokens: &tokens });
                    let flushed_names = rule_names(floyd, job.checked);
                    (request.work)(Interpretation { flushed_names, ..tables.interpretation(way) });
                });
            });
        });
    }
}

/// Runs `work` on the block's tables, and on the names of the rules in each class of operands.
pub fn with_tables<T>(
    floyd: &Floyd,
    job: &Job<'_>,
    work: impl FnOnce(FloydTables<'_>, &[Vec<&str>]) -> T,
) -> T {
    let (compiled, plan) = compile(floyd, job);
    let names = rule_names(floyd, job.checked);
    let classes: Vec<Vec<&str>> = (floyd.automaton.classes.iter())
        .map(|class| class.rules.members().into_iter().map(|rule| names[rule]).collect())
        .collect();
    let nodes = Nodes::new(&compiled.as_written, compiled.as_written.roots());
    with_automaton(job.block, &plan, &nodes, |automaton| {
        work(FloydTables(automaton.tables), &classes)
    })
}

/// The name of each rule of the network.
fn rule_names<'g>(floyd: &Floyd, checked: &Checked<'g>) -> Vec<&'g str> {
    floyd.network.rules.iter().map(|&id| checked.rule_of(id).name.text.as_str()).collect()
}
