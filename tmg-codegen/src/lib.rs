//! The [tmg](https://docs.rs/tmg) parser generator, for build scripts.
//!
//! In `build.rs`, compile a grammar file:
//!
//! ```no_run
//! # #[cfg(not(feature = "build"))] fn main() {}
//! # #[cfg(feature = "build")]
//! fn main() -> Result<(), tmg_codegen::Error> {
//!     tmg_codegen::compile("src/json.tmg")
//! }
//! ```
//!
//! The crate itself then depends on `tmg-runtime` alone, and brings the parser in by the file's
//! stem, with `tmg_runtime::include_grammar!("json")`.

// The command sees some of the syntax tree, which is no part of the API.
#![cfg_attr(feature = "tools", allow(missing_docs))]

#[cfg(feature = "tools")]
mod abnf;
mod analysis;
mod bnf;
#[cfg(feature = "build")]
mod build;
mod check;
#[cfg(feature = "tools")]
mod constructions;
#[cfg(feature = "tools")]
pub mod convert;
mod diagnostic;
mod emit;
mod files;
mod floyd;
mod graph;
mod in_macro;
mod ir;
mod model;
mod optimize;
mod pipeline;
mod plan;
mod pushdown;
mod schema;
mod symbols;
mod syntax;
mod tables;
mod terms;
#[cfg(feature = "tools")]
#[doc(hidden)]
pub mod tools;

#[cfg(feature = "build")]
pub use build::{Config, Error, compile};
#[doc(hidden)]
pub use in_macro::expand_macro;
