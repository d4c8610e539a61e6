//! Unicode properties and case folding, from the tables of `regex-syntax`.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use super::SymbolSet;

/// The names to suggest for a slip. Every general category, script and binary property works.
pub const COMMON_PROPERTIES: [&str; 16] = [
    "XID_Start",
    "XID_Continue",
    "ID_Start",
    "ID_Continue",
    "Alphabetic",
    "Lowercase",
    "Uppercase",
    "White_Space",
    "Letter",
    "Number",
    "Punctuation",
    "Emoji",
    "Latin",
    "Greek",
    "Cyrillic",
    "ASCII",
];

/// The characters with the property `name`, which is an identifier.
pub fn property(name: &str) -> Option<SymbolSet> {
    match regex_syntax::parse(&format!(r"\p{{{name}}}")).ok()?.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(symbols(class)),
        // A property of one character, such as `Zl`.
        HirKind::Literal(literal) => {
            Some(SymbolSet::one(std::str::from_utf8(&literal.0).ok()?.chars().next()?.into()))
        }
        _ => None,
    }
}

/// The characters that simple case folding makes equal to `c`.
pub fn cases(c: char) -> SymbolSet {
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
    class.case_fold_simple();
    symbols(&class)
}

/// The characters that a whole word cannot be followed by.
pub fn word_characters() -> SymbolSet {
    property("XID_Continue").expect("the `unicode-bool` feature is on")
}

fn symbols(class: &ClassUnicode) -> SymbolSet {
    SymbolSet::of(class.iter().map(|range| (range.start().into(), range.end().into())))
}
