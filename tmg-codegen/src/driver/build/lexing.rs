//! From the text of a grammar file to Rust tokens.
//!
//! The lexer says only where it stopped. This works out why, mends the text without moving any of
//! it, and tries again, so that the other faults of the file are found in the same run.

use proc_macro2::TokenStream;

use super::report::Finding;

/// Each fault costs another pass over the file.
const MAX_FAULTS: usize = 50;

/// The tokens, unless a fault leaves the rest of the file in doubt, and the faults.
pub fn tokenize(file: usize, text: &str) -> (Option<TokenStream>, Vec<Finding>) {
    let (mut text, mut findings) = (text.to_string(), Vec::new());
    while findings.len() < MAX_FAULTS {
        let start = match text.parse::<TokenStream>() {
            Ok(tokens) => return (Some(tokens), findings),
            Err(error) => error.span().byte_range().start,
        };
        let Fault { length, message, help, stand_in } =
            diagnose(text.get(start..).unwrap_or_default());
        findings.push(Finding::error(file, start..start + length, message, Some(help)));
        let Some(stand_in) = stand_in else { break };
        text.replace_range(start..start + length, &format!("{stand_in:length$}"));
    }
    (None, findings)
}

struct Fault {
    /// In bytes.
    length: usize,
    message: String,
    help: String,
    /// What to go on with in its place. It is ASCII, and no longer.
    stand_in: Option<&'static str>,
}

fn fault(
    length: usize,
    message: impl Into<String>,
    help: impl Into<String>,
    stand_in: Option<&'static str>,
) -> Fault {
    Fault { length, message: message.into(), help: help.into(), stand_in }
}

/// `rest` starts at the token that does not lex.
fn diagnose(rest: &str) -> Fault {
    let first = rest.chars().next().unwrap_or('\0');
    let unprefixed = rest.strip_prefix('b').unwrap_or(rest);
    match first {
        '(' | '[' | '{' => fault(
            1,
            format!("this `{first}` is never closed"),
            format!("close it, or write `\"{first}\"` to match it"),
            None,
        ),
        ')' | ']' | '}' => fault(
            1,
            format!("this `{first}` does not close the last bracket that was opened"),
            "look for a missing or extra bracket before it",
            None,
        ),
        _ if rest.starts_with("/*") => {
            fault(2, "this comment is never closed", "end it with `*/`", None)
        }
        _ if rest.starts_with("//") => fault(
            2,
            "this doc comment holds a lone carriage return",
            "save the file with one kind of line end",
            None,
        ),
        _ if unprefixed.starts_with(['\'', '"']) => quoted(rest, rest.len() - unprefixed.len()),
        'r' | 'b' | 'c' => fault(
            1,
            "this literal is never closed, or holds what it cannot",
            "a raw string ends as it starts: `r#\"…\"#`",
            None,
        ),
        _ => stray(rest, first),
    }
}

/// A literal whose quote comes after a prefix of `prefix` bytes.
fn quoted(rest: &str, prefix: usize) -> Fault {
    let quote = char::from(rest.as_bytes()[prefix]);
    let line = rest[prefix + 1..].lines().next().unwrap_or_default();
    let mut is_escaped = false;
    let end = line.find(|c| {
        let closes = c == quote && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        closes
    });
    let Some(end) = end else {
        let help = if line.starts_with("\\'") || line.starts_with("\\\"") {
            r#"a backslash is written `"\\"`"#
        } else {
            "close it; if it is closed, look for an unclosed one before it"
        };
        return fault(prefix + 1, "this quote is never closed", help, None);
    };
    let (inside, length) = (&line[..end], prefix + end + 2);
    let mend = |message: &str, help: String| {
        fault(length, message, help, Some(if length < 3 { "()" } else { "'?'" }))
    };
    if let Some(escape) = unknown_escape(inside, prefix > 0) {
        let class = match escape {
            'd' => "['0'..='9']",
            's' => "[White_Space]",
            'w' => "[XID_Continue]",
            'x' | 'u' => {
                return mend(
                    "this escape is malformed",
                    r#"write a code as in `"\u{E9}"`, or a byte as in `b"\xE9"`"#.into(),
                );
            }
            _ => {
                return mend(
                    &format!("unknown escape `\\{}`", escape.escape_debug()),
                    r"only Rust's escapes exist; a backslash itself is `\\`".into(),
                );
            }
        };
        mend(
            &format!("unknown escape `\\{escape}`"),
            format!("write the class `{class}`, outside any quotes"),
        )
    } else if prefix > 0 && !inside.is_ascii() {
        mend(
            "a byte literal holds only ASCII",
            format!("write `b\"{}\"`", inside.as_bytes().escape_ascii()),
        )
    } else if inside.is_empty() {
        mend(
            "this character literal is empty",
            "the expression that matches nothing is `()`".into(),
        )
    } else if quote == '\'' && inside.chars().nth(1).is_some() {
        let text = inside.replace("\\'", "'").replace('"', "\\\"");
        mend("single quotes hold one character", format!("write `{}\"{text}\"`", &rest[..prefix]))
    } else {
        mend(
            "this literal holds a character that needs an escape",
            format!("write `{quote}{}{quote}`", inside.escape_debug()),
        )
    }
}

/// The letter of the first escape that Rust does not accept.
fn unknown_escape(inside: &str, in_bytes: bool) -> Option<char> {
    let mut rest = inside;
    while let Some((_, after)) = rest.split_once('\\') {
        let letter = after.chars().next()?;
        let length = match letter {
            'x' => 3,
            'u' => after.find('}').map_or(1, |end| end + 1),
            _ => letter.len_utf8(),
        };
        let literal = format!(
            "{}\"\\{}\"",
            if in_bytes { "b" } else { "" },
            after.get(..length).unwrap_or("?")
        );
        if literal.parse::<TokenStream>().is_err() {
            return Some(letter);
        }
        rest = &after[length..];
    }
    None
}

/// A character that no Rust token starts with.
fn stray(rest: &str, c: char) -> Fault {
    let (help, stand_in) = match c {
        '→' | '←' | '⟶' | '⟵' | '≔' => {
            ("a rule is written `name = expression;`".into(), Some("="))
        }
        '“' | '”' | '„' | '‘' | '’' => ("write plain quotes: `\"text\"`".into(), None),
        '\u{FEFF}' => ("it is a byte-order mark; remove it".into(), Some("")),
        '\\' => (r#"escapes belong inside quotes, as in `"\n"`"#.into(), None),
        _ => (format!("to match it, write `{:?}`", c.to_string()), None),
    };
    let length = if rest.is_empty() { 0 } else { c.len_utf8() };
    fault(length, format!("`{}` is not part of the notation", c.escape_debug()), help, stand_in)
}
