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

// The layers, in order. Each uses only those before it.
mod base;

mod syntax;

mod check;

mod ir;

mod passes;

mod emit;

mod kinds;

mod driver;

#[cfg(feature = "tools")]
mod theory;

#[cfg(feature = "tools")]
#[doc(hidden)]
pub mod tools;

#[cfg(feature = "build")]
pub use driver::build::{Config, Error, compile};
#[doc(hidden)]
pub use driver::in_macro::expand_macro;
#[cfg(feature = "tools")]
#[doc(inline)]
pub use tools::convert;
