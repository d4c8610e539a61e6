//! What every other layer uses: symbols, outcomes, the tables of a grammar, and the stack.

pub(crate) mod grammar;
pub(crate) mod outcome;
pub(crate) mod profile;
pub(crate) mod sort;
pub(crate) mod stack;
pub(crate) mod symbol;
