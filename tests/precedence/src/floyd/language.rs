//! Verdicts, errors, trees and actions are those of the context-free grammar.

use std::ops::Range;

use tmg_codegen::tools::{InterpretedParser, interpret};

use super::text::Text;
use super::{CASES, Case};
use crate::assert_interpreted;
use crate::model::floyd::Grammar;
use crate::model::floyd::bnf::Bnf;
use crate::model::floyd::chart::{Chart, Rejection};
use crate::model::floyd::derivation::{Derivation, Log};
use crate::model::mutated;

/// What the model says of a string of tokens.
enum Verdict {
    Rejected(Rejection),
    Unambiguous(Derivation),
    /// There are several derivations, and the order of the alternatives chooses this one.
    Ordered(Derivation),
    /// There are several, and any will do.
    Open,
}

fn judge(grammar: &Grammar, chart: &mut Chart<'_>, tokens: &[char]) -> Verdict {
    if let Err(rejection) = chart.read(tokens) {
        return Verdict::Rejected(rejection);
    }
    match chart.only_derivation() {
        Some(derivation) => Verdict::Unambiguous(derivation),
        None if grammar.is_plain() => Verdict::Ordered(chart.first_derivation()),
        None => Verdict::Open,
    }
}

fn check_rejected(case: &Case, text: &Text, rejection: &Rejection) {
    let (engine, input) = (&case.engine, text.string.as_str());
    assert!(!(engine.matches)(input), "{input:?} matches {case}");
    let errors = [
        ("recognize", (engine.recognize)(input).err()),
        ("tree", (engine.tree)(input).err()),
        ("the value function", (engine.value)(input, &mut Log::new()).err()),
    ];
    for (function, error) in errors {
        assert_eq!(
            error.as_ref().map(|error| (error.offset(), error.expected())),
            Some((text.offset(rejection.position), &rejection.expected[..])),
            "the error of {function} on {input:?}, {case}"
        );
    }
}

/// The tree and the actions of a sentence, with spans that count tokens.
fn run_accepted(case: &Case, text: &Text) -> Derivation {
    let (engine, input) = (&case.engine, text.string.as_str());
    assert!((engine.matches)(input), "{input:?} does not match {case}");
    let mut actions = Log::new();
    let nodes = (engine.recognize)(input)
        .and_then(|()| (engine.value)(input, &mut actions))
        .and_then(|()| (engine.tree)(input));
    let mut nodes = nodes.unwrap_or_else(|error| panic!("{error} on {input:?}, {case}"));

    let count_tokens = |span: &mut Range<usize>| {
        let tokens = text.tokens(span);
        *span = tokens.unwrap_or_else(|| panic!("{span:?} takes in blanks of {input:?}, {case}"));
    };
    nodes.iter_mut().for_each(|node| count_tokens(&mut node.span));
    actions.iter_mut().for_each(|(_, span)| count_tokens(span));
    Derivation { nodes, actions }
}

fn check(case: &Case, grammar: &Grammar, tokens: &[char], text: &Text, verdict: &Verdict) {
    let input = &text.string;
    match verdict {
        Verdict::Rejected(rejection) => check_rejected(case, text, rejection),
        Verdict::Unambiguous(expected) | Verdict::Ordered(expected) => {
            let found = run_accepted(case, text);
            assert_eq!(found.nodes, expected.nodes, "the tree of {input:?}, {case}");
            assert_eq!(found.actions, expected.actions, "the actions on {input:?}, {case}");
        }
        Verdict::Open => {
            let nodes = run_accepted(case, text).nodes;
            assert!(grammar.has_tree(tokens, &nodes), "{nodes:?} is no tree of {input:?}, {case}");
        }
    }
}

#[test]
fn every_block_agrees_with_its_grammar() {
    let (mut rejected, mut unambiguous, mut ordered, mut open) = (0, 0, 0, 0);
    for case in CASES {
        let (grammar, rng) = (case.grammar(), &mut case.rng());
        let bnf = Bnf::new(&grammar);
        let mut inputs = grammar.strings(if grammar.terminals.len() == 3 { 6 } else { 5 });
        for size in 1..=30 {
            let sentence = bnf.sentence(size, rng);
            inputs.extend([(); 3].map(|()| mutated(&sentence, &grammar.terminals, rng)));
            inputs.push(sentence);
        }

        let mut chart = Chart::new(&bnf);
        for tokens in inputs {
            let verdict = judge(&grammar, &mut chart, &tokens);
            check(case, &grammar, &tokens, &Text::compact(&tokens), &verdict);
            // Most strings go wrong long before their end, and blanks add little to those.
            if !matches!(&verdict, Verdict::Rejected(at) if at.position + 2 < tokens.len()) {
                check(case, &grammar, &tokens, &Text::spaced(&tokens, rng), &verdict);
            }
            *match verdict {
                Verdict::Rejected(_) => &mut rejected,
                Verdict::Unambiguous(_) => &mut unambiguous,
                Verdict::Ordered(_) => &mut ordered,
                Verdict::Open => &mut open,
            } += 1;
        }
    }
    let cases = CASES.len();
    assert!(
        rejected > 500 * cases && unambiguous > 15 * cases && ordered > cases / 2 && open > cases,
        "{rejected} rejected, {unambiguous} unambiguous, {ordered} ordered, {open} open"
    );
}

#[test]
fn the_interpreter_agrees_with_generated_code() {
    for case in CASES {
        let (grammar, rng) = (case.grammar(), &mut case.rng());
        let bnf = Bnf::new(&grammar);
        let compare = |parser: &InterpretedParser<'_>| {
            for size in 1..=30 {
                let sentence = bnf.sentence(size, rng);
                for tokens in [mutated(&sentence, &grammar.terminals, rng), sentence] {
                    let input = Text::spaced(&tokens, rng).string;
                    assert_interpreted(parser, &input, (case.engine.tree)(&input), case);
                }
            }
        };
        interpret(&grammar.to_string(), compare).unwrap();
    }
}
