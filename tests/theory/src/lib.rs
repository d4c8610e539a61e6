//! Random blocks must do what their definitions say, before and after each construction.

#![cfg(test)]

mod constructions;
mod model;
mod schema;

use std::collections::BTreeSet;
use std::fmt::Display;

use tmg_codegen::tools::{interpret, on_large_stack};

/// Every string of these `letters`, up to a `length`.
fn strings(letters: &str, length: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    for index in 0.. {
        if all[index].chars().count() == length {
            break;
        }
        all.extend(
            letters.chars().map(|letter| format!("{}{letter}", all[index])).collect::<Vec<_>>(),
        );
    }
    all
}

/// The block, read back, accepts just those of the `inputs` that it should.
#[track_caller]
fn assert_language(
    block: &dyn Display,
    inputs: &[String],
    accepts: impl Fn(&str) -> bool,
    origin: &dyn Display,
) {
    let block = block.to_string();
    let found = on_large_stack(|| {
        interpret(&block, |parser| {
            let is_accepted =
                |input: &&String| parser.parse(input.as_str(), false).unwrap().errors.is_empty();
            inputs.iter().filter(is_accepted).collect::<BTreeSet<_>>()
        })
    });
    let found = found.unwrap_or_else(|refusal| panic!("{refusal}\n{origin}"));
    assert_eq!(
        found,
        inputs.iter().filter(|input| accepts(input)).collect(),
        "\n{origin}\n{block:.3000}"
    );
}
