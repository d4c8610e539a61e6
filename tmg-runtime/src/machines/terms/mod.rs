//! Recognizes prefix terms, such as `+ 1 * 2 3`, with a counter and no stack.
//!
//! A *constructor* is a token with a fixed number of operands, its *arity*.
//!
//! The *rank* is the number of operands still missing. It starts at 1, and each constructor adds
//! its arity less 1. A string is a term exactly if the rank first reaches 0 at its end. For the
//! example, the ranks are 2, 1, 2, 1 and 0.

mod counter;
mod entry;
mod parallel;

pub use counter::{Counter, TermsFault, TermsGoal};
pub use entry::Count;
pub use tmg_tables::terms::{Arities, Signature, Step, TermsLexer};
