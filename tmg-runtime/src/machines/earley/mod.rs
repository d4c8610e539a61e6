//! Parses any context-free grammar, by Earley's algorithm.
//!
//! For each position the algorithm keeps a *set* of *items*. An item is a *dot*, which is a place in
//! an alternative, together with where that alternative began. All the sets are the *chart*. Leo's
//! shortcut makes right recursion take linear time.

mod chart;
mod derivation;
mod entry;

pub use entry::EarleyStart;
pub use tmg_tables::earley::{Dot, EarleyGrammar, NONE, Next, Nonterminal};
