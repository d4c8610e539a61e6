//! Generated code, the matrix and the automaton agree with the definitions.

use std::collections::HashSet;

use tmg_codegen::tools::{Grammars, MatrixCell, Trace, interpret};
use tmg_runtime::{Error, ErrorKind};

use crate::model::schema::{Halt, Node, Schema};
use crate::{nodes, strings};

struct Case {
    matches: fn(&str) -> bool,
    prefix: fn(&str) -> Result<usize, Error>,
    tree: fn(&str) -> Result<Vec<Node>, Error>,
}

macro_rules! case {
    ($module:ident) => {
        Case {
            matches: $module::g::R0::matches,
            prefix: $module::g::R0::prefix,
            tree: |input| Ok(nodes(&$module::g::R0::tree(input)?)),
        }
    };
}

mod generated {
    use super::{Case, nodes};
    include!(concat!(env!("OUT_DIR"), "/schema.rs"));
}

pub fn verdict(schema: &Schema, input: &str) -> Result<Vec<Node>, ErrorKind> {
    Err(match schema.run(0, input, 0) {
        (Ok((0, end)), nodes) if end > input.len() => return Ok(nodes),
        (Ok((0, _)), _) => ErrorKind::Partial,
        (Ok(_) | Err(Halt::Raised(_)), _) => ErrorKind::Syntax,
        (Err(Halt::Subroutine), _) => ErrorKind::Subroutine,
        (Err(Halt::PastEnd), _) => ErrorKind::PastEnd,
        (Err(Halt::Loop), _) => ErrorKind::Loop,
    })
}

#[test]
fn generated_code_has_the_verdict_and_the_tree_of_the_definition() {
    let mut seen = HashSet::new();
    for (seed, case) in generated::CASES {
        let schema = Schema::random(*seed);
        for input in strings("ab\0", 4) {
            let expected = verdict(&schema, &input);
            assert_eq!(
                (case.tree)(&input).map_err(|error| error.kind()),
                expected,
                "{input:?}\n{schema}"
            );
            assert_eq!((case.matches)(&input), expected.is_ok(), "{input:?}\n{schema}");
            let prefix = schema.run(0, &input, 0).0.ok().filter(|&(outcome, _)| outcome == 0);
            assert_eq!(
                (case.prefix)(&input).ok(),
                prefix.map(|(_, end)| end.min(input.len())),
                "{input:?}\n{schema}"
            );
            seen.insert(expected.err());
        }
    }
    assert_eq!(seen.len(), 6, "{seen:?}");
}

#[test]
fn the_automaton_ends_in_the_configuration_of_the_verdict() {
    for schema in (0..400).map(Schema::random) {
        let check = |parser: &tmg_codegen::tools::InterpretedParser<'_>| {
            for input in strings("ab", 3) {
                let (parse, expected) =
                    (parser.parse(input.as_str(), true).unwrap(), verdict(&schema, &input));
                let found =
                    parse.tree.map(|tree| nodes(&tree)).ok_or_else(|| parse.errors[0].kind());
                assert_eq!(found, expected, "{input:?}\n{schema}");
                let mut last = String::new();
                let keep = |trace: Trace<'_>| {
                    if let Trace::Configuration(text) = trace {
                        last = text.into();
                    }
                };
                parser.trace(input.as_bytes(), keep).unwrap();
                let succeeds = last.starts_with("(s, ") || last.starts_with("(q1, ");
                let ending = (last.ends_with(", ε)"), succeeds, last.contains("$↑"));
                let is_right = match expected {
                    Ok(_) => ending == (true, true, true),
                    Err(ErrorKind::Partial) => ending == (true, true, false),
                    Err(ErrorKind::Syntax) => ending.0 && !succeeds,
                    Err(ErrorKind::PastEnd) => !ending.0 && ending.2,
                    Err(_) => !ending.0,
                };
                assert!(is_right, "{last} for {expected:?} on {input:?}\n{schema}");
            }
        };
        interpret(&schema.to_string(), check).unwrap();
    }
}

#[test]
fn every_cell_of_the_matrix_is_a_run_of_its_rule_and_no_failure_goes_unwarned() {
    let mut proved = 0;
    for schema in (0..300).map(Schema::random) {
        let grammars = Grammars::new("g.tmg".as_ref(), schema.to_string().as_bytes()).unwrap();
        let lints: Vec<&str> =
            grammars.findings().iter().filter_map(|finding| finding.lint).collect();
        proved += usize::from(lints.is_empty());
        for input in strings("ab", 5) {
            let lint = match verdict(&schema, &input) {
                Err(ErrorKind::Subroutine) => "subroutine_failure",
                Err(ErrorKind::PastEnd) => "end_failure",
                Err(ErrorKind::Loop) => "loop_failure",
                _ => continue,
            };
            assert!(lints.contains(&lint), "{input:?} has a {lint}\n{schema}");
        }
        for input in ["aabab", "bba"] {
            let symbols: Vec<u32> = input.chars().map(u32::from).collect();
            for (rule, entries) in grammars.matrix(grammars.entry(None).unwrap(), &symbols).unwrap()
            {
                let expected = (0..=input.len())
                    .map(|at| entry(&schema, rule[1..].parse().unwrap(), input, at));
                assert_eq!(entries, expected.collect::<Vec<_>>(), "{rule} on {input}\n{schema}");
            }
        }
    }
    assert!(proved > 50, "{proved}");
}

fn entry(schema: &Schema, rule: usize, input: &str, at: usize) -> MatrixCell {
    let is_binary = schema.outcomes.as_ref().is_none_or(|own| *own == (1, vec![vec![0, 1]; 2]));
    let named = |outcome: usize| (!is_binary).then_some(outcome + 1);
    match schema.run(rule, input, at).0 {
        Ok((outcome, end)) if schema.is_success(outcome) => {
            MatrixCell::Success { end, outcome: named(outcome) }
        }
        Ok((outcome, _)) => MatrixCell::Failure { outcome: named(outcome) },
        Err(Halt::Raised(rule)) => MatrixCell::Other(format!("fail(R{rule})")),
        Err(halt) => MatrixCell::Other(format!("{halt:?}")),
    }
}
