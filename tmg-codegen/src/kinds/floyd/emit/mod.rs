//! The automaton of a `floyd` block: its tables, its lexer, and the ways into it.

mod lexer;
mod programs;
mod tables;
mod values;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Floyd;
use super::plan::{FloydPlan, compile};
use super::tables::{with_automaton, with_goal};
use crate::emit::{Call, EntrySite, Functions, Module};
use crate::kinds::kind::Job;
use crate::syntax::ast::Block;

/// The constant that holds the block and the entry of this index.
pub fn start_name(entry: usize) -> Ident {
    format_ident!("START_{entry}")
}

pub fn value_name(entry: usize) -> Ident {
    format_ident!("__tmg_value_of{entry}")
}

fn recognizer_name(entry: usize) -> Ident {
    format_ident!("whole{entry}")
}

/// Writes the whole block into its `module`.
pub fn add_to(module: &mut Module<'_>, floyd: &Floyd, job: &Job<'_>) {
    let (compiled, plan) = compile(floyd, job);
    let functions = job.functions(&compiled);
    functions.add_to(module);
    module.private.extend(items(job.block, &plan, &functions));
    if plan.has_values() {
        module.rust.extend(values::functions(&functions.builders(), &plan));
    }
    module.public = public_tables(&quote!(__tmg::AUTOMATON.tables));

    let handle = |site: &EntrySite<'_>| {
        let start = start_name(site.entry);
        site.handle(&recognizer_name(site.entry), &quote!(__tmg::#start))
    };
    let value = |site: &EntrySite<'_>| {
        let has_value = plan.entries[site.entry].has_value;
        has_value.then(|| site.value(&handle(site), &value_name(site.entry)))
    };
    module.add_entry_points(&value, &|site, call| {
        let handle = handle(site);
        match call {
            Call::Tree => quote!(#handle.derive(input, __tmg::RULES)),
            Call::ParRecognize => quote!(#handle.recognize_on(schedule)),
            Call::ParTree => quote!(#handle.derive_on(input, __tmg::RULES, schedule)),
            _ => site.recognition(call, &recognizer_name(site.entry), &handle),
        }
    });
}

/// The `TABLES` of a block that has errors, unless one of those is that a rule has this name.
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

/// What goes into the private module of the recognizer.
fn items(block: &Block, plan: &FloydPlan<'_>, functions: &Functions<'_, '_>) -> TokenStream {
    let Functions { recognizer, nodes, generics, .. } = functions;
    let (automaton, lexer) = (
        with_automaton(block, plan, nodes, tables::automaton),
        lexer::language(plan, recognizer, generics),
    );
    let (parameters, state) = generics.in_recognizer();
    let starts = (0..plan.entries.len()).map(|index| {
 let goal = with_goal(plan, index, tables::goal);
let (start, recognizer) = (start_name(index), recognizer_name(index));
        quote! {
            pub(super) const #start: floyd::FloydStart<'static, Lexer> = floyd::FloydStart {
                language: Lexer,
                goal: &#goal,
            };
            #[inline]
            pub(super) fn #recognizer<#parameters>(run: &mut State<#state>, input: &[u8], _at: usize) -> Outcome {
                #start.recognize(run, input)
            }
        }
    });
    quote!(#automaton #lexer #(#starts)*)
}
