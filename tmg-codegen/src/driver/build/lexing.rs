//! Splits the text of a grammar file into Rust tokens.
//!
//! The lexer of proc-macro2 says only where it stopped. This module works out why. It then puts a
//! stand-in of the same length in the place of the fault, such as `'?'` for `'ab'`, and tries again.
//! So the other faults of the file are found in the same run, and at their true positions.

use proc_macro2::TokenStream;

use super::report::Finding;

/// The most faults to look for, since each costs another pass over the file.
const MAX_FAULTS: usize = 50;

/// The tokens of the `text` of the file of this number, and its faults. There are no tokens if a
/// fault leaves the rest of the text in doubt, as an unclosed quote does.
pub fn tokenize(file: usize, text: &str) -> (Option<TokenStream>, Vec<Finding>) {
    let mut text = text.to_string();
    let mut findings = Vec::new();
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
    /// How many bytes of the text are at fault.
    length: usize,
    message: String,
    help: String,
    /// What to put in their place, if lexing can go on. It is ASCII, and at most `length` long.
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

/// The fault at the start of `rest`, where a token does not lex.
fn diagnose(rest: &str) -> Fault {
    let first = rest.chars().next().unwrap_or('\0');
    let unprefixed = rest.strip_prefix('b').unwrap_or(rest);
    match first {
        '(' | '[' | '{' => {
            let help = format!("close it, or write `\"{first}\"` to match it");
            fault(1, format!("this `{first}` is never closed"), help, None)
        }
        ')' | ']' | '}' => {
            let message = format!("this `{first}` does not close the last bracket that was opened");
            fault(1, message, "look for a missing or extra bracket before it", None)
        }
        _ if rest.starts_with("/*") => {
            fault(2, "this comment is never closed", "end it with `*/`", None)
        }
        _ if rest.starts_with("//") => {
            let help = "save the file with one kind of line end";
            fault(2, "this doc comment holds a lone carriage return", help, None)
        }
        _ if unprefixed.starts_with(['\'', '"']) => quoted(rest, rest.len() - unprefixed.len()),
        'r' | 'b' | 'c' => {
            let help = "a raw string ends as it starts: `r#\"…\"#`";
            fault(1, "this literal is never closed, or holds what it cannot", help, None)
        }
        _ => stray(rest, first),
    }
}

/// The fault of a literal whose quote comes after `prefix` bytes, which is 1 for `b"…"`.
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
    let inside = &line[..end];
    let length = prefix + end + 2;
    let mend = |message: &str, help: &str| {
        fault(length, message, help, Some(if length < 3 { "()" } else { "'?'" }))
    };
    if let Some(escape) = unknown_escape(inside, prefix > 0) {
        let class = match escape {
            'd' => "['0'..='9']",
            's' => "[White_Space]",
            'w' => "[XID_Continue]",

            'x' | 'u' => {
                let help = r#"write a code as in `"\u{E9}"`, or a byte as in `b"\xE9"`"#;
                return mend("this escape is malformed", help);
            }
            _ => {
                let help = r"only Rust's escapes exist; a backslash itself is `\\`";
                return mend(&format!("unknown escape `\\{}`", escape.escape_debug()), help);
            }
        };
        let help = format!("write the class `{class}`, outside any quotes");
        mend(&format!("unknown escape `\\{escape}`"), &help)
    } else if prefix > 0 && !inside.is_ascii() {
        let help = format!("write `b\"{}\"`", inside.as_bytes().escape_ascii());
        mend("a byte literal holds only ASCII", &help)
    } else if inside.is_empty() {
        mend("this character literal is empty", "the expression that matches nothing is `()`")
    } else if quote == '\'' && inside.chars().nth(1).is_some() {
        let text = inside.replace("\\'", "'").replace('"', "\\\"");
        mend("single quotes hold one character", &format!("write `{}\"{text}\"`", &rest[..prefix]))
    } else {
        let help = format!("write `{quote}{}{quote}`", inside.escape_debug());
        mend("this literal holds a character that needs an escape", &help)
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

/// The fault of a character `c` that no Rust token starts with.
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
