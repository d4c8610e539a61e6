//! Strings and numeric values, such as `"GET"`, `%s"GET"` and `%x30-39`.

use super::fault;
use super::lexer::Token;
use super::notation::Expression;
use crate::base::symbols::{Alphabet, SymbolSet};
use crate::driver::build::report::Finding;
use crate::syntax::printing::push_terminal;

pub fn string(token: &Token<'_>, alphabet: Alphabet) -> Result<Expression, Finding> {
    let (prefix, rest) = token.text.split_once('"').unwrap_or_default();
    let text = rest.strip_suffix('"').ok_or_else(|| {
        fault(&token.span, "this string does not end on its line", "add its `\"`")
    })?;
    if let Some(c) = text.chars().find(|c| !matches!(c, ' '..='~')) {
        let help = format!("write `%x{:02X}`", u32::from(c));
        return Err(fault(&token.span, "a string of ABNF holds only printable ASCII", help));
    }
    let ignores_case = !prefix.eq_ignore_ascii_case("%s");
    // ABNF ignores only ASCII case. In text, tmg's suffix `i` would let a `k` match the Kelvin sign
    // too, and an `s` the long s, so those letters become classes.
    let needs_class = |c: char| ignores_case && alphabet == Alphabet::Text && "kKsS".contains(c);
    let mut atoms = Vec::new();
    for part in text.split_inclusive(needs_class) {
        let (literal, letter) = part.split_at(part.strip_suffix(needs_class).unwrap_or(part).len());
        if !literal.is_empty() {
            let suffix =
                if ignores_case && literal.contains(char::is_alphabetic) { "i" } else { "" };
            atoms.push(format!("{literal:?}{suffix}"));
        }
        if !letter.is_empty() {
            atoms.push(format!("['{}' | '{}']", letter.to_lowercase(), letter.to_uppercase()));
        }
    }
    Ok(Expression::sequence(atoms.into_iter().map(Expression::atom)))
}

pub fn numeric(token: &Token<'_>, alphabet: Alphabet) -> Result<Expression, Finding> {
    let ranges = ranges(token.text).ok_or_else(|| {
        let help = "write `%x41`, `%d13.10` or, with the least first, `%x30-39`";
        fault(&token.span, "this is no numeric value", help)
    })?;
    let all = alphabet.all();
    if ranges.iter().any(|&(_, high)| Some(high) > all.last()) {
        let (message, help) = match alphabet {
            Alphabet::Text => ("this goes past the last character", "stop at `%x10FFFF`"),
            _ => ("this goes past the last byte", "import it as text, without `--bytes`"),
        };
        return Err(fault(&token.span, message, help));
    }
    let mut atoms = Vec::new();
    for set in ranges.into_iter().map(|range| SymbolSet::of([range]).intersection(&all)) {
        // The set is empty for surrogates, which no text holds.
        push_terminal(
            &mut atoms,
            if set.is_empty() { "(fail)".into() } else { alphabet.spell(&set) },
        );
    }
    Ok(Expression::sequence(atoms.into_iter().map(Expression::atom)))
}

/// The inclusive range for each symbol of a numeric value: one for `%x30-39`, and two for `%d13.10`.
fn ranges(value: &str) -> Option<Vec<(u32, u32)>> {
    let radix = match value.as_bytes().get(1)?.to_ascii_lowercase() {
        b'x' => 16,
        b'd' => 10,
        b'b' => 2,
        _ => return None,
    };
    let number = |digits: &str| u32::from_str_radix(digits, radix).ok();
    match value[2..].split_once('-') {
        Some((low, high)) => {
            let range = (number(low)?, number(high)?);
            (range.0 <= range.1).then(|| vec![range])
        }
        None => {
            value[2..].split('.').map(|digits| number(digits).map(|code| (code, code))).collect()
        }
    }
}
