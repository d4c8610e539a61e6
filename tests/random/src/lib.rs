//! Random grammars, each generated in two ways, must do what the reference interpreter does.

#![cfg(test)]

#[allow(dead_code, reason = "the build script uses the rest")]
mod model;

use model::reference::{Reference, Rejection};
use model::{Grammar, LETTERS, strings};
use tmg_runtime::{Error, Profile};

/// Generated code must draw no warning, whatever the grammar.
#[deny(warnings, clippy::pedantic)]
#[forbid(unsafe_code)]
mod generated {
    use super::{Case, Engine};

    macro_rules! engine {
        ($module:ident, $input:ident) => {
            Engine {
                name: stringify!($module),
                recognize: |input| $module::g::r0(input.$input()),
                matches: |input| $module::g::r0::matches(input.$input()),
                prefix: |input| $module::g::r0::prefix(input.$input()),
                profile: |input| $module::g::r0::profile(input.$input()),
            }
        };
    }

    include!(concat!(env!("OUT_DIR"), "/modules.rs"));
    pub(super) const CASES: &[Case] = include!(concat!(env!("OUT_DIR"), "/cases.rs"));
}

struct Case {
    seed: u64,
    engines: [Engine; 2],
}

struct Engine {
    name: &'static str,
    recognize: fn(&str) -> Result<(), Error>,
    matches: fn(&str) -> bool,
    prefix: fn(&str) -> Result<usize, Error>,
    profile: fn(&str) -> Profile,
}

fn rejection(error: Error) -> Rejection {
    let is_message = error.to_string().ends_with(": stopped");
    Rejection { offset: error.offset(), expected: error.expected().to_vec(), is_message }
}

/// Runs of letters, some long enough for the vector scans and their memo.
fn longer_input(rng: &mut fastrand::Rng) -> String {
    let longest = if rng.u8(..4) == 0 { 90 } else { 2 };
    (0..rng.usize(3..8))
        .map(|_| LETTERS[rng.usize(..4)].to_string().repeat(rng.usize(1..=longest)))
        .collect()
}

#[test]
fn every_engine_agrees_with_the_reference() {
    // The reference recurses with the input.
    std::thread::Builder::new()
        .stack_size(256 << 20)
        .spawn(compare_with_the_reference)
        .unwrap()
        .join()
        .unwrap();
}

fn compare_with_the_reference() {
    let (mut accepted, mut rejected, mut too_slow) = (0, 0, 0);
    for Case { seed, engines } in generated::CASES {
        let (grammar, mut rng) = (Grammar::random(*seed), fastrand::Rng::with_seed(*seed));
        let reference = Reference::new(&grammar).unwrap();
        for input in strings(4).into_iter().chain((0..40).map(|_| longer_input(&mut rng))) {
            let (Some(whole), Some(prefix)) =
                (reference.run(&input, true), reference.run(&input, false))
            else {
                too_slow += 1;
                continue;
            };
            for engine in engines {
                let context = || format!("{} on {input:?}\n{grammar}", engine.name);
                assert_eq!((engine.matches)(&input), whole.is_ok(), "{}", context());
                assert_eq!(
                    (engine.recognize)(&input).map(|()| input.len()).map_err(rejection),
                    whole,
                    "{}",
                    context()
                );
                assert_eq!(
                    (engine.prefix)(&input).map_err(rejection),
                    prefix,
                    "prefix, {}",
                    context()
                );
            }
            *if whole.is_ok() { &mut accepted } else { &mut rejected } += 1;
        }
    }
    assert!(accepted * 20 > rejected && rejected * 20 > accepted, "{accepted} against {rejected}");
    assert!(too_slow * 100 < accepted + rejected, "the reference gave up {too_slow} times");
}

#[test]
fn work_grows_linearly_on_repetitive_input() {
    // Many small numbers divide it, so that counted loops end alike on both inputs.
    const SHORT: usize = 120;
    for Case { seed, engines } in generated::CASES {
        let mut rng = fastrand::Rng::with_seed(*seed);
        let units = strings(2);
        for unit in &units[1..] {
            let (before, then) = (&units[rng.usize(..units.len())], &units[rng.usize(..5)]);
            let input =
                |turns: usize| format!("{before}{}{}", unit.repeat(turns), then.repeat(turns));
            for engine in engines {
                let [short, long] = [SHORT, 5 * SHORT].map(|turns| (engine.profile)(&input(turns)));
                for measure in [Profile::steps, Profile::memo_entries, Profile::error_steps] {
                    // Quadratic work would grow 25 times.
                    let (short, long) = (measure(&short), measure(&long));
                    assert!(
                        long <= 10 * short + SHORT,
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
