//! Ranked signatures. The rule `term` comes from `check`, and here are the tables of the rank counter.

mod lexer;
mod thread;

pub use lexer::Lexer;

use crate::base::diagnostic::Diagnostics;
use crate::base::symbols::Next;
use crate::check::clause::{ClauseKind, Constructor, Grammar};
use crate::check::{Checked, Nullable};
use crate::ir::{Lowering, RuleId};

/// What the counter of a block reads by.
pub struct Signature {
    /// What errors call the constructors.
    pub names: Vec<String>,
    pub reading: Reading,
}

pub enum Reading {
    Lexer(Lexer),
    /// Leaves for the skipping, and for each run of constructors with its arity.
    Functions(RuleId, Vec<(RuleId, u32)>),
}

fn constructors(grammar: &Grammar, block: usize) -> Vec<&Constructor> {
    grammar.constructors.iter().filter(|own| own.block == block).collect()
}

/// Tells whether every constructor reads something.
pub fn check(block: usize, grammar: &Grammar, diagnostics: &mut Diagnostics) -> bool {
    let nullable = Nullable::new(grammar);
    let empty = constructors(grammar, block).into_iter().filter(|own| nullable.clause(&own.clause));
    let report = |own: &&Constructor| {
        diagnostics
            .error(own.clause.loc, "this constructor can match nothing")
            .help("make it read something")
    };
    empty.inspect(report).count() == 0
}

impl Signature {
    pub fn new(checked: &Checked<'_>, block: usize, lowering: &mut Lowering<'_, '_>) -> Self {
        let (grammar, constructors) = (checked.grammar, constructors(checked.grammar, block));
        let name = |own: &&Constructor| match &own.clause.kind {
            ClauseKind::Terminal(terminal) => Some(terminal.name.clone()),
            _ => {
                let instance = &grammar.instances[own.clause.callee()?];
                instance
                    .label
                    .clone()
                    .or_else(|| Some(checked.rule(instance.definition).name.text.clone()))
            }
        };
        let names = constructors.iter().filter_map(name).collect();
        if let Some(lexer) = Lexer::new(checked, block) {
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
                    run.iter().map(|own| lowering.sequence(&[&own.guarded])).collect();
                lowering.program.choice(alternatives)
            });
            (lowering.leaf(site, body, Next::ALL, true, false), run[0].arity)
        });
        Self { names, reading: Reading::Functions(skip, runs.collect()) }
    }

    pub fn lexer(&self) -> Option<&Lexer> {
        if let Reading::Lexer(lexer) = &self.reading { Some(lexer) } else { None }
    }

    pub fn leaves(&self) -> Vec<RuleId> {
        let Reading::Functions(skip, runs) = &self.reading else { return Vec::new() };
        runs.iter().map(|&(leaf, _)| leaf).chain([*skip]).collect()
    }
}
