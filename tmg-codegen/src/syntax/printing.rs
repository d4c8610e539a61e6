//! Pieces of the notation as text, for the tools that print grammars.

use std::collections::HashMap;

use super::rule::KEYWORDS;
use crate::base::symbols::Alphabet;

/// Spells a name so that the notation reads it as one: a keyword gets an `r#`.
pub fn identifier(name: &str) -> String {
    if KEYWORDS.contains(&name) { format!("r#{name}") } else { name.into() }
}

/// The first line of a block.
pub fn header(kind: &str, name: &str, alphabet: Alphabet) -> String {
    format!("pub {kind} {name}{} {{\n", if alphabet == Alphabet::Bytes { " for [u8]" } else { "" })
}

/// A rule of a `bnf` block. A long one has a line for each alternative.
pub fn context_free_rule(head: &str, alternatives: &[String]) -> String {
    const WIDTH: usize = 100;
    let line = format!("    {head} = {};\n", alternatives.join(" | "));
    match alternatives {
        [] => format!("    {head} = fail;\n"),
        _ if line.chars().count() <= WIDTH => line,
        _ => format!("    {head} = {};\n", alternatives.join("\n        | ")),
    }
}

/// Adds a literal or a class to a sequence. Two plain strings become one.
pub fn push_terminal(words: &mut Vec<String>, word: String) {
    match words.last_mut().filter(|last| last.starts_with('"') && word.starts_with('"')) {
        Some(last) => last.replace_range(last.len() - 1.., &word[1..]),
        None => words.push(word),
    }
}

/// Makes the names distinct, by numbering those that are taken: `a, b, a` becomes `a, b, a_2`.
pub fn distinct(names: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut uses: HashMap<String, usize> = HashMap::new();
    let free = |mut name: String| {
        name = name.replace("r#", "");
        let stem = name.clone();
        while uses.contains_key(&name) {
            let number = uses.entry(stem.clone()).or_default();
            *number += 1;
            name = format!("{stem}_{number}");
        }
        uses.insert(name.clone(), 1);
        identifier(&name)
    };
    names.into_iter().map(free).collect()
}
