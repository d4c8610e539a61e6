//! The automaton of a `floyd` block: its tables, its lexer, and the ways into it.

mod lexer;
mod programs;
mod tables;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::recognizer::Recognizer;
use super::table::Table;
use super::{Generics, api, number};
use crate::plan::FloydPlan;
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

pub fn entries(plan: &FloydPlan<'_>) -> Vec<api::Entry> {
    let entries = plan.entries.iter().enumerate().map(|(index, entry)| api::Entry {
        recognizer: recognizer_name(index),
        value: entry.has_value.then(|| value_name(index)),
        machine: api::Machine::Floyd { start: start_name(index) },
    });
    entries.collect()
}

/// What goes into the private module of the recognizer.
pub fn items(
    block: &Block,
    plan: &FloydPlan<'_>,
    recognizer: &Recognizer,
    table: &Table<'_>,
    generics: &Generics,
) -> TokenStream {
    let (automaton, lexer) =
        (tables::automaton(block, plan, table), lexer::language(plan, recognizer, generics));
    let (parameters, state) = generics.in_recognizer();
    let starts = plan.entries.iter().zip(&plan.floyd.network.goals).enumerate().map(|(index, (entry, &goal))| {
        let automaton = &plan.floyd.automaton;
        let classes = (0..automaton.classes.len()).filter(|&class| automaton.fits(Some(goal), class)).map(number);
        let [rule, variant, account] = [goal, entry.variant, entry.account].map(number);
        let (start, recognizer) = (start_name(index), recognizer_name(index));
        quote! {
            pub(super) const #start: floyd::Start<'static, Lexer> = floyd::Start {
                language: Lexer,
                goal: &floyd::Goal { rule: #rule, variant: #variant, account: #account, classes: &[#(#classes),*] },
            };
            #[inline]
            pub(super) fn #recognizer<#parameters>(run: &mut State<#state>, input: &[u8], _at: usize) -> Outcome {
                #start.recognize(run, input)
            }
        }
    });
    quote!(#automaton #lexer #(#starts)*)
}
