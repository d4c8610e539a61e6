//! What the rank counter of a block reads its constructors by.

use super::constructors::Constructor;
use super::lexer::Lexer;
use crate::base::collections::IntoVec;
use crate::base::symbols::Next;
use crate::check::Checked;
use crate::check::clause::ClauseKind;
use crate::ir::{Lowering, RuleId};
use crate::kinds::kind::Job;
use crate::passes::Compiled;

pub struct Counter {
    /// What errors call the constructors.
    pub names: Vec<String>,
    pub reading: Reading,
}

pub enum Reading {
    Lexer(Lexer),
    /// Leaves for the skipping, and for each run of constructors with its arity.
    Functions(RuleId, Vec<(RuleId, u32)>),
}

/// Compiles the block's rules, by which trees are built, and sets up its counter.
pub fn compile<'j>(constructors: &[Constructor], job: &Job<'j>) -> (Compiled<'j>, Counter) {
    // The counter finds a prefix, so the rules need no function for that.
    let mut lowering = job.lowering(false);
    let counter = Counter::new(job.checked, job.index, constructors, &mut lowering);
    let plan = job.planner(&mut lowering).finish();
    (Compiled::new(plan, lowering.program, &counter.leaves(), job.options), counter)
}

impl Counter {
    fn new(
        checked: &Checked<'_>,
        block: usize,
        constructors: &[Constructor],
        lowering: &mut Lowering<'_, '_>,
    ) -> Self {
        let grammar = checked.grammar;
        let name = |own: &Constructor| match &own.clause.kind {
            ClauseKind::Terminal(terminal) => Some(terminal.name.clone()),
            _ => {
                let instance = &grammar.instances[own.clause.callee()?];
                instance
                    .label
                    .clone()
                    .or_else(|| Some(checked.rule(instance.definition).name.text.clone()))
            }
        };
        let names = constructors.iter().filter_map(name).into_vec();
        if let Some(lexer) = Lexer::new(checked, block, constructors) {
            return Self { names, reading: Reading::Lexer(lexer) };
        }
        let site = grammar
            .entries
            .iter()
            .find(|entry| entry.definition.block == block)
            .map_or(0, |entry| entry.instance);
        let skip = lowering.skippings(grammar.skippings[block].as_slice());
        let skip = lowering.leaf(site, skip, Next::ALL, false, false);
        let runs = constructors.chunk_by(|a, b| a.arity == b.arity).map(|run| {
            let body = lowering.in_context(site, &[], |lowering| {
                let alternatives: Vec<_> =
                    run.iter().map(|own| lowering.sequence(&[&own.guarded])).into_vec();
                lowering.program.choice(alternatives)
            });
            (lowering.leaf(site, body, Next::ALL, true, false), run[0].arity)
        });
        Self { names, reading: Reading::Functions(skip, runs.into_vec()) }
    }

    pub fn lexer(&self) -> Option<&Lexer> {
        if let Reading::Lexer(lexer) = &self.reading { Some(lexer) } else { None }
    }

    fn leaves(&self) -> Vec<RuleId> {
        let Reading::Functions(skip, runs) = &self.reading else { return Vec::new() };
        runs.iter().map(|&(leaf, _)| leaf).chain([*skip]).into_vec()
    }
}
