//! Random blocks must do what their definitions say, before and after each construction.

#![cfg(test)]

mod bnf;
mod constructions;
mod model;
mod pushdown;
mod schema;
mod terms;

use std::collections::BTreeSet;
use std::fmt::Display;

use tmg_codegen::tools::{interpret, on_large_stack};

/// What a generated `Stream` makes of some chunks, if there is one.
type Streamed = Option<fn(&[&[u8]]) -> Result<(), tmg_runtime::Error>>;

macro_rules! streamed {
    ($module:ident) => {
        None
    };
    ($module:ident, Stream) => {
        Some(|chunks| {
            let mut stream = $module::g::Stream::new();
            chunks.iter().try_for_each(|chunk| stream.feed(chunk))?;
            stream.finish()
        })
    };
}
use streamed;

fn nodes<R: Copy + ToString>(tree: &tmg_runtime::Tree<'_, R>) -> Vec<model::schema::Node> {
    tree.root()
        .descendants()
        .map(|node| (node.rule().to_string(), node.span().start, node.span().end))
        .collect()
}

fn said<T>(result: Result<T, tmg_runtime::Error>) -> Result<T, String> {
    result.map_err(|error| error.to_string())
}

/// What the interpreter says of an input, as `said` has it.
fn interpreted(
    parser: &tmg_codegen::tools::InterpretedParser<'_>,
    input: &str,
) -> Result<Option<Vec<model::schema::Node>>, String> {
    let parse = parser.parse(input, true).unwrap();
    parse
        .errors
        .first()
        .map_or(Ok(parse.tree.map(|tree| nodes(&tree))), |error| Err(error.to_string()))
}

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
