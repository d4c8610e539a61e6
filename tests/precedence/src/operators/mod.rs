//! The generated operator tables, and their tests.

mod language;
mod linear;

use fastrand::Rng;
use tmg_runtime::{Error, Profile};

use crate::model::Node;
use crate::model::operators::Table;
use generated::CASES;

/// Generated code must draw no warning, whatever the table.
#[deny(warnings, clippy::pedantic)]
#[forbid(unsafe_code)]
mod generated {
    use super::{Case, Engine};
    use crate::nodes;

    macro_rules! engine {
        ($module:ident) => {
            Engine {
                name: stringify!($module),
                value: $module::g::e,
                with_rest: $module::g::with_rest,
                matches: $module::g::e::matches,
                prefix: $module::g::e::prefix,
                tree: |input| Ok(nodes(&$module::g::e::tree(input)?)),
                recover: |input| {
                    let (tree, errors) = $module::g::e::recover(input);
                    (nodes(&tree), errors.len())
                },
                then_junk: |input| {
                    let (tree, errors) = $module::g::then_junk::recover(input);
                    (nodes(&tree), errors.len())
                },
                profile: $module::g::e::profile,
            }
        };
    }

    include!(concat!(env!("OUT_DIR"), "/operators.rs"));
}

struct Case {
    seed: u32,
    engines: &'static [Engine],
}

/// Logs the number of each action that runs.
type ValueFunction = fn(&str, &mut Vec<usize>) -> Result<String, Error>;

/// Gives the tree, and the number of errors.
type RecoverFunction = fn(&str) -> (Vec<Node>, usize);

struct Engine {
    name: &'static str,
    value: ValueFunction,
    /// The value of `e` at the start of the input.
    with_rest: ValueFunction,
    matches: fn(&str) -> bool,
    prefix: fn(&str) -> Result<usize, Error>,
    tree: fn(&str) -> Result<Vec<Node>, Error>,
    recover: RecoverFunction,
    /// `e`, and then a rule that recovers from `@#`.
    then_junk: RecoverFunction,
    profile: fn(&str) -> Profile,
}

impl Case {
    fn table(&self) -> Table {
        Table::random(self.seed)
    }

    fn rng(&self) -> Rng {
        Rng::with_seed(self.seed.into())
    }
}
