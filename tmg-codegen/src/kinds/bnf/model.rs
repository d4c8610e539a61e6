//! `bnf` blocks as the driver sees them.

use super::{Cfg, Conflict, block, emit, syntax};
use crate::check::Expander;
use crate::check::clause::Instance;
use crate::emit::{Call, Module};
use crate::kinds::grammar::{self, OrderedRules};
use crate::kinds::kind::{Job, Kind, Model};

pub const KIND: Kind = Kind {
    dialect: syntax::DIALECT,
    model,
    calls: &[Call::Recognize, Call::Matches, Call::Tree, Call::IsAmbiguous, Call::Profile],
    ..grammar::KIND
};

/// A context-free grammar, and how it runs.
pub struct Bnf {
    pub cfg: Cfg,
    /// Why it needs Earley's algorithm. With no conflict it is LL(1): the rules of its block have
    /// been rewritten for ordered choice, and run as those of a `grammar` do.
    pub conflict: Option<Conflict>,
}

fn model(expander: &mut Expander<'_, '_>, index: usize) -> Option<Box<dyn Model>> {
    let bnf = block::read(expander.blocks, index, &mut expander.grammar, expander.diagnostics)?;
    Some(Box::new(bnf))
}

impl Model for Bnf {
    /// In an LL(1) block it takes over only the rules that no entry leads to. Those have not been
    /// tested or rewritten, so the shared checks might refuse them.
    fn takes_over(&self, instance: &Instance) -> bool {
        self.conflict.is_some() || instance.is_run_by_machine
    }

    fn emit<'j>(&self, job: &Job<'j>) -> Module<'j> {
        if self.conflict.is_some() { emit::module(&self.cfg, job) } else { OrderedRules.emit(job) }
    }
}
