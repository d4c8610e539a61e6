//! What every other layer uses: outcomes, symbols, the description of a block, meters and the
//! stack.

pub(crate) mod block;
pub(crate) mod memory;
pub(crate) mod outcome;
pub(crate) mod profile;
pub(crate) mod sort;
pub(crate) mod stack;
pub(crate) mod symbol;
