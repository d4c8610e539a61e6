//! `floyd` blocks as the driver sees them.

#[cfg(feature = "tools")]
use super::tools;
use super::{Floyd, emit};
use crate::base::diagnostic::Diagnostics;
use crate::check::Checked;
use crate::emit::{Call, Module};
use crate::kinds::grammar;
#[cfg(feature = "tools")]
use crate::kinds::kind::tools::{Request, Row};
use crate::kinds::kind::{Job, Kind, Model};
use crate::syntax::dialect::{Alternatives, Dialect, Sharing};

pub const KIND: Kind = Kind {
    dialect: Dialect {
        word: "floyd",
        alternatives: Alternatives::OrderedInTokens,
        sharing: Sharing::Tokens,
        ..Dialect::FULL
    },
    model: |_, _| Some(Box::new(FloydModel(None))),
    calls: &[
        Call::Recognize,
        Call::Matches,
        Call::Tree,
        Call::ParRecognize,
        Call::ParTree,
        Call::Profile,
    ],
    stubs: emit::stubs,
    ..grammar::KIND
};

/// The automaton needs the types of the rules, so it is built after the shared checks.
pub struct FloydModel(Option<Floyd>);

impl FloydModel {
    pub fn floyd(&self) -> &Floyd {
        self.0.as_ref().expect("a block with a `pub` rule and no error has an automaton")
    }
}

impl Model for FloydModel {
    fn check(&mut self, checked: &Checked<'_>, block: usize, diagnostics: &mut Diagnostics) {
        self.0 = super::build(checked, block, diagnostics);
    }

    fn emit<'j>(&self, job: &Job<'j>) -> Module<'j> {
        let mut module = job.module();
        emit::add_to(&mut module, self.floyd(), job);
        module
    }

    #[cfg(feature = "tools")]
    fn explain(&self, job: &Job<'_>) -> Vec<Row> {
        tools::explain(self.floyd(), job)
    }

    #[cfg(feature = "tools")]
    fn interpret(&self, job: &Job<'_>, request: &mut Request<'_>) {
        tools::interpret(self.floyd(), job, request);
    }
}
