//! The tables that the runtime reads, as its own types. `emit` writes them out as constants, and the
//! `tmg` command runs them as they are.

mod automaton;
mod nodes;

pub use automaton::{with_automaton, with_goal};
pub use nodes::Nodes;
