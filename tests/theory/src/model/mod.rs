//! Each kind of block as its definition gives it, with no cleverness.

pub mod bnf;
pub mod pushdown;
pub mod schema;
pub mod terms;
