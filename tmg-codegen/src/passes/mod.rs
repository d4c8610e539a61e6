//! The passes over the program of one block: plan its builders, optimize it, and analyse the result.
//! None of them reports an error, and none knows the kinds of block.

pub mod analysis;
mod compile;
pub mod optimize;
pub mod plan;
#[cfg(feature = "tools")]
pub mod quiet;

pub use compile::{Compiled, Options};
