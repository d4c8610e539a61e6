//! `terms` blocks: terms in prefix notation, over a *signature* of constructors with fixed arities.
//!
//! ```text
//! terms polish {
//!     skip space = ' '+;
//!     token number = ['0'..='9']+;
//!     arity 0 = number;
//!     arity 2 = "+" | "*";
//! }
//! ```
//!
//! A term is a constructor and then as many terms as its arity, as in `+ 1 * 2 3`. The *rank* of a
//! string is the number of terms that are still missing: 1, plus the arity less 1 of each
//! constructor. A string is a term just when its rank first comes to 0 at its end. So recognition
//! needs no stack, but only a counter. Trees, and calls from other blocks, use an ordinary
//! recursive rule, `term`, which is made from the signature.
//!
//! The files, in the order of the pipeline:
//!
//! | file | job |
//! |---|---|
//! | `syntax` | The dialect, and the `arity` lines. |
//! | `model` | The kind as the driver sees it. |
//! | `constructors` | Checks the signature, and makes the rule `term`. |
//! | `lexer` | Makes a finite automaton of the constructors, with a `thread` for each. |
//! | `plan` | Compiles the rules, and decides how the counter reads constructors. |
//! | `emit` | Writes the Rust. |
//! | `tools` | Serves the `tmg` command. |

mod constructors;
mod emit;
mod lexer;
mod model;
mod plan;
pub mod syntax;
mod thread;
#[cfg(feature = "tools")]
mod tools;

#[cfg(feature = "tools")]
pub use lexer::Lexer;
pub use model::KIND;
#[cfg(feature = "tools")]
pub use model::Signature;
