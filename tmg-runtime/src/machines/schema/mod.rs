//! Birman's recognition schemata, as tables of rules in their normal forms.
//!
//! Generated functions decide whether an input is accepted. The TS-automaton here runs the table,
//! to tell which of the five failures a rejection is, and to find the tree.

mod automaton;
mod entry;
mod failure;
#[cfg(feature = "interpreter")]
mod trace;
mod tree;

pub use entry::SchemaStart;
pub use tmg_tables::schema::{FAILURE, Form, MARKER, Role, SUCCESS, Schema, Symbols, Variable};
