//! A parser generator whose parsers take linear time on every grammar, cannot be crashed by any
//! input, and outrun hand-written code.
//!
//! ```
//! tmg::tmg! {
//!     grammar calc {
//!         skip space = [' ' | '\t' | '\r' | '\n']+;
//!         token number -> i64 = digits:['0'..='9']+ => { digits.parse()? };
//!
//!         pub sum -> i64 = a:sum "+" b:atom => { a + b }
//!                        / a:sum "-" b:atom => { a - b }
//!                        / atom;
//!         atom -> i64 = number / "(" ^ sum ")";
//!     }
//! }
//!
//! assert_eq!(calc::sum("9 - (3 + 1) - 2")?, 3);
//! assert!(calc::sum::matches("1+2"));
//! assert_eq!(calc::sum::prefix("1 + 2; and so on")?, 5);
//!
//! let error = calc::sum("(1 2").unwrap_err();
//! assert_eq!(error.to_string(), r#"1:4: expected ")", "+" or "-", found "2""#);
//! # Ok::<(), tmg::Error>(())
//! ```
//!
//! [`tmg!`] documents the notation and what it generates. To keep a grammar in a file of its own,
//! compile it in `build.rs` with [tmg-codegen](https://docs.rs/tmg-codegen).
//!
//! # Features
//!
//! `std` (default) lets the stack grow for deeply nested input, and picks vector instructions at
//! run time. Without it the crate needs only `alloc`, and the default nesting limits are 128.
//!
//! `serde` makes trees serializable, and needs `std`.
//!
//! `rayon` lets `floyd` and `terms` blocks parse one input on many threads, and needs `std`.

#![no_std]

pub use tmg_runtime::{
    Error, ErrorKind, FloydTables, Node, Precedence, Profile, RuleProfile, Tree, decode,
    include_grammar,
};

/// Turns each block into a module of parsers.
///
#[doc = include_str!("../docs/notation.md")]
#[macro_export]
macro_rules! tmg {
    ($($blocks:tt)*) => {
        $crate::__private::expand! { $crate; $($blocks)* }
    };
}

/// What generated code calls. It changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use tmg_macros::expand;
    pub use tmg_runtime::__private::*;
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

#[cfg(doctest)]
#[doc = include_str!("../docs/guide.md")]
mod guide {}

#[cfg(doctest)]
#[doc = include_str!("../docs/precedence.md")]
mod precedence {}

#[cfg(doctest)]
#[doc = include_str!("../docs/schemata.md")]
mod schemata {}

#[cfg(doctest)]
#[doc = include_str!("../docs/context-free.md")]
mod context_free {}
