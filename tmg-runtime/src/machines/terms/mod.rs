//! Prefix terms, by their tree rank: 1, plus the arity less 1 of each constructor. A string is a term
//! when that first comes to 0 at its end.

mod counter;
mod entry;
mod parallel;

pub use counter::{Counter, Fault, TermsGoal};
pub use entry::Count;
pub use tmg_tables::terms::{Arities, Signature, Step, TermsLexer};
