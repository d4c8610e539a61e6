//! What turns one description of a language into another. Only the command needs it, so macros and
//! build scripts are compiled without it.

pub mod abnf;
pub mod constructions;
pub mod description;
