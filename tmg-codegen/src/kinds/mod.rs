//! The kinds of block. Each has one folder, with its own syntax, checks, tables and emitter, and
//! exports a [`Kind`], which is all that the driver knows of it.

// In order: each uses only those before it.
pub mod kind;

pub mod grammar;

pub mod floyd;

pub mod schema;

pub mod terms;

pub mod bnf;

pub mod pushdown;

pub use kind::{Job, Kind, Model};
