//! Random grammars, each generated in two ways, must do what the reference interpreter does.

#![cfg(test)]

#[allow(dead_code, reason = "the build script uses the rest")]
mod model;

use std::fmt::Display;
use std::ops::{Index, Range};

use model::reference::trail::{Node, Rejection};
use model::reference::{Mode, Reference};
use model::{Grammar, LETTERS, strings};
use tmg_codegen::tools::{InterpretedParser, interpret};
use tmg_runtime::{Error, Profile, Tree};

/// Generated code must draw no warning, whatever the grammar.
#[deny(warnings, clippy::pedantic)]
#[forbid(unsafe_code)]
mod generated {
    use super::{Case, Engine, nodes};

    macro_rules! engine {
        ($module:ident, $input:ident) => {
            Engine {
                name: stringify!($module),
                value: |input, log| $module::g::r0(input.$input(), log),
                matches: |input| $module::g::r0::matches(input.$input()),
                prefix: |input| $module::g::r0::prefix(input.$input()),
                recover: |input| {
                    let (tree, errors) = $module::g::r0::recover(input.$input());
                    (nodes(&tree), errors)
                },
                profile: |input| $module::g::r0::profile(input.$input()),
            }
        };
    }

    include!(concat!(env!("OUT_DIR"), "/modules.rs"));
    pub(super) const CASES: &[Case] = include!(concat!(env!("OUT_DIR"), "/cases.rs"));
}

struct Case {
    seed: u32,
    engines: [Engine; 2],
}

/// The number and the span of each action that ran.
type Log = Vec<(usize, Range<usize>)>;

struct Engine {
    name: &'static str,
    value: fn(&str, &mut Log) -> Result<(), Error>,
    matches: fn(&str) -> bool,
    prefix: fn(&str) -> Result<usize, Error>,
    /// On valid input, this is the tree of `tree`.
    recover: fn(&str) -> (Vec<Node>, Vec<Error>),
    profile: fn(&str) -> Profile,
}

fn normal(span: Range<usize>) -> Range<usize> {
    if span.is_empty() { 0..0 } else { span }
}

fn nodes<R: Copy + Display, I: Index<Range<usize>, Output = I> + ?Sized>(
    tree: &Tree<'_, R, I>,
) -> Vec<Node> {
    let node = |node: tmg_runtime::Node<'_, '_, R, I>| {
        let ends = node.children().try_fold(node.span().start, |end, child| {
            (end <= child.span().start).then(|| child.span().end)
        });
        assert!(
            ends.is_some_and(|end| end <= node.span().end),
            "children lie in order inside their parent"
        );
        let _whole_characters = node.text();
        Node {
            name: node.rule().to_string(),
            descendants: node.descendants().len() - 1,
            is_error: node.is_error(),
            span: normal(node.span()),
        }
    };
    tree.root().descendants().map(node).collect()
}

fn rejections(errors: impl IntoIterator<Item = Error>) -> Vec<Rejection> {
    let rejection = |error: Error| Rejection {
        offset: error.offset(),
        expected: error.expected().to_vec(),
        is_message: error.to_string().ends_with(": stopped"),
    };
    errors.into_iter().map(rejection).collect()
}

/// Runs of letters, some long enough for the vector scans and their memo.
fn longer_input(rng: &mut fastrand::Rng) -> String {
    let longest = if rng.u8(..4) == 0 { 90 } else { 2 };
    (0..rng.usize(3..8))
        .map(|_| LETTERS[rng.usize(..4)].to_string().repeat(rng.usize(1..=longest)))
        .collect()
}

/// Tells whether `input` is accepted, and how many errors it has; or nothing if the reference gives
/// up.
fn compare(
    grammar: &Grammar,
    reference: &Reference<'_>,
    engines: &[Engine],
    input: &str,
) -> Option<usize> {
    let (prefix, whole) = (reference.run(input, Mode::Prefix)?, reference.run(input, Mode::Whole)?);
    let mut recovered =
        reference.run(input, if whole.end.is_some() { Mode::Whole } else { Mode::Recover })?;
    for engine in engines {
        let context = |what: &str| format!("{what} of {} on {input:?}\n{grammar}", engine.name);
        assert_eq!((engine.matches)(input), whole.end.is_some(), "{}", context("the verdict"));

        let found = (engine.prefix)(input);
        assert_eq!(found.as_ref().ok(), prefix.end.as_ref(), "{}", context("the prefix"));
        assert_eq!(rejections(found.err()), prefix.errors, "{}", context("the prefix's error"));

        let mut log = Log::new();
        assert_eq!(
            rejections((engine.value)(input, &mut log).err()),
            whole.errors,
            "{}",
            context("the error")
        );
        let actions: Log = log.into_iter().map(|(id, span)| (id, normal(span))).collect();
        assert!(
            whole.end.is_none() || actions == whole.actions,
            "{actions:?}, not {:?}: {}",
            whole.actions,
            context("the actions")
        );

        let (mut nodes, errors) = (engine.recover)(input);
        assert_eq!(rejections(errors), recovered.errors, "{}", context("the errors"));
        // The reference does not say what text a recovery covers.
        for node in nodes.iter_mut().chain(&mut recovered.nodes).filter(|_| whole.end.is_none()) {
            node.span = 0..0;
        }
        assert_eq!(nodes, recovered.nodes, "{}", context("the tree"));
    }
    Some(recovered.errors.len())
}

