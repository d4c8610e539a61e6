//! A grammar with actions is refused exactly when it is ambiguous.

use super::{CASES, Case};
use crate::model::floyd::bnf::Bnf;
use crate::model::floyd::chart::Chart;

/// A sentence with two derivations, sought among the short ones and then this many others.
fn witness(case: &Case, samples: usize) -> Option<String> {
    let (grammar, mut rng) = (case.grammar(), case.rng());
    let bnf = Bnf::new(&grammar);
    let mut chart = Chart::new(&bnf);
    let longer = (2..30).cycle().take(samples).map(|size| bnf.sentence(size, &mut rng));
    let mut inputs = grammar.strings(5).into_iter().chain(longer);
    let found =
        inputs.find(|tokens| chart.read(tokens).is_ok() && chart.only_derivation().is_none());
    found.map(String::from_iter)
}

#[test]
fn a_grammar_that_keeps_its_actions_is_unambiguous() {
    for case in CASES.iter().filter(|case| case.grammar().has_actions) {
        assert_eq!(witness(case, 100), None, "two derivations in {case}");
    }
}

/// No search can prove a grammar unambiguous, but in ones so small a witness is never far.
#[test]
fn a_grammar_that_is_refused_for_its_actions_is_ambiguous() {
    for case in CASES.iter().filter(|case| case.was_refused) {
        assert!(witness(case, 20_000).is_some(), "no sentence has two derivations in {case}");
    }
}
