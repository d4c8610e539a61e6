//! Each construction on schemata gives the language that it should.

use fastrand::Rng;
use tmg_codegen::convert::{Form, Gsm, Language};
use tmg_codegen::tools::{interpret, on_large_stack};
use tmg_runtime::ErrorKind;

use crate::model::schema::Schema;
use crate::{assert_language, strings};

/// Schemata that accept some short strings, and not all.
fn schemata(count: usize) -> Vec<(Schema, Language)> {
    let is_mixed = |schema: &Schema| {
        (2..15).contains(&strings("ab", 3).iter().filter(|input| schema.accepts(input)).count())
    };
    let read = |schema: Schema| {
        let language = Language::parse(&schema.to_string(), None).unwrap();
        (schema, language)
    };
    (0..).map(Schema::random).filter(is_mixed).take(count).map(read).collect()
}

fn bodies(block: &Language) -> Vec<Vec<String>> {
    let words = |line: &str| Some(line.split_once(" = ")?.1.split(' ').map(String::from).collect());
    block.to_string().lines().filter_map(words).collect()
}

#[test]
fn the_normal_forms_keep_the_language() {
    for (schema, language) in schemata(80) {
        let (ts, gts) = (language.to(Form::Ts).unwrap(), language.to(Form::Gts).unwrap());
        let is_terminal = |body: &[String]| body.len() == 1 || body[0].starts_with('[');
        assert!(
            bodies(&ts).iter().all(|body| is_terminal(body) || (body.len() == 4 && body[2] == "/")),
            "{ts}"
        );
        assert!(
            bodies(&gts)
                .iter()
                .all(|body| is_terminal(body) || (body.len() == 6 && body[0] == "if")),
            "{gts}"
        );
        for block in [language, ts, gts] {
            assert_language(&block, &strings("ab", 5), |input| schema.accepts(input), &schema);
        }
    }
}

#[test]
fn a_reduced_schema_has_only_recognition_failures() {
    for schema in (0..200).map(Schema::random) {
        let reduced = Language::parse(&schema.to_string(), None)
            .unwrap()
            .to(Form::Reduced)
            .unwrap()
            .to_string();
        let check = |parser: &tmg_codegen::tools::InterpretedParser<'_>| {
            for input in strings("ab", 4) {
                let kind = parser
                    .parse(input.as_str(), false)
                    .unwrap()
                    .errors
                    .first()
                    .map(|error| error.kind());
                assert_eq!(
                    kind,
                    (!schema.accepts(&input)).then_some(ErrorKind::Syntax),
                    "{input:?}\n{schema}"
                );
            }
        };
        on_large_stack(|| interpret(&reduced, check).unwrap());
    }
}

#[test]
fn the_boolean_operations() {
    for pair in schemata(41).windows(2) {
        let [(one, first), (other, second)] = pair else { unreachable!() };
        let (inputs, origin) = (strings("ab", 4), format!("{one}{other}"));
        let both = |input: &str| one.accepts(input) && other.accepts(input);
        assert_language(&first.intersection(second).unwrap(), &inputs, both, &origin);
        let either = |input: &str| one.accepts(input) || other.accepts(input);
        assert_language(&first.union(second).unwrap(), &inputs, either, &origin);
        assert_language(&first.complement().unwrap(), &inputs, |input| !one.accepts(input), one);
    }
}

#[test]
fn the_marked_operations() {
    for pair in schemata(31).windows(2) {
        let [(one, first), (other, second)] = pair else { unreachable!() };
        let marked = |input: &str| match input.split_at_checked(1) {
            Some(("x", rest)) => one.accepts(rest),
            Some(("b", rest)) => other.accepts(rest),
            _ => false,
        };
        assert_language(
            &first.marked_union(second, ['x', 'b']).unwrap(),
            &strings("abx", 4),
            marked,
            one,
        );
        let words = |input: &str| {
            input.split('x').next() == Some("")
                && input.split('x').skip(1).all(|word| one.accepts(word))
        };
        assert_language(&first.marked_star('x').unwrap(), &strings("abx", 5), words, one);
    }
}

#[test]
fn the_inverse_of_a_gsm_mapping() {
    let mut rng = Rng::with_seed(8);
    for (schema, language) in schemata(30) {
        let mut draw = || {
            (rng.u8(..8) > 0).then(|| (rng.usize(..2), rng.choice(["", "a", "b", "ab"]).unwrap()))
        };
        // For each state, the moves on `x`, on `y` and at the end.
        let moves = [(); 2].map(|()| [draw(), draw(), draw()]);
        let mut gsm = Gsm::new();
        for (state, column) in (0..2).flat_map(|state| (0..3).map(move |column| (state, column))) {
            gsm = match (moves[state][column], ['x', 'y'].get(column)) {
                (Some((next, output)), Some(&symbol)) => gsm.on(state, symbol, next, output),
                (Some((_, output)), None) => gsm.at_end(state, output),
                (None, _) => gsm,
            };
        }
        let accepts = |input: &str| {
            let mut columns = input.bytes().map(|byte| usize::from(byte - b'x')).chain([2]);
            let step = |(state, text): (usize, String), column: usize| {
                moves[state][column].map(|(next, output)| (next, text + output))
            };
            columns
                .try_fold((0, String::new()), step)
                .is_some_and(|(_, output)| schema.accepts(&output))
        };
        assert_language(
            &language.inverse_image(&gsm).unwrap(),
            &strings("xy", 4),
            accepts,
            &format!("{schema}{moves:?}"),
        );
    }
}
