//! The table formats that the generator of [tmg](https://docs.rs/tmg) writes and its runtime reads.
//!
//! This crate is internal, and changes without notice. Depend on `tmg` or `tmg-runtime` instead.
//!
//! It exists so that the generator does not need the runtime, which Cargo would then compile twice:
//! once for the host and once for the target. Both wait for this crate, so it holds only what
//! both need: the data types, the lookups into them, and the decoding of text files. It has no
//! features, which lets Cargo share one build of it.

#![no_std]

extern crate alloc;

mod alphabet;
mod classes;
mod decode;
pub mod earley;
pub mod floyd;
mod node;
mod packed;
pub mod pushdown;
pub mod schema;
pub mod terms;

pub use alphabet::{Alphabet, is_continuation};
pub use classes::Classes;
pub use decode::{DecodeError, decode};
pub use node::{GrammarNode, Stage};
pub use packed::{PackedNodes, pack};
