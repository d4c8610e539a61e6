//! The second, cold run, which says why an input was rejected.
//!
//! The generated recognizer tracks nothing for messages. When it rejects, [`machine`] interprets
//! the grammar as written, and collects what failed at the farthest position. So errors do not
//! depend on any optimization, and cost no generated code beyond a table.

mod farthest;
mod machine;
mod node;
mod terminal;

use alloc::string::String;
use alloc::vec::Vec;

use farthest::Farthest;
use machine::{Machine, Verdict};
pub use node::{Node, Stage};

use crate::entry::Grammar;
use crate::error::{Error, ErrorKind, Found};

/// The error for an input that `start` does not match, and the steps taken to find it.
pub(crate) fn rejection(grammar: &Grammar<'_>, start: u32, input: &[u8]) -> (Error, usize) {
    let mut machine = Machine::new(grammar, input);
    let mut verdict = machine.run(start, 0);
    let mut steps = machine.steps;
    // Skipping is silent, but a `^` that stops the parse there is the only cause worth naming.
    if let Some(Verdict::Stop { node, at, while_skipping: true }) = verdict
        && matches!(grammar.nodes[node as usize], Node::Commit(_))
    {
        machine = Machine::new(grammar, input);
        verdict = machine.run(node, at);
        steps += machine.steps;
    }
    let farthest = &machine.farthest;
    let error = match verdict {
        None => Error::out_of_memory(),
        Some(Verdict::Stop { node, at, .. }) => match grammar.nodes[node as usize] {
            Node::Stop(message) => {
                let expected =
                    if at == farthest.at { expected(grammar, farthest) } else { Vec::new() };
                Error::new(ErrorKind::Syntax, input, at, message.into()).expecting(expected)
            }
            _ => at_farthest(grammar, farthest, input),
        },
        Some(_) => at_farthest(grammar, farthest, input),
    };
    (error, steps)
}

fn at_farthest(grammar: &Grammar<'_>, farthest: &Farthest, input: &[u8]) -> Error {
    let rest = &input[farthest.at..];
    let found = Found::new(rest, grammar.text, farthest.refused, farthest.partial);
    Error::syntax(input, farthest.at, expected(grammar, farthest), &found)
}

fn expected(grammar: &Grammar<'_>, farthest: &Farthest) -> Vec<String> {
    let names = farthest.nodes.iter().filter_map(|&node| grammar.nodes[node as usize].name());
    let mut names: Vec<String> = names.map(String::from).collect();
    names.sort_unstable();
    names.dedup();
    names
}
