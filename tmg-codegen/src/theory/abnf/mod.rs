//! Translates ABNF (RFC 5234 and RFC 7405) to a `bnf` block, from the text as it stands in an RFC.
//!
//! `lexer` cuts the pages into definitions, `elements` translates the right side of each, and `rules`
//! gathers them into rules, with the `core_rules` and the `helpers` that they need.

mod core_rules;
mod docs;
mod elements;
mod helpers;
mod lexer;
mod notation;
mod rules;
mod terminals;

use std::ops::Range;

pub use rules::{Translation, translate};

use crate::driver::build::report::Finding;

/// An error in the ABNF: where it is, what is wrong, and what to do about it.
pub fn fault(span: &Range<usize>, message: impl Into<String>, help: impl Into<String>) -> Finding {
    Finding::error(0, span.clone(), message.into(), Some(help.into()))
}
