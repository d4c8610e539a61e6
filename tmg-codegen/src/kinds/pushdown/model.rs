//! `pushdown` blocks as the driver sees them.

use super::{Automaton, Table, block, emit, syntax};
use crate::check::Expander;
use crate::check::clause::Instance;
use crate::emit::{Call, Module};
use crate::kinds::bnf::Bnf;
use crate::kinds::grammar;
#[cfg(feature = "tools")]
use crate::kinds::kind::tools::{Interpretation, Request, Row};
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
    pub automaton: Automaton,
    pub machine: Machine,
}

pub enum Machine {
    /// It is deterministic.
    Table(Table),
    /// It is not, so Earley's algorithm runs a grammar of its language.
    Earley(Bnf),
}

fn model(expander: &mut Expander<'_, '_>, index: usize) -> Option<Box<dyn Model>> {
    Some(Box::new(block::of_block(expander.blocks, index, expander.diagnostics)?))
}

impl Model for Pushdown {
    fn takes_over(&self, _instance: &Instance) -> bool {
        true
    }

    fn emit<'j>(&self, job: &Job<'j>) -> Module<'j> {
        match &self.machine {
            Machine::Table(table) => emit::module(&self.automaton, table, job),
            Machine::Earley(grammar) => grammar.emit(job),
        }
    }

    #[cfg(feature = "tools")]
    fn explain(&self, job: &Job<'_>) -> Vec<Row> {
        if let Machine::Earley(grammar) = &self.machine {
            return grammar.explain(job);
        }
        let machine = format!(
            "a deterministic table for {} states and {} stack symbols",
            self.automaton.states.len(),
            self.automaton.symbols.len()
        );
        vec![("machine", machine), ("bound", "linear".into())]
    }

    #[cfg(feature = "tools")]
    fn interpret(&self, job: &Job<'_>, request: &mut Request<'_>) {
        use tmg_runtime::__private::Way;

        match &self.machine {
            Machine::Table(table) => emit::with_pushdown(&self.automaton, table, |table| {
                (request.work)(Interpretation::on_tables(
                    job,
                    Way::Pushdown(table),
                    &["word".into()],
                ));
            }),
            Machine::Earley(grammar) => grammar.interpret(job, request),
        }
    }
}