#[test]
fn every_engine_agrees_with_the_reference() {
    let compare_all = || {
        // The inputs with no error, with one and with more, and those that the reference gave up
        // on.
        let mut counts = [0_usize; 4];
        for Case { seed, engines } in generated::CASES {
            let (grammar, mut rng) =
                (Grammar::random(*seed), fastrand::Rng::with_seed((*seed).into()));
            let reference = Reference::new(&grammar).unwrap();
            for input in strings(4).into_iter().chain((0..30).map(|_| longer_input(&mut rng))) {
                counts[compare(&grammar, &reference, engines, &input)
                    .map_or(3, |errors| errors.min(2))] += 1;
            }
        }
        let all: usize = counts.iter().sum();
        assert!(
            counts[0] > all / 20
                && counts[1] > all / 20
                && counts[2] > all / 500
                && counts[3] < all / 50,
            "{counts:?}"
        );
    };
    // The reference recurses with the input.
    std::thread::Builder::new().stack_size(256 << 20).spawn(compare_all).unwrap().join().unwrap();
}

/// The texts of the errors, and the tree if there is one; or nothing if the input needs Rust.
fn interpreted<I>(
    parser: &InterpretedParser<'_>,
    input: &I,
) -> Option<(Option<Vec<Node>>, Vec<String>)>
where
    I: AsRef<[u8]> + Index<Range<usize>, Output = I> + ?Sized,
{
    let parse = parser.parse(input, true).ok()?;
    Some((parse.tree.as_ref().map(nodes), parse.errors.iter().map(Error::to_string).collect()))
}

#[test]
fn the_interpreter_agrees_with_generated_code() {
    let (mut compared, mut left_out) = (0, 0);
    for Case { seed, engines: [engine, _] } in generated::CASES {
        let (grammar, mut rng) = (Grammar::random(*seed), fastrand::Rng::with_seed((*seed).into()));
        let compare = |parser: &InterpretedParser<'_>| {
            for input in strings(4).into_iter().chain((0..30).map(|_| longer_input(&mut rng))) {
                let found = if grammar.over_bytes {
                    interpreted(parser, input.as_bytes())
                } else {
                    interpreted(parser, &*input)
                };
                let Some((tree, errors)) = found else {
                    left_out += 1;
                    continue;
                };
                let (nodes, expected) = (engine.recover)(&input);
                let expected: Vec<String> = expected.iter().map(Error::to_string).collect();
                assert_eq!(errors, expected, "the errors on {input:?}\n{grammar}");
                assert!(
                    tree.as_ref().map_or(!errors.is_empty(), |tree| *tree == nodes),
                    "the tree of {input:?}\n{grammar}"
                );
                compared += 1;
            }
        };
        interpret(&grammar.to_string(), compare).unwrap();
    }
    assert!(compared > 4 * left_out, "{compared} compared, {left_out} left out");
}

#[test]
fn work_grows_linearly_on_repetitive_input() {
    // Many small numbers divide it, so that counted loops end alike on both inputs.
    const SHORT: usize = 120;
    for Case { seed, engines } in generated::CASES {
        let (units, mut rng) = (strings(2), fastrand::Rng::with_seed((*seed).into()));
        for unit in &units[1..] {
            let (before, then) = (&units[rng.usize(..units.len())], &units[rng.usize(..5)]);
            let input =
                |turns: usize| format!("{before}{}{}", unit.repeat(turns), then.repeat(turns));
            for engine in engines {
                let [short, long] = [SHORT, 5 * SHORT].map(|turns| (engine.profile)(&input(turns)));
                // An accepted input has no error to describe.
                let measures = [Profile::steps, Profile::memo_entries, Profile::error_steps];
                for measure in &measures[..if short.error_steps() > 0 { 3 } else { 2 }] {
                    // Quadratic work would grow 25 times. Some grammars reread much at one length
                    // and little at another, so a few steps for each turn are free.
                    let (short, long) = (measure(&short), measure(&long));
                    assert!(
                        long <= 10 * short + 25 * SHORT,
                        "{}: {short}, then {long}, on {:?}\n{}",
                        engine.name,
                        input(3),
                        Grammar::random(*seed)
                    );
                }
            }
        }
    }
}
