//! Random `floyd` blocks and operator tables must do what their models do.

#![cfg(test)]

mod floyd;
#[allow(dead_code, reason = "the build script uses the rest")]
mod model;
mod operators;

use std::fmt::Display;

use model::Node;
use tmg_codegen::tools::InterpretedParser;
use tmg_runtime::{Error, Tree};

fn nodes<R: Copy + Display>(tree: &Tree<'_, R>) -> Vec<Node> {
    let node = |node: tmg_runtime::Node<'_, '_, R, str>| Node {
        operator: node.operator().map(String::from),
        ..Node::new(node.rule().to_string(), node.span(), node.descendants().len() - 1)
    };
    tree.root().descendants().map(node).collect()
}

/// The interpreter gives the tree or the error that generated code has given.
#[track_caller]
fn assert_interpreted(
    parser: &InterpretedParser<'_>,
    input: &str,
    expected: Result<Vec<Node>, Error>,
    block: &dyn Display,
) {
    let parse = parser.parse(input, true).unwrap();
    let found = parse
        .errors
        .first()
        .map_or_else(|| Ok(nodes(&parse.tree.unwrap())), |error| Err(error.to_string()));
    assert_eq!(found, expected.map_err(|error| error.to_string()), "{input:?}\n{block}");
}
