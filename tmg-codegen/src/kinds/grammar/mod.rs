//! `grammar` blocks: rules with ordered choice, which become recognizer functions and builders. The
//! shared layers do all the work, and other kinds of block use this one for their ordered parts.

#[cfg(feature = "tools")]
pub mod tools;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::kind::{Job, Kind, Model};
use crate::check::unknown;
use crate::emit::{Call, EntryContext, Functions, Module, number};
use crate::passes::Compiled;
use crate::syntax::dialect::Dialect;

pub const KIND: Kind = Kind {
    dialect: Dialect::FULL,
    expand_special: |_, _, _| unknown(),
    model: |_, _| Some(Box::new(OrderedRules)),
    calls: &[
        Call::Recognize,
        Call::Matches,
        Call::Tree,
        Call::Prefix,
        Call::Recover,
        Call::Profile,
    ],
    stubs: |_| TokenStream::new(),
};

/// The model of a `grammar`. It is empty, since the checked rules say everything.
pub struct OrderedRules;

impl Model for OrderedRules {
    fn emit<'j>(&self, job: &Job<'j>) -> Module<'j> {
        let compiled = compile(job);
        let functions = job.functions(&compiled);
        let mut module = job.module();
        functions.add_to(&mut module);
        module.add_entry_points(
            &|context| EntryCode::new(&functions, context).value(),
            &|context, call| EntryCode::new(&functions, context).body(call),
        );
        module
    }
}

/// Lowers the rules of the block to the IR, plans their builders, and runs the passes.
pub fn compile<'j>(job: &Job<'j>) -> Compiled<'j> {
    let mut lowering = job.lowering(job.kind.calls.contains(&Call::Prefix));
    let plan = job.planner(&mut lowering).finish();
    Compiled::new(plan, lowering.program, &[], job.options)
}

/// Writes the entry points of a `pub` rule that has recognizer functions.
pub struct EntryCode<'e> {
    functions: &'e Functions<'e, 'e>,
    context: &'e EntryContext<'e>,
    /// The function that recognizes a whole input, and the runtime's handle on it.
    whole: Ident,
    handle: TokenStream,
}

impl<'e> EntryCode<'e> {
    pub fn new(functions: &'e Functions<'e, 'e>, context: &'e EntryContext<'e>) -> Self {
        let Compiled { optimized, as_written, .. } = functions.compiled;
        let whole = functions.recognizer.name(optimized.entries[context.entry].whole);
        let node = functions.nodes.node(as_written.entries[context.entry].whole);
        let handle = context.handle(&whole, &number(node as usize));
        Self { functions, context, whole, handle }
    }

    fn value(&self) -> Option<TokenStream> {
        let (_, builder) = self.functions.compiled.plan.entries[self.context.entry];
        Some(self.context.value(&self.handle, &self.functions.builder_name(builder?)))
    }

    pub fn body(&self, call: Call) -> TokenStream {
        let Self { functions, context, whole, handle } = self;
        let Compiled { optimized, as_written, plan, .. } = functions.compiled;
        let tree = functions.builder_name(plan.entries[context.entry].0);
        match call {
            Call::Tree => quote!(#handle.tree(input, __tmg::RULES, super::__tmg_tree::#tree)),
            Call::Recover => {
                let root = number(context.rule);
                quote!(#handle.recover(input, __tmg::RULES, #root, super::__tmg_tree::#tree))
            }
            Call::Prefix => {
                let prefix = functions.recognizer.name(optimized.entries[context.entry].prefix);
                let node =
                    number(functions.nodes.node(as_written.entries[context.entry].prefix) as usize);
                let arguments = context.run_arguments();
                quote!(__tmg::GRAMMAR.prefix(__tmg::#prefix, #node, #arguments))
            }
            // Ordered choice leaves an input one derivation at most.
            Call::IsAmbiguous => quote!(recognize(input).map(|()| false)),
            _ => context.recognition(call, whole, handle),
        }
    }
}
