//! Context-free grammars have the derivations of their definition.

use tmg_codegen::convert::{Form, Language};
use tmg_codegen::tools::interpret;
use tmg_runtime::Error;

use crate::model::bnf::Grammar;
use crate::model::schema::Node;
use crate::{assert_language, interpreted, nodes, said, strings};

struct Case {
    matches: fn(&str) -> bool,
    is_ambiguous: fn(&str) -> Result<bool, Error>,
    tree: fn(&str) -> Result<Vec<Node>, Error>,
}

macro_rules! case {
    ($module:ident) => {
        Case {
            matches: $module::g::R0::matches,
            is_ambiguous: $module::g::R0::is_ambiguous,
            tree: |input| Ok(nodes(&$module::g::R0::tree(input)?)),
        }
    };
}

mod generated {
    use super::{Case, nodes};
    include!(concat!(env!("OUT_DIR"), "/bnf.rs"));
}

fn is_derivation(grammar: &Grammar, tree: &tmg_runtime::Tree<'_, &str>, input: &str) -> bool {
    tree.root().span() == (0..input.len())
        && tree.root().descendants().all(|node| {
            let (mut form, mut at) = (String::new(), node.span().start);
            for child in node.children() {
                form.extend([&input[at..child.span().start], &child.rule()[1..]]);
                at = child.span().end;
            }
            grammar
                .derives(node.rule()[1..].parse().unwrap(), &(form + &input[at..node.span().end]))
        })
}

#[test]
fn generated_code_and_the_interpreter_count_derivations_rightly() {
    let (mut seen, inputs) = ([0; 3], [strings("abc", 3), strings("ab", 5)].concat());
    for (seed, case) in generated::CASES {
        let grammar = Grammar::random(*seed);
        let check = |parser: &tmg_codegen::tools::InterpretedParser<'_>| {
            for input in &inputs {
                let (count, parse) =
                    (grammar.derivations(input), parser.parse(input.as_str(), true).unwrap());
                seen[usize::from(count)] += 1;
                assert_eq!((case.matches)(input), count > 0, "{input:?}\n{grammar}");
                assert_eq!(
                    (case.is_ambiguous)(input).ok(),
                    (count > 0).then_some(count > 1),
                    "{input:?}\n{grammar}"
                );
                assert_eq!(
                    said((case.tree)(input)).map(Some),
                    interpreted(parser, input),
                    "{input:?}\n{grammar}"
                );
                let trees: Vec<_> = parse
                    .tree
                    .iter()
                    .chain(parse.ambiguity.iter().map(|(other, _)| other))
                    .collect();
                assert_eq!(trees.len(), usize::from(count));
                assert!(
                    trees.iter().all(|tree| is_derivation(&grammar, tree, input)),
                    "{input:?}\n{grammar}"
                );
            }
        };
        interpret(&grammar.to_string(), check).unwrap();
    }
    assert!(seen.iter().all(|&count| count > 50), "{seen:?}");
}

/// Recognition merges calls, and a tree does not. That shows only on repetitive input.
#[test]
fn recognition_agrees_with_trees_on_longer_input() {
    let (mut rng, mut accepted) = (fastrand::Rng::with_seed(5), 0);
    for grammar in (0..600).step_by(2).map(Grammar::random) {
        let check = |parser: &tmg_codegen::tools::InterpretedParser<'_>| {
            for _ in 0..25 {
                let input: String = (0..3)
                    .map(|_| rng.choice(["a", "b", "ab", "c", ""]).unwrap().repeat(rng.usize(..6)))
                    .collect();
                let [plain, with_tree] = [false, true].map(|wants_tree| {
                    parser.parse(input.as_str(), wants_tree).unwrap().errors.is_empty()
                });
                assert_eq!(plain, with_tree, "{input:?}\n{grammar}");
                accepted += usize::from(plain && input.len() > 5);
            }
        };
        interpret(&grammar.to_string(), check).unwrap();
    }
    assert!(accepted > 300, "{accepted}");
}

#[test]
fn each_conversion_keeps_the_language() {
    let (inputs, mut predictive) = (strings("abc", 3), 0);
    for seed in 0..80 {
        let (one, other) = (Grammar::random(seed), Grammar::random(seed + 101));
        let [first, second] =
            [&one, &other].map(|grammar| Language::parse(&grammar.to_string(), None).unwrap());
        let accepted: Vec<&String> =
            inputs.iter().filter(|input| one.derivations(input) > 0).collect();
        let accepts = |input: &str| accepted.iter().any(|own| *own == input);
        let automaton = first.to(Form::Pushdown).unwrap();
        assert!(
            automaton
                .to_string()
                .lines()
                .skip(3)
                .all(|line| line.starts_with("    q, ") || line == "}"),
            "{automaton}"
        );
        for block in [&first, &automaton, &automaton.to(Form::Bnf).unwrap()]
            .into_iter()
            .chain(&first.to(Form::Gts))
        {
            assert_language(block, &inputs, accepts, &one);
        }
        assert_language(
            &first.union(&second).unwrap(),
            &inputs,
            |input| accepts(input) || other.derivations(input) > 0,
            &one,
        );
        predictive += usize::from(first.to(Form::Gts).is_ok());
    }
    assert!((15..65).contains(&predictive), "{predictive} are LL(1)");
}

#[test]
fn a_union_has_a_schema_if_all_its_operands_do() {
    let language =
        |body: &str| Language::parse(&format!("bnf b {{ pub s = {body}; }}"), None).unwrap();
    let [nested, run, pair] = [r#""a" s "b" | ()"#, r#""c"+"#, r#""ac""#].map(language);
    let accepts = |input: &str| ["", "ab", "c", "cc", "ccc", "ac"].contains(&input);
    let from_left = nested.union(&run).unwrap().union(&pair).unwrap();
    let from_right = nested.union(&run.union(&pair).unwrap()).unwrap();
    for union in [from_left, from_right] {
        assert_language(&union.to(Form::Gts).unwrap(), &strings("abc", 3), accepts, &union);
        let ambiguous = union.union(&language(r#"s s | "a""#)).unwrap();
        let error = ambiguous.to(Form::Gts).err().unwrap().to_string();
        assert!(error.contains("its block is not LL(1)"), "{error}");
    }
}
