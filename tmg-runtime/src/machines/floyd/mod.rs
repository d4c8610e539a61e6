//! Floyd automata, which parse operator precedence grammars with their stack on the heap.
//!
//! A *handle* is the match of one rule, from its first terminal on. A *shift* reads a token, and
//! opens a handle or goes on with the top one. A *flush* closes the top handle, which becomes the
//! *operand* before the next token.

mod action;
mod automaton;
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

pub use action::Action;
pub use automaton::{Automaton, Edge, Goal, Nonterminal, Rename, Terminal};
pub use entry::Start;
pub use lexer::{Language, Lexeme};
pub use machine::Phase;
pub use tables::{FloydTables, Precedence};
pub use values::{Places, append, drops, pop, take};

/// An empty cell, an empty slot, or no node.
pub const NONE: u16 = u16::MAX;

/// The terminal `#`, at both ends of the input. In a table's row, its column is for the flush.
const END: u16 = 0;
