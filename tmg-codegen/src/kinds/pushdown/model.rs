//! `pushdown` blocks as the driver sees them.

use super::{Pda, PdaTable, block, emit, syntax};
use crate::check::Expander;
use crate::check::clause::Instance;
use crate::emit::{Call, Module};
use crate::kinds::bnf::Bnf;
use crate::kinds::grammar;
use crate::kinds::kind::{Job, Kind, Model};

pub const KIND: Kind = Kind {
    dialect: syntax::DIALECT,
    model,
    calls: &[Call::Recognize, Call::Matches, Call::Profile],
    stubs: emit::stubs,
    ..grammar::KIND
};

/// A pushdown automaton, and how it runs.
pub struct Pushdown {
    pub automaton: Pda,
    pub machine: PushdownMachine,
}

pub enum PushdownMachine {
    /// The automaton is deterministic.
    Table(PdaTable),
    /// It is not, so Earley's algorithm runs a grammar of its language.
    Earley(Bnf),
}

fn model(expander: &mut Expander<'_, '_>, index: usize) -> Option<Box<dyn Model>> {
    Some(Box::new(block::read(expander.blocks, index, expander.diagnostics)?))
}

impl Model for Pushdown {
    fn takes_over(&self, _instance: &Instance) -> bool {
        true
    }

    fn emit<'j>(&self, job: &Job<'j>) -> Module<'j> {
        match &self.machine {
            PushdownMachine::Table(table) => emit::module(&self.automaton, table, job),
            PushdownMachine::Earley(grammar) => grammar.emit(job),
        }
    }
}
