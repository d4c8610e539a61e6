//! The machines that run from tables, one for each kind of block that is not a `grammar`.

pub(crate) mod earley;
pub(crate) mod floyd;
pub(crate) mod pushdown;
pub(crate) mod schedule;
pub(crate) mod schema;
pub(crate) mod stream;
pub(crate) mod terms;
