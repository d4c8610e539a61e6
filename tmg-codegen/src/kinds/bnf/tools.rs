//! What the `tmg` command needs of a context-free grammar.

use std::cell::OnceCell;

use tmg_runtime::__private::Way;
use tmg_runtime::__private::support::earley::EarleyStart;
use tmg_tables::earley::DEFAULT_WORK;

use super::earley::EarleyTables;
use super::emit::with_earley;
use super::{Bnf, Cfg};
use crate::kinds::grammar::{self, OrderedRules};
use crate::kinds::kind::Job;
use crate::kinds::kind::tools::{Inspect, Interpretation, Request, Row};

impl Inspect for Bnf {
    fn explain(&self, job: &Job<'_>) -> Vec<Row> {
        let Some(conflict) = &self.conflict else {
            let machine = "recognizer functions, since it is LL(1)";
            return grammar::tools::rows(job.checked, &grammar::compile(job), machine);
        };
        let nonterminals = self.cfg.nonterminals.len();
        let work = job.block.attributes.work.unwrap_or(DEFAULT_WORK);
        let machine =
            format!("Earley's algorithm with Leo's optimisation, on {nonterminals} nonterminals");
        vec![
            ("machine", machine),
            ("bound", format!("linear to cubic; it gives up at {work} steps a byte")),
            ("because", conflict.message.clone()),
        ]
    }

    fn interpret(&self, job: &Job<'_>, request: &mut Request<'_>) {
        let Self { cfg, conflict: Some(_) } = self else {
            return OrderedRules.interpret(job, request);
        };
        let tables = EarleyTables::new(cfg);
        let labels = OnceCell::new();
        let item = |dot: u32| item(cfg, &tables, labels.get_or_init(|| cfg.labels()), dot);
        with_earley(job.block, cfg, &tables, |table| {
            let start = EarleyStart(table, tables.starts[request.entry] as u32);
            (request.work)(Interpretation::on_tables(job, Way::Earley(start, &item), &cfg.names));
        });
    }
}

/// A dot as a trace shows it, in its alternative: `sum = sum · "+" sum`.
fn item(cfg: &Cfg, tables: &EarleyTables, labels: &[String], dot: u32) -> String {
    if let Some(entry) = tables.starts.iter().rposition(|&start| start <= dot as usize) {
        let label = &labels[cfg.starts[entry]];
        return if tables.starts[entry] == dot as usize {
            format!("· {label}")
        } else {
            format!("{label} ·")
        };
    }
    let has_begun = |first: &u32| *first <= dot;
    let id = tables.first_dots.iter().rposition(|dots| dots.all.first().is_some_and(has_begun));
    let id = id.expect("each dot stands in an alternative");
    let firsts = &tables.first_dots[id].all;
    let index = firsts.partition_point(has_begun) - 1;
    let place = (dot - firsts[index]) as usize;
    let (before, after) = cfg.nonterminals[id].alternatives[index].split_at(place);
    let words = [cfg.spell(before, labels), vec!["·".into()], cfg.spell(after, labels)];
    format!("{} = {}", labels[id], words.concat().join(" "))
}
