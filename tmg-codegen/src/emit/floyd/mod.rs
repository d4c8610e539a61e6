//! The automaton of a `floyd` block: its tables, its lexer, and the ways into it.

mod lexer;
mod programs;
mod tables;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Generics;
use super::bodies::{Entry, Machine};
use super::recognizer::Recognizer;
use crate::passes::plan::FloydPlan;
use crate::syntax::ast::Block;
use crate::tables::{Nodes, with_automaton, with_goal};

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

pub fn entries(plan: &FloydPlan<'_>) -> Vec<Entry> {
    let entries = plan.entries.iter().enumerate().map(|(index, entry)| Entry {
        value: entry.has_value.then(|| value_name(index)),
        machine: Machine::Floyd { whole: recognizer_name(index), start: start_name(index) },
    });
    entries.collect()
}

/// What goes into the private module of the recognizer.
pub fn items(
    block: &Block,
    plan: &FloydPlan<'_>,
    recognizer: &Recognizer,
    nodes: &Nodes<'_>,
    generics: &Generics,
) -> TokenStream {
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
