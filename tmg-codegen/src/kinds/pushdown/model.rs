//! `pushdown` blocks as the driver sees them.

#[cfg(feature = "tools")]
use super::tools;
use super::{Pda, PdaTable, block, emit, syntax};
use crate::check::Expander;
use crate::check::clause::Instance;
use crate::emit::{Call, Module};
use crate::kinds::bnf::Bnf;
use crate::kinds::grammar;
#[cfg(feature = "tools")]
use crate::kinds::kind::tools::{Request, Row};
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

    #[cfg(feature = "tools")]
    fn explain(&self, job: &Job<'_>) -> Vec<Row> {
        match &self.machine {
            PushdownMachine::Table(_) => tools::explain(&self.automaton),
            PushdownMachine::Earley(grammar) => grammar.explain(job),
        }
    }

    #[cfg(feature = "tools")]
    fn interpret(&self, job: &Job<'_>, request: &mut Request<'_>) {
        match &self.machine {
            PushdownMachine::Table(table) => tools::interpret(&self.automaton, table, job, request),
            PushdownMachine::Earley(grammar) => grammar.interpret(job, request),
        }
    }
}
