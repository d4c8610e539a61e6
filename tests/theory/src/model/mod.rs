//! Each kind of block as its definition gives it, with no cleverness.

pub mod schema;
