//! Automata accept what some run of theirs does.

use tmg_codegen::convert::{Form, Language};
use tmg_codegen::tools::interpret;
use tmg_runtime::Error;

use crate::model::pushdown::Automaton;
use crate::{Streamed, assert_language, interpreted, said, streamed, strings};

struct Case {
    matches: fn(&str) -> bool,
    recognize: fn(&str) -> Result<(), Error>,
    stream: Streamed,
}

macro_rules! case {
    ($module:ident $(, $stream:ident)?) => {
        Case { matches: $module::g::word::matches, recognize: $module::g::word::recognize, stream: streamed!($module $(, $stream)?) }
    };
}

mod generated {
    use super::{Case, streamed};
    include!(concat!(env!("OUT_DIR"), "/pushdown.rs"));
}

#[test]
fn generated_code_streams_and_the_interpreter_agree_with_the_runs() {
    let mut seen = [0; 2];
    for (seed, case) in generated::CASES {
        let automaton = Automaton::random(*seed);
        assert!(case.stream.is_some() || !automaton.is_deterministic, "{automaton}");
        let check = |parser: &tmg_codegen::tools::InterpretedParser<'_>| {
            for input in [strings("ab", 4), strings("aé", 2)].concat() {
                let (accepts, verdict) =
                    (automaton.accepts(&input), said((case.recognize)(&input)));
                seen[usize::from(accepts)] += 1;
                assert_eq!(
                    [(case.matches)(&input), verdict.is_ok()],
                    [accepts; 2],
                    "{input:?}\n{automaton}"
                );
                assert_eq!(
                    interpreted(parser, &input),
                    verdict.clone().map(|()| Some(vec![("word".into(), 0, input.len())]))
                );
                for (stream, cut) in case
                    .stream
                    .iter()
                    .flat_map(|stream| (0..=input.len()).map(move |cut| (stream, cut)))
                {
                    assert_eq!(
                        said(stream(&<[&[u8]; 2]>::from(input.as_bytes().split_at(cut)))),
                        verdict
                    );
                }
            }
        };
        interpret(&automaton.to_string(), check).unwrap();
    }
    assert!(seen.iter().all(|&count| count > 200), "{seen:?}");
}

#[test]
fn each_conversion_gives_its_language() {
    let inputs = [strings("ab", 4), vec!["c".into(), "ac".into()]].concat();
    for seed in 0..90 {
        let (automaton, finite) = (Automaton::random(seed), Automaton::finite(seed * 7 + 1_000));
        let [own, filter] =
            [&automaton, &finite].map(|own| Language::parse(&own.to_string(), None).unwrap());
        let accepted: Vec<&String> =
            inputs.iter().filter(|input| automaton.accepts(input)).collect();
        let accepts = |input: &str| accepted.iter().any(|own| *own == input);
        assert_language(&own, &inputs, accepts, &automaton);
        assert_language(&own.to(Form::Bnf).unwrap(), &inputs, accepts, &automaton);
        let both = own.intersection(&filter).unwrap();
        assert!(both.to_string().starts_with("pub pushdown"));
        assert_language(
            &both,
            &inputs,
            |input| accepts(input) && finite.accepts(input),
            &format!("{automaton}{finite}"),
        );
        if automaton.is_deterministic {
            assert_language(&own.to(Form::Schema).unwrap(), &inputs, accepts, &automaton);
            let complement = format!("#[deterministic] {}", own.complement().unwrap());
            assert_language(&complement, &inputs, |input| !accepts(input), &automaton);
            assert!(both.complement().is_ok() || !finite.is_deterministic);
        }
    }
}
