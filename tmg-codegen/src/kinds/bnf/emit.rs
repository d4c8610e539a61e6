//! The code of a grammar that Earley's algorithm runs: one table, and entry points into the runtime.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};
use tmg_tables::earley;

use super::Cfg;
use super::earley::Tables;
use crate::base::collections::IntoVec;
use crate::emit::tables::{borrowed, classes, index, indices, number, slice, texts, with_classes};
use crate::emit::{Call, Module};
use crate::kinds::kind::Job;
use crate::syntax::ast::Block;

pub fn module<'j>(cfg: &Cfg, job: &Job<'j>) -> Module<'j> {
    let tables = Tables::new(cfg);
    let mut module = job.module();
    module.private = with_earley(job.block, cfg, &tables, |grammar| table(job.block, grammar));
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
    tables: &Tables,
    work: impl FnOnce(&earley::EarleyGrammar<'_>) -> T,
) -> T {
    let nonterminals =
        cfg.nonterminals.iter().zip(&tables.alternatives).map(|(own, (alternatives, empty))| {
            earley::Nonterminal {
                rule: own.rule as u32,
                is_node: own.is_node,
                alternatives,
                empty: *empty,
            }
        });
    let letters = tables.letters.iter().map(|letter| (letter.name.as_str(), letter.place as u32));
    with_classes(cfg.alphabet, &tables.partition, |classes| {
        work(&earley::EarleyGrammar {
            classes,
            dots: &tables.dots,
            lookaheads: &tables.lookaheads,
            nonterminals: &nonterminals.into_vec(),
            letters: &letters.into_vec(),
            names: &borrowed(&cfg.names),
            work: block.attributes.work.unwrap_or(earley::DEFAULT_WORK),
        })
    })
}

fn table(block: &Block, grammar: &earley::EarleyGrammar<'_>) -> TokenStream {
    let dots = slice(grammar.dots, |&earley::Dot(next, lookahead)| {
        let (variant, own) = match next {
            earley::Next::Letter(own) => (quote!(Letter), own),
            earley::Next::Call(own) => (quote!(Call), own),
            earley::Next::Tail(own) => (quote!(Tail), own),
            earley::Next::End(own) => (quote!(End), own),
        };
        let (own, lookahead) = (index(own), index(lookahead));
        quote!(Dot(Next::#variant(#own), #lookahead))
    });
    let lookaheads = slice(grammar.lookaheads, |&bits| {
        let groups: Vec<String> =
            (0..4).rev().map(|group| format!("{:04x}", bits >> (16 * group) & 0xFFFF)).into_vec();
        format!("0x{}", groups.join("_"))
            .parse::<Literal>()
            .expect("these are hexadecimal digits")
            .into_token_stream()
    });
    let nonterminals = slice(
        grammar.nonterminals,
        |&earley::Nonterminal { rule, is_node, alternatives, empty }| {
            let (rule, alternatives, empty) =
                (index(rule), indices(alternatives), empty.map(index));
            quote!(Nonterminal { rule: #rule, is_node: #is_node, alternatives: #alternatives, empty: [#(#empty),*] })
        },
    );
    let letters = slice(grammar.letters, |&(name, place)| {
        let place = index(place);
        quote!((#name, #place))
    });
    let (classes, names, work) =
        (classes(block, &grammar.classes), texts(grammar.names), number(grammar.work));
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
