//! The tables of `terms`, `bnf` and `pushdown` blocks, as constants.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};
use tmg_tables::{Classes, earley, pushdown, terms};

use super::recognizer::Recognizer;
use super::{alphabet, number};
use crate::kinds::terms::{Reading, Signature};
use crate::syntax::ast::Block;
use crate::tables::with_signature;

fn index(value: u32) -> TokenStream {
    if value == u32::MAX { quote!(NONE) } else { number(value as usize) }
}

fn slice<T>(items: &[T], item: impl FnMut(&T) -> TokenStream) -> TokenStream {
    let items = items.iter().map(item);
    quote!(&[#(#items),*])
}

fn indices(values: &[u32]) -> TokenStream {
    slice(values, |&value| index(value))
}

fn texts(names: &[&str]) -> TokenStream {
    slice(names, ToTokens::to_token_stream)
}

fn classes(block: &Block, Classes { count, narrow, wide, .. }: &Classes<'_>) -> TokenStream {
    let (alphabet, count, narrow) =
        (alphabet(block.alphabet), number(*count), slice(narrow, |&class| number(class.into())));
    let wide = slice(wide, |&(start, class)| {
        let (start, class) = (index(start), number(class.into()));
        quote!((#start, #class))
    });
    quote!(Classes { alphabet: #alphabet, count: #count, narrow: #narrow, wide: #wide })
}

/// `SIGNATURE`, and the function `count` that runs it.
pub fn signature(block: &Block, signature: &Signature, recognizer: &Recognizer) -> TokenStream {
    let (names, lexer) = with_signature(block, signature, |table| {
        (
            texts(table.names),
            table.lexer.map(|own| lexer(block, own, signature.lexer().and_then(|own| own.bytes()))),
        )
    });
    let (alphabet, lexer) =
        (alphabet(block.alphabet), lexer.map_or(quote!(None), |lexer| quote!(Some(&#lexer))));
    let count = match &signature.reading {
        Reading::Lexer(_) => quote!(terms::Count::by_lexer(&SIGNATURE, input, goal)),
        Reading::Functions(skip, runs) => {
            let runs = slice(runs, |&(leaf, arity)| {
                let (leaf, arity) = (recognizer.name(leaf), number(arity as usize));
                quote!((#leaf, #arity))
            });
            let skip = recognizer.name(*skip);
            quote!(terms::Count::by_recognizers(&SIGNATURE, LIMITS, #skip, #runs, input, goal))
        }
    };
    quote! {
        pub(super) static SIGNATURE: terms::Signature<'_> =
            terms::Signature { alphabet: #alphabet, names: #names, lexer: #lexer };
        #[inline]
        pub(super) fn count<M: Meter>(input: &[u8], goal: terms::TermsGoal) -> terms::Count<'static, M> { #count }
    }
}

fn lexer(
    block: &Block,
    lexer: &terms::TermsLexer<'_>,
    bytes: Option<Vec<(u8, u8)>>,
) -> TokenStream {
    let pair = |first: usize, second: u8| {
        let (first, second) = (number(first), number(second.into()));
        quote!((#first, #second))
    };
    let steps = slice(lexer.steps, |&step| {
        let (variant, fields) = match step {
            terms::Step::Go(row) => (quote!(Go), index(row)),
            terms::Step::Emit(arity, back) => {
                let fields = pair(arity as usize, back);
                return quote!(terms::Step::Emit #fields);
            }
            terms::Step::Skip(back) => (quote!(Skip), number(back.into())),
            terms::Step::Unknown => return quote!(terms::Step::Unknown),
        };
        quote!(terms::Step::#variant(#fields))
    });
    let bytes = bytes.map(|known| slice(&known, |&(byte, arity)| pair(byte.into(), arity)));
    let bytes = bytes.map_or(quote!(None), |known| quote!(Some(terms::Arities::new(#known))));
    let (classes, lookahead) = (classes(block, &lexer.classes), number(lexer.lookahead));
    quote!(terms::TermsLexer { classes: #classes, steps: #steps, lookahead: #lookahead, bytes: #bytes })
}

pub fn earley(block: &Block, grammar: &earley::EarleyGrammar<'_>) -> TokenStream {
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
            (0..4).rev().map(|group| format!("{:04x}", bits >> (16 * group) & 0xFFFF)).collect();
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

pub fn pushdown(block: &Block, automaton: &pushdown::PushdownAutomaton<'_>) -> TokenStream {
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
