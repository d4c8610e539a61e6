//! Runs Birman's recognition schemata from their tables. The numbers of definitions are those of
//! his thesis.
//!
//! Generated functions decide whether an input is accepted. The TS-automaton here runs afterwards,
//! to tell which of Birman's five kinds of failure a rejection is, or to find the tree. It is his
//! machine for a *TS*, a TMG recognition schema.

mod automaton;
mod entry;
mod failure;
#[cfg(feature = "interpreter")]
mod trace;
mod tree;

pub use entry::SchemaStart;
pub use tmg_tables::schema::{FAILURE, Form, MARKER, Role, SUCCESS, Schema, Symbols, Variable};
