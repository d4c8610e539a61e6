//! Verdicts, values, actions and trees are those of precedence climbing.

use fastrand::Rng;
use tmg_codegen::tools::{InterpretedParser, interpret};
use tmg_runtime::Error;

use super::{CASES, Engine, ValueFunction};
use crate::assert_interpreted;
use crate::model::operators::Table;
use crate::model::operators::reference::{Failure, Match, Outcome};
use crate::model::{blanks, mutated};

/// All that the reference says of an error: where a `none` level is chained, if that is the fault.
type Fault = Option<usize>;

fn expected(outcome: &Outcome) -> Result<&Match, Fault> {
    outcome.as_ref().map_err(|failure| match failure {
        Failure::Chained(at) => Some(*at),
        Failure::Plain | Failure::Committed | Failure::Twofold => None,
    })
}

fn evaluate(function: ValueFunction, input: &str) -> Result<(String, Vec<usize>), Error> {
    let mut actions = Vec::new();
    Ok((function(input, &mut actions)?, actions))
}

fn compare(table: &Table, engine: &Engine, input: &str, prefix: &Outcome, whole: &Outcome) {
    let context = |what: &str| format!("{what} of {} on {input:?}\n{table}", engine.name);
    let fault = |error: Error| {
        let is_chained = error.to_string().contains("cannot be chained");
        (is_chained && !matches!(prefix, Err(Failure::Twofold))).then(|| error.offset())
    };
    let (prefix, whole) = (expected(prefix), expected(whole));
    assert_eq!((engine.matches)(input), whole.is_ok(), "{}", context("the verdict"));

    let length = prefix.map(|found| found.span.end);
    assert_eq!((engine.prefix)(input).map_err(fault), length, "{}", context("the prefix"));

    for (what, function, outcome) in
        [("the value", engine.value, whole), ("the prefix's value", engine.with_rest, prefix)]
    {
        let value = outcome.map(|found| (found.value.clone(), found.actions.clone()));
        assert_eq!(evaluate(function, input).map_err(fault), value, "{}", context(what));
    }

    let tree = whole.map(|found| found.nodes.clone());
    assert_eq!((engine.tree)(input).map_err(fault), tree, "{}", context("the tree"));

    let Ok(tree) = tree else { return };
    assert_eq!((engine.recover)(input), (tree.clone(), 0), "{}", context("recovery"));
    // Only faulty input reaches the builder that recovers. The root and the junk surround `e`.
    let (nodes, errors) = (engine.then_junk)(&format!("{input}@#"));
    let inside = nodes.get(1..nodes.len() - 1);
    assert_eq!((inside, errors), (Some(&tree[..]), 1), "{}", context("recovery from junk"));
}

/// Every two tokens between names, which is where signs overlap; then expressions and near misses.
fn inputs(table: &Table, rng: &mut Rng) -> Vec<String> {
    let alphabet = table.alphabet();
    let mut inputs = vec![String::new()];
    for first in &alphabet {
        inputs.extend(alphabet.iter().map(|second| format!("y{first}{second}z")));
    }
    for depth in (1..=5).cycle().take(100) {
        let expression = table.expression(depth, rng);
        for tokens in [mutated(&expression, &alphabet, rng), expression] {
            // A few blanks also go to a table that must not skip them.
            let is_spaced = rng.usize(..16) < if table.skips_blanks { 12 } else { 1 };
            let mut gap = || if is_spaced { blanks(rng) } else { "" };
            inputs.push(tokens.iter().fold(gap().to_owned(), |text, token| text + token + gap()));
        }
    }
    inputs
}

#[test]
fn every_engine_agrees_with_the_reference() {
    // The inputs that are accepted, read in part, failed, stopped, and chained.
    let mut counts = [0_usize; 5];
    for case in CASES {
        let table = case.table();
        for input in inputs(&table, &mut case.rng()) {
            let prefix = table.prefix(&input);
            let whole = prefix.clone().and_then(|found| {
                let is_whole = table.skip(&input, found.span.end) == input.len();
                is_whole.then_some(found).ok_or(Failure::Plain)
            });
            for engine in case.engines {
                compare(&table, engine, &input, &prefix, &whole);
            }
            counts[match prefix {
                Ok(_) if whole.is_ok() => 0,
                Ok(_) => 1,
                Err(Failure::Plain) => 2,
                Err(Failure::Committed | Failure::Twofold) => 3,
                Err(Failure::Chained(_)) => 4,
            }] += 1;
        }
    }
    let all: usize = counts.iter().sum();
    let enough = [all / 5, all / 5, all / 100, all / 100, all / 200];
    assert!(counts.iter().zip(enough).all(|(&count, enough)| count > enough), "{counts:?}");
}

#[test]
fn the_interpreter_agrees_with_generated_code() {
    for case in CASES {
        let table = case.table();
        let compare = |parser: &InterpretedParser<'_>| {
            for input in inputs(&table, &mut case.rng()) {
                assert_interpreted(parser, &input, (case.engines[0].tree)(&input), &table);
            }
        };
        interpret(&table.to_string(), compare).unwrap();
    }
}
