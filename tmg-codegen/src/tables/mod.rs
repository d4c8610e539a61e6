//! The tables that the runtime reads, as its own types. `emit` writes them out as constants, and the
//! `tmg` command runs them as they are.

mod automaton;
mod classes;
mod context_free;
mod nodes;
#[cfg(feature = "tools")]
mod schema;

pub use automaton::{with_automaton, with_goal};
pub use context_free::{with_earley, with_pushdown, with_signature};
pub use nodes::Nodes;
#[cfg(feature = "tools")]
pub use schema::with_schema;

use crate::base::symbols::Alphabet;

impl From<Alphabet> for tmg_tables::Alphabet {
    fn from(alphabet: Alphabet) -> Self {
        match alphabet {
            Alphabet::Text => Self::Text,
            Alphabet::Bytes => Self::Bytes,
            Alphabet::Tokens => Self::Tokens,
        }
    }
}

fn narrow(numbers: &[usize]) -> Vec<u32> {
    numbers.iter().map(|&number| number as u32).collect()
}

fn borrowed(names: &[String]) -> Vec<&str> {
    names.iter().map(String::as_str).collect()
}
