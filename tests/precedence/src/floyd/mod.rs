//! The generated `floyd` blocks, and their tests.

mod ambiguity;
mod chunks;
mod language;
mod text;

use std::fmt::{self, Display, Formatter};

use fastrand::Rng;
use tmg_runtime::Error;

use crate::model::Node;
use crate::model::floyd::Grammar;
use crate::model::floyd::derivation::Log;
use generated::CASES;

/// Generated code must draw no warning, whatever the grammar.
#[deny(warnings, clippy::pedantic)]
#[forbid(unsafe_code)]
mod generated {
    use tmg_runtime::__private::Cuts;

    use super::{Case, Engine};
    use crate::nodes;

    macro_rules! engine {
        ($module:ident) => {
            Engine {
                value: $module::g::r0,
                matches: $module::g::r0::matches,
                recognize: $module::g::r0::recognize,
                tree: |input| Ok(nodes(&$module::g::r0::tree(input)?)),
                recognize_on: |input, chunks| {
                    $module::g::r0::recognize_on(input, &Cuts::new(&chunks.cuts, chunks.lead))
                },
                tree_on: |input, chunks| {
                    let schedule = Cuts::new(&chunks.cuts, chunks.lead);
                    Ok(nodes(&$module::g::r0::tree_on(input, &schedule)?))
                },
            }
        };
    }

    include!(concat!(env!("OUT_DIR"), "/floyd.rs"));
}

struct Case {
    seed: u32,
    /// Whether the generator called it ambiguous, so that it was compiled without its actions.
    was_refused: bool,
    engine: Engine,
}

struct Engine {
    value: fn(&str, &mut Log) -> Result<(), Error>,
    matches: fn(&str) -> bool,
    recognize: fn(&str) -> Result<(), Error>,
    tree: fn(&str) -> Result<Vec<Node>, Error>,
    recognize_on: fn(&str, &Chunks) -> Result<(), Error>,
    tree_on: fn(&str, &Chunks) -> Result<Vec<Node>, Error>,
}

#[derive(Debug)]
struct Chunks {
    /// Ascending byte offsets.
    cuts: Vec<usize>,
    /// How many tokens a chunk reads before it trusts its guess.
    lead: usize,
}

impl Case {
    fn grammar(&self) -> Grammar {
        let mut grammar = Grammar::random(self.seed);
        grammar.has_actions &= !self.was_refused;
        grammar
    }

    fn rng(&self) -> Rng {
        Rng::with_seed(self.seed.into())
    }
}

impl Display for Case {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "seed {}:\n{}", self.seed, self.grammar())
    }
}

/// A refused grammar is skipped, so a generator that refused too much would pass the other tests.
#[test]
fn every_sort_of_grammar_compiles() {
    let grammars: Vec<Grammar> = CASES.iter().map(Case::grammar).collect();
    let count = |holds: fn(&Grammar) -> bool| grammars.iter().filter(|it| holds(it)).count();
    let counts = [
        ("with actions", count(|grammar| grammar.has_actions)),
        ("with a token as prefix and infix", count(|grammar| grammar.has_two_faced_token)),
        ("deep", count(|grammar| grammar.rules.len() >= 4)),
        ("plain", count(Grammar::is_plain)),
        ("not plain", count(|grammar| !grammar.is_plain())),
        ("refused as ambiguous", CASES.iter().filter(|case| case.was_refused).count()),
    ];
    assert!(counts.iter().all(|&(_, count)| count >= CASES.len() / 40), "{counts:?}");
}
