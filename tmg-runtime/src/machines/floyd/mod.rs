//! Floyd automata, which parse operator precedence grammars with their stack on the heap.
//!
//! A *handle* is the match of one rule, from its first terminal on. A *shift* reads a token, and
//! opens a handle or goes on with the top one. A *flush* closes the top handle, which becomes the
//! *operand* before the next token.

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
