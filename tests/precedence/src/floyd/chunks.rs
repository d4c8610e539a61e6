//! Wherever the input is cut, the result is that of one run from left to right.

use fastrand::Rng;
use tmg_runtime::Error;

use super::text::Text;
use super::{CASES, Case, Chunks};
use crate::model::floyd::bnf::Bnf;
use crate::model::mutated;

/// Every single cut, and some sets of several.
fn schedules(length: usize, rng: &mut Rng) -> Vec<Chunks> {
    let mut all: Vec<Vec<usize>> = (1..length).map(|cut| vec![cut]).collect();
    for count in (2..=6).chain(2..=6).filter(|&count| count < length) {
        let mut cuts = rng.choose_multiple(1..length, count);
        cuts.sort_unstable();
        all.push(cuts);
    }
    all.into_iter().map(|cuts| Chunks { cuts, lead: rng.usize(1..=2) }).collect()
}

fn described<T>(result: Result<T, Error>) -> Result<T, String> {
    result.map_err(|error| error.to_string())
}

/// Tells whether the input is accepted, and in how many ways it was cut.
fn compare(case: &Case, input: &str, rng: &mut Rng) -> (bool, usize) {
    let engine = &case.engine;
    let (verdict, tree) = (described((engine.recognize)(input)), described((engine.tree)(input)));
    let schedules = schedules(input.len(), rng);
    for chunks in &schedules {
        let context = |what: &str| format!("{what} of {input:?} in {chunks:?}, {case}");
        let found = described((engine.recognize_on)(input, chunks));
        assert_eq!(found, verdict, "{}", context("the verdict"));
        assert_eq!(described((engine.tree_on)(input, chunks)), tree, "{}", context("the tree"));
    }
    (verdict.is_ok(), schedules.len())
}

#[test]
fn chunks_give_what_one_run_gives() {
    let (mut accepted, mut rejected) = (0, 0);
    for case in CASES {
        let (grammar, rng) = (case.grammar(), &mut case.rng());
        let bnf = Bnf::new(&grammar);
        for size in [6, 12, 24, 60] {
            let sentence = bnf.long_sentence(size, rng);
            let one_fault = mutated(&sentence, &grammar.terminals, rng);
            // A later chunk may find its fault first, and must not win.
            let two_faults = mutated(&one_fault, &grammar.terminals, rng);
            for tokens in [sentence, if rng.bool() { one_fault } else { two_faults }] {
                let text =
                    if rng.bool() { Text::compact(&tokens) } else { Text::spaced(&tokens, rng) };
                let (is_accepted, runs) = compare(case, &text.string, rng);
                *if is_accepted { &mut accepted } else { &mut rejected } += runs;
            }
        }
    }
    let enough = 40 * CASES.len();
    assert!(accepted > enough && rejected > enough, "{accepted} accepted, {rejected} rejected");
}
