//! The code of a `floyd` block: its tables, its lexer, the builder of its values, and its entries.

mod lexer;
mod programs;
mod tables;
mod values;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
pub use tables::{with_automaton, with_goal};

use super::block::Floyd;
use super::plan::{FloydPlan, compile};
use crate::emit::{Call, Data, EntryContext, Functions, Module};
use crate::kinds::kind::Job;
use crate::syntax::ast::Block;

/// The constant by which the runtime starts on the entry with this index.
fn start_name(entry: usize) -> Ident {
    format_ident!("START_{entry}")
}

/// The function that builds the value of that entry.
fn value_name(entry: usize) -> Ident {
    format_ident!("__tmg_value_of{entry}")
}

/// The function that recognizes it.
fn recognizer_name(entry: usize) -> Ident {
    format_ident!("whole{entry}")
}

pub fn module<'j>(floyd: &Floyd, job: &Job<'j>) -> Module<'j> {
    let (compiled, plan) = compile(floyd, job);
    let functions = job.functions(&compiled);
    let mut module = job.module();
    functions.add_to(&mut module);
    module.private.extend(private_items(job.block, &plan, &functions));
    if plan.has_values() {
        module.rust.extend(values::functions(&functions.builders(), &plan));
    }
    module.public = public_tables(&quote!(__tmg::AUTOMATON.tables));

    let handle = |context: &EntryContext<'_>| {
        let start = start_name(context.entry);
        context.handle(&recognizer_name(context.entry), &quote!(__tmg::#start))
    };
    let value = |context: &EntryContext<'_>| {
        let has_value = plan.entries[context.entry].has_value;
        has_value.then(|| context.value(&handle(context), &value_name(context.entry)))
    };
    module.add_entry_points(&value, &|context, call| {
        let handle = handle(context);
        match call {
            Call::Tree => quote!(#handle.derive(input, __tmg::RULES)),
            Call::ParRecognize => quote!(#handle.recognize_on(schedule)),
            Call::ParTree => quote!(#handle.derive_on(input, __tmg::RULES, schedule)),
            _ => context.recognition(call, &recognizer_name(context.entry), &handle),
        }
    });
    module
}

/// A stand-in for the `TABLES` of a block that has errors. It is left out if an entry has that
/// name.
pub fn stubs(block: &Block) -> TokenStream {
    if block.rules.iter().any(|rule| rule.is_entry() && rule.name.text == "TABLES") {
        return TokenStream::new();
    }
    public_tables(&quote! {
        __tmg::floyd::MoveTables { names: &[], matrix: &[], classes: 1, goto: &[], moves: &[] }
    })
}

fn public_tables(tables: &TokenStream) -> TokenStream {
    quote! {
        /// The precedence matrix, and the shift and flush tables.
        #[allow(dead_code)]
        pub static TABLES: __tmg::floyd::FloydTables<'static> = __tmg::floyd::FloydTables(#tables);
    }
}

/// What the block adds to the private module that holds its recognizer functions.
fn private_items(
    block: &Block,
    plan: &FloydPlan<'_>,
    functions: &Functions<'_, '_>,
) -> TokenStream {
    let Functions { recognizer, nodes, generics, .. } = functions;
    let mut items = with_automaton(block, plan, nodes, tables::automaton);
    items.extend(lexer::language(plan, recognizer, generics));
    let (parameters, state) = generics.in_recognizer();
    for entry in 0..plan.entries.len() {
        let goal = with_goal(plan, entry, |goal| goal.to_rust());
        let start = start_name(entry);
        let recognizer = recognizer_name(entry);
        items.extend(quote! {
            pub(super) const #start: floyd::FloydStart<'static, Lexer> = floyd::FloydStart {
                language: Lexer,
                goal: &#goal,
            };
            #[inline]
            pub(super) fn #recognizer<#parameters>(
                run: &mut State<#state>,
                input: &[u8],
                _at: usize,
            ) -> Outcome {
                #start.recognize(run, input)
            }
        });
    }
    items
}
