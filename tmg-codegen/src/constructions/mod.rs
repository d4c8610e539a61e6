//! The constructions of the theory, which turn one description of a language into another. Macros
//! and build scripts are built without them.

pub mod schema;

use crate::symbols::Alphabet;
use crate::syntax::KEYWORDS;

/// A name as the notation can read it.
fn identifier(name: &str) -> String {
    if KEYWORDS.contains(&name) { format!("r#{name}") } else { name.into() }
}

/// The first line of a block.
fn header(kind: &str, name: &str, alphabet: Alphabet) -> String {
    format!("pub {kind} {name}{} {{\n", if alphabet == Alphabet::Bytes { " for [u8]" } else { "" })
}
