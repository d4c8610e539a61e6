//! The tables of `terms`, `bnf` and `pushdown` blocks, as the runtime's types.

use tmg_tables::{earley, pushdown, terms};

use super::borrowed;
use super::classes::with_classes;
use crate::kinds::bnf::{Cfg, Tables};
use crate::kinds::pushdown::{Automaton, Table};
use crate::kinds::terms::Signature;
use crate::syntax::ast::Block;

pub fn with_signature<T>(
    block: &Block,
    signature: &Signature,
    work: impl FnOnce(&terms::Signature<'_>) -> T,
) -> T {
    let (alphabet, names) = (block.alphabet.into(), &borrowed(&signature.names));
    let Some(own) = signature.lexer() else {
        return work(&terms::Signature { alphabet, names, lexer: None });
    };
    with_classes(block.alphabet, &own.partition, |classes| {
        let bytes = own.bytes().map(|known| terms::Arities::new(&known));
        let lexer =
            terms::TermsLexer { classes, steps: &own.steps, lookahead: own.lookahead(), bytes };
        work(&terms::Signature { alphabet, names, lexer: Some(&lexer) })
    })
}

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
            nonterminals: &nonterminals.collect::<Vec<earley::Nonterminal<'_>>>(),
            letters: &letters.collect::<Vec<(&str, u32)>>(),
            names: &borrowed(&cfg.names),
            work: block.attributes.work.unwrap_or(earley::DEFAULT_WORK),
        })
    })
}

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
        .map(|own| own.pushed.iter().rev().map(|&symbol| symbol as u32).collect());
    let pushed: Vec<Vec<u32>> = pushed.collect();
    let moves = table.moves.iter().zip(&pushed).map(|(own, pushed)| {
        (own.to as u32, &pushed[..], own.input.as_ref().map_or("", |(_, name)| name))
    });
    with_classes(automaton.alphabet, &table.partition, |classes| {
        work(&pushdown::PushdownAutomaton {
            classes,
            states: &borrowed(&automaton.states),
            symbols: &borrowed(&automaton.symbols),
            pairs: &pairs.collect::<Vec<pushdown::Pair>>(),
            reads: &table.rows.iter().flatten().copied().map(index).collect::<Vec<u32>>(),
            moves: &moves.collect::<Vec<(u32, &[u32], &str)>>(),
        })
    })
}
