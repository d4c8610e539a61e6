//! Compiles the rules of a `terms` block, and decides how its counter reads constructors.

use super::constructors::Constructor;
use super::lexer::Lexer;
use crate::base::collections::IntoVec;
use crate::base::symbols::Next;
use crate::check::Checked;
use crate::check::clause::ClauseKind;
use crate::ir::{Lowering, RuleId};
use crate::kinds::kind::Job;
use crate::passes::Compiled;

pub struct TermsPlan {
    /// What errors call the constructors.
    pub names: Vec<String>,
    pub reading: Reading,
}

/// How the counter reads constructors.
pub enum Reading {
    Lexer(Lexer),
    /// By recognizer functions, where there can be no lexer.
    Functions {
        skip: RuleId,
        /// For each run of constructors that have the same arity, one rule and that arity.
        runs: Vec<(RuleId, u32)>,
    },
}

impl TermsPlan {
    pub fn lexer(&self) -> Option<&Lexer> {
        if let Reading::Lexer(lexer) = &self.reading { Some(lexer) } else { None }
    }
}

/// Compiles the block's rules, by which trees are built, and plans its counter.
pub fn compile<'j>(constructors: &[Constructor], job: &Job<'j>) -> (Compiled<'j>, TermsPlan) {
    // The counter finds a prefix, so the rules need no function for that.
    let mut lowering = job.lowering(false);
    let reading = match Lexer::new(job.checked, job.index, constructors) {
        Some(lexer) => Reading::Lexer(lexer),
        None => functions(constructors, job, &mut lowering),
    };
    let mut leaves = Vec::new();
    if let Reading::Functions { skip, runs } = &reading {
        leaves = runs.iter().map(|&(rule, _)| rule).into_vec();
        leaves.push(*skip);
    }
    let builders = job.planner(&mut lowering).finish();
    let plan = TermsPlan { names: names(job.checked, constructors), reading };
    (Compiled::new(builders, lowering.program, &leaves, job.options), plan)
}

fn names(checked: &Checked<'_>, constructors: &[Constructor]) -> Vec<String> {
    let mut names = Vec::new();
    for Constructor { clause, .. } in constructors {
        if let ClauseKind::Terminal(terminal) = &clause.kind {
            names.push(terminal.name.clone());
        } else if let Some(callee) = clause.callee() {
            let token = &checked.grammar.instances[callee];
            let name = &checked.rule(token.definition).name.text;
            names.push(token.label.as_ref().unwrap_or(name).clone());
        }
    }
    names
}

fn functions(
    constructors: &[Constructor],
    job: &Job<'_>,
    lowering: &mut Lowering<'_, '_>,
) -> Reading {
    let grammar = job.checked.grammar;
    let home = grammar.entries_of(job.index)[0].instance;
    let blanks = lowering.skippings(grammar.skippings[job.index].as_slice());
    let skip = lowering.leaf(home, blanks, Next::ALL, false, false);
    let mut runs = Vec::new();
    for run in constructors.chunk_by(|a, b| a.arity == b.arity) {
        let mut alternatives = Vec::new();
        for constructor in run {
            alternatives.push(lowering.sequence_in(home, &[], &[&constructor.guarded]));
        }
        let body = lowering.program.choice(&alternatives);
        runs.push((lowering.leaf(home, body, Next::ALL, true, false), run[0].arity));
    }
    Reading::Functions { skip, runs }
}
