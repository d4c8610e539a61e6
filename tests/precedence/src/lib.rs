//! Random `floyd` blocks and operator tables must do what their models do.

#![cfg(test)]

mod floyd;
#[allow(dead_code, reason = "the build script uses the rest")]
mod model;
mod operators;

use std::fmt::Display;

use model::Node;
use tmg_runtime::Tree;

fn nodes<R: Copy + Display>(tree: &Tree<'_, R>) -> Vec<Node> {
    let node = |node: tmg_runtime::Node<'_, '_, R, str>| Node {
        operator: node.operator().map(String::from),
        ..Node::new(node.rule().to_string(), node.span(), node.descendants().len() - 1)
    };
    tree.root().descendants().map(node).collect()
}
