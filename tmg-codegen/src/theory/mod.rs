//! Turns one description of a language into another: a schema into a TS, a context-free grammar
//! into an automaton, ABNF into a `bnf` block, and so on.
//!
//! Only the command and the `convert` feature need this layer, so macros and build scripts are
//! compiled without it.

pub mod abnf;
pub mod constructions;
pub mod description;
