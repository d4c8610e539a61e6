//! What the `tmg` command needs of a `terms` block.

use tmg_runtime::__private::{TermsWay, Way};

use super::Signature;
use super::emit::with_signature;
use super::plan::{Reading, compile};
use crate::kinds::grammar;
use crate::kinds::kind::Job;
use crate::kinds::kind::tools::{Inspect, Interpreted, Request, Row};

impl Inspect for Signature {
    fn explain(&self, job: &Job<'_>) -> Vec<Row> {
        let (compiled, plan) = compile(&self.constructors, job);
        let Some(lexer) = plan.lexer() else {
            let machine = "a rank counter, over recognizer functions for its tokens, which no \
                       finite automaton reads";
            return grammar::tools::rows(job.checked, &compiled, machine);
        };
        let reading = match lexer.bytes() {
            Some(_) => "on vectors, since each constructor is a byte".into(),
            None => format!("over a lexer of {} states", lexer.steps.len() / lexer.width()),
        };
        vec![
            ("machine", format!("a rank counter, {reading}")),
            ("bound", "linear, in constant space".into()),
        ]
    }

    fn interpret(&self, job: &Job<'_>, request: &mut Request<'_>) {
        let (compiled, plan) = compile(&self.constructors, job);
        Interpreted::with(job, &compiled, request.is_traced, |tables| {
            let (skip, constructors): (u32, Vec<(u32, u32)>) = match &plan.reading {
                Reading::Lexer(_) => Default::default(),
                Reading::Functions { skip, runs } => (
                    tables.quiet(*skip),
                    runs.iter().map(|&(leaf, arity)| (tables.quiet(leaf), arity)).collect(),
                ),
            };
            let descent = tables.descent(request.entry);
            with_signature(job.block, &plan, |signature| {
                let way = TermsWay { signature, skip, constructors: &constructors, descent };
                (request.work)(tables.interpretation(Way::Terms(way)));
            });
        });
    }
}
