//! `floyd` blocks as the driver sees them.

use super::block::{self, Floyd};
use super::{emit, syntax};
use crate::base::diagnostic::Diagnostics;
use crate::check::Checked;
use crate::emit::{Call, Module};
use crate::kinds::grammar;
use crate::kinds::kind::{Job, Kind, Model};

pub const KIND: Kind = Kind {
    dialect: syntax::DIALECT,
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

/// The model of a `floyd` block. The automaton needs the types of the rules, which the shared
/// checks find, so the model is empty until [`Model::check`] has run.
pub struct FloydModel(Option<Floyd>);

impl FloydModel {
    pub fn floyd(&self) -> &Floyd {
        self.0.as_ref().expect("a block with a `pub` rule and no error has an automaton")
    }
}

impl Model for FloydModel {
    fn check(&mut self, checked: &Checked<'_>, block: usize, diagnostics: &mut Diagnostics) {
        self.0 = block::read(checked, block, diagnostics);
    }

    fn emit<'j>(&self, job: &Job<'j>) -> Module<'j> {
        emit::module(self.floyd(), job)
    }
}
