//! Floyd automata, which parse operator precedence grammars with their stack on the heap.
//!
//! [`tmg_tables::floyd`] explains the words used here: handle, shift, flush, operand, state, class,
//! item, edge, renaming and program. `machine` makes the moves. `derivation`, `tree` and `values`
//! turn them into results, `viable` finds errors, and `chunk` and `join` parse in parallel.

mod chunk;
mod derivation;
mod entry;
mod join;
mod lexer;
mod machine;
mod tables;
#[cfg(feature = "interpreter")]
mod trace;
mod tree;
mod values;
mod viable;

pub use entry::FloydStart;
pub use lexer::{Language, Lexeme};
pub use machine::Phase;
pub use tables::{FloydTables, Precedence};
use tmg_tables::floyd::END;
pub use tmg_tables::floyd::{
    Action, Edge, FloydAutomaton, FloydGoal, FloydRule, MoveTables, NONE, Rename, Terminal,
};
pub use values::{Places, append, drops, pop, take};
