//! The constructions of the theory, which turn one description of a language into another. Macros
//! and build scripts are built without them.

mod bnf;
mod pushdown;
pub mod schema;
