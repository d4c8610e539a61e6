//! Grammars as plain data, and what they mean. Nothing here shares code with the generator.

pub mod floyd;
pub mod operators;

use std::fmt::Display;
use std::ops::Range;

use fastrand::Rng;

/// A tree is a list of these, each before its descendants.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    pub name: String,
    pub span: Range<usize>,
    pub descendants: usize,
    pub operator: Option<String>,
}

impl Node {
    pub fn new(name: impl Into<String>, span: Range<usize>, descendants: usize) -> Self {
        Self { name: name.into(), span: normal(span), descendants, operator: None }
    }
}

/// The models do not say where an empty span stands.
pub fn normal(span: Range<usize>) -> Range<usize> {
    if span.is_empty() { 0..0 } else { span }
}

/// `tokens`, with one inserted, removed or replaced.
pub fn mutated<T: Copy>(tokens: &[T], alphabet: &[T], rng: &mut Rng) -> Vec<T> {
    let start = rng.usize(..=tokens.len());
    let end = (start + rng.usize(..2)).min(tokens.len());
    let new = (start == end || rng.bool()).then(|| pick(alphabet, rng));
    [&tokens[..start], new.as_slice(), &tokens[end..]].concat()
}

/// Mostly none, so that tokens also touch.
pub fn blanks(rng: &mut Rng) -> &'static str {
    pick(&["", "", "", " ", " ", "  "], rng)
}

pub fn pick<T: Copy>(choices: &[T], rng: &mut Rng) -> T {
    choices[rng.usize(..choices.len())]
}

fn one_in(odds: usize, rng: &mut Rng) -> bool {
    rng.usize(..odds) == 0
}

fn joined(items: impl IntoIterator<Item: Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}
