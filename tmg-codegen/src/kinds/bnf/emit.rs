//! The code of a grammar that Earley's algorithm runs: one table, and entry points into the
//! runtime.

use proc_macro2::TokenStream;
use quote::quote;
use tmg_tables::earley;

use super::Cfg;
use super::earley::EarleyTables;
use crate::base::collections::IntoVec;
use crate::emit::tables::{borrowed, classes, index, indices, number, slice, texts, with_classes};
use crate::emit::{Call, Module};
use crate::kinds::kind::Job;
use crate::syntax::ast::Block;

pub fn module<'j>(cfg: &Cfg, job: &Job<'j>) -> Module<'j> {
    let tables = EarleyTables::new(cfg);
    let mut module = job.module();
    module.private = with_earley(job.block, cfg, &tables, |grammar| constant(job.block, grammar));
    module.add_entry_points(&|_| None, &|site, call| {
        let dot = number(tables.starts[site.entry]);
        let start = quote!(__tmg::earley::EarleyStart(&__tmg::EARLEY, #dot));
        let bytes = site.bytes();
        match call {
            Call::Tree => quote!(#start.tree(input, __tmg::RULES)),
            Call::IsAmbiguous => quote!(#start.is_ambiguous(#bytes)),
            _ => site.recognition_on_table(call, &start),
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

/// The static `EARLEY`.
fn constant(block: &Block, grammar: &earley::EarleyGrammar<'_>) -> TokenStream {
    let classes = classes(block, &grammar.classes);
    let dots = slice(grammar.dots, dot);
    let lookaheads = slice(grammar.lookaheads, hexadecimal);
    let nonterminals = slice(grammar.nonterminals, nonterminal);
    let letters = slice(grammar.letters, |&(name, place)| {
        let place = index(place);
        quote!((#name, #place))
    });
    let names = texts(grammar.names);
    let work = number(grammar.work);
    quote! {
        pub(super) static EARLEY: earley::EarleyGrammar<'_> = {
            #[allow(unused_imports)]
            use support::earley::{Dot, NONE, Next, Nonterminal};
            earley::EarleyGrammar {
                classes: #classes,
                dots: #dots,
                lookaheads: #lookaheads,
                nonterminals: #nonterminals,
                letters: #letters,
                names: #names,
                work: #work,
            }
        };
    }
}

fn dot(&earley::Dot(next, lookahead): &earley::Dot) -> TokenStream {
    let (variant, target) = match next {
        earley::Next::Letter(letter) => (quote!(Letter), index(letter)),
        earley::Next::Call(callee) => (quote!(Call), index(callee)),
        earley::Next::Tail(callee) => (quote!(Tail), index(callee)),
        earley::Next::End(nonterminal) => (quote!(End), index(nonterminal)),
    };
    let lookahead = index(lookahead);
    quote!(Dot(Next::#variant(#target), #lookahead))
}

/// A literal such as `0x0000_0000_0000_00ff`.
fn hexadecimal(bits: &u64) -> TokenStream {
    let mut literal = format!("0x{bits:016x}");
    for at in [14, 10, 6] {
        literal.insert(at, '_');
    }
    literal.parse().expect("these are hexadecimal digits")
}

fn nonterminal(nonterminal: &earley::Nonterminal<'_>) -> TokenStream {
    let rule = index(nonterminal.rule);
    let is_node = nonterminal.is_node;
    let alternatives = indices(nonterminal.alternatives);
    let first_empty = index(nonterminal.empty[0]);
    let second_empty = index(nonterminal.empty[1]);
    quote! {
        Nonterminal {
            rule: #rule,
            is_node: #is_node,
            alternatives: #alternatives,
            empty: [#first_empty, #second_empty],
        }
    }
}
