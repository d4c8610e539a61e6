//! `terms` blocks as the driver sees them.

use super::constructors::{self, Constructor};
use super::{emit, syntax};
use crate::check::{Expander, Nullable};
use crate::emit::{Call, Module};
use crate::kinds::kind::{Job, Kind, Model};

pub const KIND: Kind = Kind {
    dialect: syntax::DIALECT,
    expand_special: constructors::expand,
    model,
    calls: &[
        Call::Recognize,
        Call::Matches,
        Call::Tree,
        Call::Prefix,
        Call::Recover,
        Call::ParRecognize,
        Call::Profile,
    ],
    stubs: emit::stubs,
};

/// The model of a `terms` block.
pub struct Signature {
    /// The constructors, in the order that they are tried.
    pub constructors: Vec<Constructor>,
}

fn model(expander: &mut Expander<'_, '_>, block: usize) -> Option<Box<dyn Model>> {
    // After a fault in the signature, the tokens of the block can still be checked.
    let constructors = constructors::read(expander, block).unwrap_or_default();
    let nullable = Nullable::new(&expander.grammar);
    let mut is_sound = true;
    for Constructor { clause, .. } in &constructors {
        if nullable.clause(clause) {
            let error =
                expander.diagnostics.error(clause.loc, "this constructor can match nothing");
            error.help("make it read something");
            is_sound = false;
        }
    }
    if is_sound { Some(Box::new(Signature { constructors })) } else { None }
}

impl Model for Signature {
    fn emit<'j>(&self, job: &Job<'j>) -> Module<'j> {
        emit::module(&self.constructors, job)
    }
}
