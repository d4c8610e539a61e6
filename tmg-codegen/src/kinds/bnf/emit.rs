//! The code of a grammar that Earley's algorithm runs: one table, and entry points into the
//! runtime.

use quote::quote;
use tmg_tables::earley;

use super::Cfg;
use super::earley::EarleyTables;
use crate::base::collections::IntoVec;
use crate::emit::tables::{borrowed, number, with_classes};
use crate::emit::{Call, Data, Module, data};
use crate::kinds::kind::Job;
use crate::syntax::ast::Block;

pub fn module<'j>(cfg: &Cfg, job: &Job<'j>) -> Module<'j> {
    let tables = EarleyTables::new(cfg);
    let mut module = job.module();
    let grammar = with_earley(job.block, cfg, &tables, |grammar| grammar.to_rust());
    module.private = quote!(pub(super) static EARLEY: earley::EarleyGrammar<'_> = #grammar;);
    module.add_entry_points(&|_| None, &|context, call| {
        let dot = number(tables.starts[context.entry]);
        let start = quote!(__tmg::earley::EarleyStart(&__tmg::EARLEY, #dot));
        let bytes = context.bytes();
        match call {
            Call::Tree => quote!(#start.tree(input, __tmg::RULES)),
            Call::IsAmbiguous => quote!(#start.is_ambiguous(#bytes)),
            _ => context.recognition_on_table(call, &start),
        }
    });
    module
}

/// Runs `work` on the grammar as the runtime reads it.
pub fn with_earley<T>(
    block: &Block,
    cfg: &Cfg,
    tables: &EarleyTables,
    work: impl FnOnce(&earley::EarleyGrammar<'_>) -> T,
) -> T {
    let mut nonterminals = Vec::new();
    for (id, dots) in tables.first_dots.iter().enumerate() {
        nonterminals.push(earley::Nonterminal {
            rule: cfg.nonterminals[id].rule as u32,
            is_node: cfg.nonterminals[id].is_node,
            alternatives: &dots.all,
            empty: dots.empty,
        });
    }
    let letters =
        tables.letters.items().iter().map(|letter| (letter.name.as_str(), letter.place as u32));
    with_classes(cfg.alphabet, &tables.partition, |classes| {
        work(&earley::EarleyGrammar {
            classes,
            dots: &tables.dots,
            lookaheads: &tables.lookahead_words(),
            nonterminals: &nonterminals,
            letters: &letters.into_vec(),
            names: &borrowed(&cfg.names),
            work: block.attributes.work.unwrap_or(earley::DEFAULT_WORK),
        })
    })
}

data! {
    struct earley::EarleyGrammar<'_> { classes, dots, lookaheads, nonterminals, letters, names, work };
    struct earley::Dot(next, lookahead);
    enum earley::Next { Letter(letter), Call(callee), Tail(callee), End(nonterminal) };
    struct earley::Nonterminal<'_> { rule, is_node, alternatives, empty };
}
