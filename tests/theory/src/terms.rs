//! The rank counter, in all its forms, accepts the terms of the definition.

use fastrand::Rng;
use tmg_codegen::convert::{Form, Language};
use tmg_codegen::tools::interpret;
use tmg_runtime::__private::Cuts;
use tmg_runtime::Error;

use crate::model::schema::Node;
use crate::model::terms::Signature;
use crate::{Streamed, assert_language, interpreted, nodes, said, streamed, strings};

struct Case {
    recognize: fn(&str) -> Result<(), Error>,
    in_chunks: fn(&str, &Cuts) -> Result<(), Error>,
    prefix: fn(&str) -> Result<usize, Error>,
    rank: fn(&str) -> Result<i64, Error>,
    tree: fn(&str) -> Result<Vec<Node>, Error>,
    stream: Streamed,
}

macro_rules! case {
    ($module:ident $(, $stream:ident)?) => {
        Case {
            recognize: $module::g::term::recognize,
            in_chunks: $module::g::term::recognize_on,
            prefix: $module::g::term::prefix,
            rank: $module::g::rank,
            tree: |input| Ok(nodes(&$module::g::term::tree(input)?)),
            stream: streamed!($module $(, $stream)?),
        }
    };
}

mod generated {
    use super::{Case, nodes, streamed};
    include!(concat!(env!("OUT_DIR"), "/terms.rs"));
}

/// Gives the verdict.
fn check(case: &Case, signature: &Signature, input: &str) -> Result<(), String> {
    let (verdict, context) = (said((case.recognize)(input)), || format!("{input:?}\n{signature}"));
    match (signature.whole(input), (case.tree)(input)) {
        (Ok(spans), Ok(nodes)) => assert!(
            verdict.is_ok()
                && nodes
                    .iter()
                    .filter(|node| node.0 == "term")
                    .map(|node| (node.1, node.2))
                    .eq(spans),
            "{}",
            context()
        ),
        (Err((cause, at)), Err(error)) => assert!(
            error.offset() == at && error.to_string().contains(cause) && verdict.is_err(),
            "{error}: {}",
            context()
        ),
        pair => panic!("{pair:?}: {}", context()),
    }
    assert_eq!((case.rank)(input).ok(), signature.rank(input), "{}", context());
    assert_eq!(
        (case.prefix)(input).ok(),
        signature.term(input, 0, &mut Vec::new()).ok(),
        "{}",
        context()
    );
    verdict
}

/// With a cut at every byte, and a second one after it.
fn check_cuts(case: &Case, input: &str, verdict: &Result<(), String>) {
    for cut in 0..=input.len() {
        let (second, bytes) = ((cut + 1 + cut * 7 % 300).min(input.len()), input.as_bytes());
        assert_eq!(
            &said((case.in_chunks)(input, &Cuts::new(&[cut, second], cut % 3))),
            verdict,
            "{input:?} at {cut}"
        );
        if let Some(stream) = case.stream {
            assert_eq!(
                &said(stream(&[&bytes[..cut], &bytes[cut..second], &bytes[second..]])),
                verdict,
                "{input:?} at {cut}"
            );
        }
    }
}

#[test]
fn every_form_agrees_with_the_definition_on_short_strings() {
    let inputs = [strings("abcé ", 3), strings("abc", 5)].concat();
    for (seed, case) in generated::CASES {
        let signature = Signature::random(*seed);
        let all = |parser: &tmg_codegen::tools::InterpretedParser<'_>| {
            for input in &inputs {
                check_cuts(case, input, &check(case, &signature, input));
                assert_eq!(
                    interpreted(parser, input),
                    said((case.tree)(input)).map(Some),
                    "{input:?}\n{signature}"
                );
            }
        };
        interpret(&signature.to_string(), all).unwrap();
    }
}

/// These are long enough for the vectors.
#[test]
fn every_form_agrees_on_long_strings() {
    let mut accepted = 0;
    for (seed, case) in generated::CASES {
        let (signature, mut rng, mut input) =
            (Signature::random(*seed), Rng::with_seed(*seed), String::new());
        for turn in 0..1_500 {
            let longer = input.clone() + rng.choice(["a", "b", "c", "é", " ", "ab"]).unwrap();
            let (before, after) =
                ((case.rank)(&input).unwrap(), (case.rank)(&longer).unwrap_or(-1));
            if input.len() < 900
                && before > 0
                && if turn < 1_000 {
                    (1..12).contains(&after)
                } else {
                    (0..before).contains(&after)
                }
            {
                input = longer;
            }
        }
        let middle = (input.len() / 2..).find(|&at| input.is_char_boundary(at)).unwrap();
        let damaged = [rng.choice(["?", "a", "c"]).unwrap(), &"b".repeat(12)]
            .map(|more| [&input[..middle], more, &input[middle..]].concat());
        for input in [&input, &damaged[*seed as usize % 2]] {
            let verdict = check(case, &signature, input);
            accepted += usize::from(verdict.is_ok() && input.len() > 300);
            check_cuts(case, input, &verdict);
        }
    }
    assert!(accepted >= 3, "{accepted}");
}

#[test]
fn the_automaton_of_a_signature_is_deterministic_and_has_its_language() {
    let (inputs, mut converted) = ([strings("abcé ", 3), strings("ac ", 4)].concat(), 0);
    for signature in (0..80).map(Signature::random) {
        let Ok(language) = Language::parse(&signature.to_string(), None) else { continue };
        let automaton = language.to(Form::Pushdown).map(|own| format!("#[deterministic] {own}"));
        converted += usize::from(automaton.is_ok());
        for block in automaton.into_iter().chain([language.to(Form::Schema).unwrap().to_string()]) {
            assert_language(&block, &inputs, |input| signature.whole(input).is_ok(), &signature);
        }
    }
    assert!(converted > 50, "{converted}");
}
