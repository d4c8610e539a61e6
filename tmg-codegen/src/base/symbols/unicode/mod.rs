//! Unicode properties and case folding, from two tables that `make_tables.py` writes.
//!
//! The tables are text because rustc takes a string at no cost, whereas arrays of this size would add
//! seconds to every clean build.

use super::SymbolSet;

/// A line for each property: its names, `=`, and the codes at which membership flips. Each code is given
/// in hexadecimal, as its distance from the one before. So `ASCII_Hex_Digit ahex=30 a 7 6 1a 6` holds
/// the ten characters from U+0030, and then two runs of six. A line that starts with `#` is a heading.
const PROPERTIES: &str = include_str!("properties.txt");

/// A line for each set of characters that simple case folding makes equal, such as `Aa`.
const CASES: &str = include_str!("cases.txt");

/// The characters that have the binary property, general category or script of this name.
pub fn property(name: &str) -> Option<SymbolSet> {
    let sought = loose(name);
    for line in PROPERTIES.lines() {
        let Some((names, steps)) = line.split_once('=') else { continue };
        if names.split(' ').any(|name| loose(name) == sought) {
            return Some(decode(steps));
        }
    }
    None
}

/// The long name of every property, for suggesting one after a slip.
pub fn property_names() -> Vec<&'static str> {
    let mut names = Vec::new();
    for line in PROPERTIES.lines() {
        if let Some((aliases, _)) = line.split_once('=') {
            names.push(aliases.split_once(' ').map_or(aliases, |(long, _)| long));
        }
    }
    names
}

/// Unicode compares names without their case, their underscores and a leading `Is` (UAX #44, LM3).
fn loose(name: &str) -> String {
    let name = name.to_ascii_lowercase();
    name.strip_prefix("is").unwrap_or(&name).replace('_', "")
}

fn decode(steps: &str) -> SymbolSet {
    let mut flips = Vec::new();
    let mut flip = 0;
    for step in steps.split(' ') {
        flip += u32::from_str_radix(step, 16).expect("the table holds hexadecimal numbers");
        flips.push(flip);
    }
    SymbolSet::from_flips(flips)
}

/// The characters that simple case folding makes equal to `c`, and `c` itself.
pub fn cases(c: char) -> SymbolSet {
    let mut set = SymbolSet::one(c.into());
    // The line ends of the table are no part of its data.
    if let Some(at) = CASES.find(c).filter(|_| !c.is_control()) {
        let line_start = CASES[..at].rfind('\n').map_or(0, |end| end + 1);
        for case in CASES[line_start..].lines().next().unwrap_or_default().chars() {
            set = set.union(&SymbolSet::one(case.into()));
        }
    }
    set
}

/// The characters that a whole word cannot be followed by.
pub fn word_characters() -> SymbolSet {
    property("XID_Continue").expect("the table has this property")
}

#[cfg(test)]
mod tests {
    use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

    use super::*;
    use crate::base::symbols::Alphabet;

    fn of_class(class: &ClassUnicode) -> SymbolSet {
        SymbolSet::of(class.iter().map(|range| (range.start().into(), range.end().into())))
    }

    fn by_regex_syntax(name: &str) -> Option<SymbolSet> {
        match regex_syntax::parse(&format!(r"\p{{{name}}}")).ok()?.kind() {
            HirKind::Class(Class::Unicode(class)) => Some(of_class(class)),
            HirKind::Literal(one) => {
                Some(SymbolSet::one(str::from_utf8(&one.0).ok()?.chars().next()?.into()))
            }
            _ => None,
        }
    }

    #[test]
    fn every_name_means_what_it_does_in_regex_syntax() {
        let listed = PROPERTIES
            .lines()
            .filter_map(|line| line.split_once('='))
            .flat_map(|(names, _)| names.split(' '));
        let short =
            ('A'..='Z').flat_map(|first| ('a'..='z').map(move |second| format!("{first}{second}")));
        let odd = [
            "IsGreek",
            "WHITE_SPACE",
            "L_u",
            "Age",
            "Script",
            "Unknown",
            "Composition_Exclusion",
            "Is",
        ];
        let characters = |set: SymbolSet| set.intersection(&Alphabet::Text.all());
        let mut known = 0;
        for name in listed.chain(odd).map(String::from).chain(short) {
            let ours = property(&name).map(characters);
            known += usize::from(ours.is_some());
            assert_eq!(ours, by_regex_syntax(&name).map(characters), "{name}");
        }
        assert!(known > 500, "{known}");
    }

    #[test]
    fn cases_are_those_of_regex_syntax() {
        // No character past the second plane has a case.
        for c in ('\0'..'\u{20000}').chain([char::MAX]) {
            let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
            class.case_fold_simple();
            assert_eq!(cases(c), of_class(&class), "{c:?}");
        }
    }

    #[test]
    fn the_manual_names_the_version_and_each_binary_property() {
        let manual =
            std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/unicode.md"))
                .unwrap();
        let version = PROPERTIES.split([' ', '.']).nth(2).unwrap();
        assert!(manual.contains(&format!("Unicode {version}.")));
        let binary = PROPERTIES.lines().skip(2).take_while(|line| !line.starts_with('#'));
        let names: Vec<&str> = binary.filter_map(|line| line.split([' ', '=']).next()).collect();
        let section =
            manual.split_once("## Binary properties").unwrap().1.split("\n## ").next().unwrap();
        assert_eq!(section.split('`').skip(1).step_by(2).collect::<Vec<&str>>(), names);
    }
}
