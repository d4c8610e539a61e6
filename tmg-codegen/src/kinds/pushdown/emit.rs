//! The code of a deterministic automaton: one table, and entry points into the runtime.

use proc_macro2::TokenStream;
use quote::quote;
use tmg_tables::pushdown;

use super::{Automaton, Table};
use crate::base::collections::IntoVec;
use crate::emit::tables::{borrowed, classes, index, indices, slice, texts, with_classes};
use crate::emit::{Module, stream};
use crate::kinds::kind::Job;
use crate::syntax::ast::Block;

pub fn module<'j>(automaton: &Automaton, table: &Table, job: &Job<'j>) -> Module<'j> {
    let run = quote!(__tmg::pushdown::PushdownRun::new(&__tmg::PUSHDOWN));
    let mut module = job.module();
    module.private = with_pushdown(automaton, table, |automaton| constant(job.block, automaton));
    module.public = stream::stream(&quote!(pushdown::PushdownRun), &run);
    module.add_entry_points(&|_| None, &|site, call| site.recognition_on_table(call, &run));
    module
}

pub fn stubs(_block: &Block) -> TokenStream {
    stream::stub(&quote!(pushdown::PushdownRun))
}

/// Runs `work` on the automaton as the runtime reads it.
pub fn with_pushdown<T>(
    automaton: &Automaton,
    table: &Table,
    work: impl FnOnce(&pushdown::PushdownAutomaton<'_>) -> T,
) -> T {
    let index = |own: Option<usize>| own.map_or(pushdown::NONE, |own| own as u32);
    let pairs = table.pairs.iter().map(|own| pushdown::Pair {
        spontaneous: index(own.spontaneous),
        row: (own.row * table.partition.len()) as u32,
        accepts: own.accepts,
    });
    let pushed = table
        .moves
        .iter()
        .map(|own| own.pushed.iter().rev().map(|&symbol| symbol as u32).into_vec());
    let pushed: Vec<Vec<u32>> = pushed.into_vec();
    let moves = table.moves.iter().zip(&pushed).map(|(own, pushed)| {
        (own.to as u32, &pushed[..], own.input.as_ref().map_or("", |(_, name)| name))
    });
    with_classes(automaton.alphabet, &table.partition, |classes| {
        work(&pushdown::PushdownAutomaton {
            classes,
            states: &borrowed(&automaton.states),
            symbols: &borrowed(&automaton.symbols),
            pairs: &pairs.into_vec(),
            reads: &table.rows.iter().flatten().copied().map(index).into_vec(),
            moves: &moves.into_vec(),
        })
    })
}

fn constant(block: &Block, automaton: &pushdown::PushdownAutomaton<'_>) -> TokenStream {
    let pairs = slice(automaton.pairs, |&pushdown::Pair { spontaneous, row, accepts }| {
        let (spontaneous, row) = (index(spontaneous), index(row));
        quote!(Pair { spontaneous: #spontaneous, row: #row, accepts: #accepts })
    });
    let moves = slice(automaton.moves, |&(to, pushed, name)| {
        let (to, pushed) = (index(to), indices(pushed));
        quote!((#to, #pushed, #name))
    });
    let (classes, reads) = (classes(block, &automaton.classes), indices(automaton.reads));
    let (states, symbols) = (texts(automaton.states), texts(automaton.symbols));
    quote! {
        pub(super) static PUSHDOWN: pushdown::PushdownAutomaton<'_> = {
            use support::pushdown::{NONE, Pair};
            pushdown::PushdownAutomaton { classes: #classes, states: #states, symbols: #symbols, pairs: #pairs, reads: #reads, moves: #moves }
        };
    }
}
