//! What a kind of block gives the driver, and what it gets in return.

#[cfg(feature = "tools")]
pub mod tools;

/// Without the command nothing inspects a model, so the kinds leave out their `tools.rs`.
#[cfg(not(feature = "tools"))]
mod tools {
    pub trait Inspect {}
    impl<M> Inspect for M {}
}

use std::any::Any;

use proc_macro2::TokenStream;

use crate::base::diagnostic::Diagnostics;
use crate::check::clause::Instance;
use crate::check::{Checked, ExpandSpecial, Expander};
use crate::emit::{Call, Functions, Module};
use crate::ir::Lowering;
use crate::passes::plan::{Planner, Survey};
use crate::passes::{Compiled, Options};
use crate::syntax::ast::Block;
use crate::syntax::dialect::Dialect;

/// A kind of block, such as `grammar` or `floyd`.
pub struct Kind {
    pub dialect: Dialect,
    /// Gives the meaning of the expressions that only this kind has.
    pub expand_special: ExpandSpecial,
    /// Makes the model of the block with this index, once all rules have been expanded. It gives `None`
    /// after a fault, and then the shared checks pass over the block.
    pub model: fn(&mut Expander<'_, '_>, usize) -> Option<Box<dyn Model>>,
    /// The functions that the module of each entry has, such as `matches` and `tree`.
    pub calls: &'static [Call],
    /// For a block with errors: stand-ins for its public items other than the entry points.
    pub stubs: fn(&Block) -> TokenStream,
}

/// What one block describes, in the terms of its kind: a schema, say, or an automaton.
pub trait Model: Any + tools::Inspect {
    /// Whether the model stands in for this instance of the block. The shared checks assume ordered
    /// choice, and would refuse things that the model allows, such as any left recursion. So the
    /// driver hides the body of such an instance from them.
    fn takes_over(&self, _instance: &Instance) -> bool {
        false
    }

    /// Does the work that can still find a fault, once the shared checks have found none.
    fn check(&mut self, _checked: &Checked<'_>, _block: usize, _diagnostics: &mut Diagnostics) {}

    /// What the block adds to the size of the generated code beside its rules, in expressions.
    fn extra_size(&self) -> usize {
        0
    }

    /// The code of the block. It is asked for only if the block has no error, and has an entry.
    fn emit<'j>(&self, job: &Job<'j>) -> Module<'j>;
}

/// One block to compile, with all that is known of the grammar around it.
pub struct Job<'j> {
    pub kind: &'static Kind,
    pub checked: &'j Checked<'j>,
    pub survey: &'j Survey,
    pub index: usize,
    pub block: &'j Block,
    pub options: Options,
}

impl<'j> Job<'j> {
    /// The block's module, with nothing in it yet.
    pub fn module(&self) -> Module<'j> {
        Module::new(self.block, self.kind.calls)
    }

    /// Starts lowering the block to the IR, from the entries that no machine runs. With
    /// `has_prefix`, each can also match just the start of an input.
    pub fn lowering(&self, has_prefix: bool) -> Lowering<'j, 'j> {
        Lowering::new(self.checked, self.index, has_prefix)
    }

    pub fn planner<'p>(&self, lowering: &'p mut Lowering<'j, 'j>) -> Planner<'p, 'j, 'j> {
        Planner::new(self.checked, self.survey, lowering)
    }

    pub fn functions<'f>(&self, compiled: &'f Compiled<'j>) -> Functions<'f, 'j> {
        Functions::new(self.checked, self.block, compiled)
    }
}
