//! The passes over the program of one block.

pub mod analysis;
pub mod optimize;
pub mod plan;
