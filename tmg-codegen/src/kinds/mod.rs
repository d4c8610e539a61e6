//! The kinds of block.

pub mod bnf;
pub mod floyd;
pub mod model;
pub mod pushdown;
pub mod schema;
pub mod terms;
