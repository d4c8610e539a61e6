//! Parses any context-free grammar, by Earley's algorithm.
//!
//! For each position the algorithm keeps a *set* of *items*. An item is a dot in an alternative,
//! together with where that alternative began. Leo's optimization makes right recursion take linear
//! time.

mod chart;
mod derivation;
mod entry;

pub use entry::EarleyStart;
pub use tmg_tables::earley::{Dot, EarleyGrammar, NONE, Next, Nonterminal};
