//! The constructions on recognition schemata. The numbers of theorems, lemmas and definitions are
//! those of Alexander Birman's thesis, *The TMG Recognition Schema* (1970).
//!
//! The thesis has four sorts of schema, and [`Schema`] holds them all. Beside terminal rules:
//!
//! | schema | has the rules |
//! |---|---|
//! | TS | `A = B C / D` |
//! | gTS | `A = if B then C else D` |
//! | eTS | those of a TS, and `A = fail(B)`, which makes the innermost call of B fail |
//! | (ℓ,m)-TS | a call whose outcome picks the next call; ℓ of the m outcomes are successes |
//!
//! A schema accepts an input if its start has the first outcome and has read the *endmarker* `$`,
//! which follows the input. A call that fails goes back to where it began. That is a *recognition
//! failure*. A run can go wrong in four other ways (Definition 4.1): it calls a variable that has
//! no rule, reads past the endmarker, loops, or succeeds before the endmarker. A schema that does
//! none of these is *reduced* (Definition 7.5).
//!
//! Several constructions first build an (ℓ,m)-TS, in which a call hands some information back as
//! its outcome. [`Schema::split`] then turns that into a gTS (Theorem 7.6).

mod closure;
mod grammar;
mod gsm;
mod hazards;
mod matrix;
mod normal_forms;
mod predicates;
mod print;
mod pushdown;
mod reduce;
mod tidy;
mod unfolding;

pub use grammar::{STOP, of_program};
pub use gsm::Transducer;
pub use hazards::Hazard;
pub use matrix::CallResult;
