//! The code of a deterministic automaton: one table, and entry points into the runtime.

use proc_macro2::TokenStream;
use quote::quote;
use tmg_tables::pushdown;

use super::{Pda, PdaTable};
use crate::base::collections::IntoVec;
use crate::emit::tables::{borrowed, narrow, with_classes};
use crate::emit::{Data, Module, data, stream};
use crate::kinds::kind::Job;
use crate::syntax::ast::Block;

pub fn module<'j>(automaton: &Pda, table: &PdaTable, job: &Job<'j>) -> Module<'j> {
    let run = quote!(__tmg::pushdown::PushdownRun::new(&__tmg::PUSHDOWN));
    let mut module = job.module();
    let automaton = with_pushdown(automaton, table, |automaton| automaton.to_rust());
    module.private =
        quote!(pub(super) static PUSHDOWN: pushdown::PushdownAutomaton<'_> = #automaton;);
    module.public = stream::stream(&quote!(pushdown::PushdownRun), &run);
    module.add_entry_points(&|_| None, &|context, call| context.recognition_on_table(call, &run));
    module
}

/// A stand-in for the `Stream` of a block that has errors.
pub fn stubs(_block: &Block) -> TokenStream {
    stream::stub(&quote!(pushdown::PushdownRun))
}

/// Runs `work` on the automaton as the runtime reads it.
pub fn with_pushdown<T>(
    automaton: &Pda,
    table: &PdaTable,
    work: impl FnOnce(&pushdown::PushdownAutomaton<'_>) -> T,
) -> T {
    let or_none = |index: Option<usize>| index.map_or(pushdown::NONE, |index| index as u32);
    let pairs = table.pairs.iter().map(|pair| pushdown::Pair {
        spontaneous: or_none(pair.spontaneous),
        row: (pair.row * table.partition.len()) as u32,
        accepts: pair.accepts,
    });
    let reads = table.rows.items().concat().into_iter().map(or_none);
    let mut all_pushed = table.moves.iter().map(|one_move| narrow(&one_move.pushed)).into_vec();
    let mut moves = Vec::new();
    for (index, pushed) in all_pushed.iter_mut().enumerate() {
        // The runtime pushes the symbols in turn, so the new top comes last.
        pushed.reverse();
        let name = table.moves[index].input.as_ref().map_or("", |(_, name)| name);
        moves.push((table.moves[index].to as u32, &pushed[..], name));
    }
    with_classes(automaton.alphabet, &table.partition, |classes| {
        work(&pushdown::PushdownAutomaton {
            classes,
            states: &borrowed(&automaton.states),
            symbols: &borrowed(&automaton.symbols),
            pairs: &pairs.into_vec(),
            reads: &reads.into_vec(),
            moves: &moves,
        })
    })
}

data! {
    struct pushdown::PushdownAutomaton<'_> { classes, states, symbols, pairs, reads, moves };
    struct pushdown::Pair { spontaneous, row, accepts };
}
