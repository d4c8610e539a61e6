//! Any context-free grammar, by Earley's algorithm with Leo's optimisation.

mod chart;
mod derivation;
mod entry;

pub use entry::EarleyStart;
pub use tmg_tables::earley::{Dot, EarleyGrammar, NONE, Next, Nonterminal};
