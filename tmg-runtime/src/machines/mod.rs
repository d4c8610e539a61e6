//! The machines that run from tables, one for each kind of block that is not a `grammar`.
//!
//! Most programs use none of them. So their functions are generic or `#[inline]`, even the large
//! and cold ones: rustc then makes machine code only in a crate that calls them, and not in every
//! clean build of the runtime.

pub(crate) mod earley;
pub(crate) mod floyd;
pub(crate) mod pushdown;
pub(crate) mod schedule;
pub(crate) mod schema;
pub(crate) mod stream;
pub(crate) mod terms;
