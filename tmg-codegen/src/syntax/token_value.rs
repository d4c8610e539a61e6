//! The value of a Rust literal token, such as the three bytes of `b"a\x00\n"`.
//!
//! The tokenizer has already checked the token, so this only undoes its escapes. `syn` could do
//! that too, but every user of the macro would have to compile it.

use proc_macro2::Literal;

/// A literal token, taken apart.
#[derive(Debug, PartialEq)]
pub struct TokenValue {
    pub value: Value,
    /// The letters after it, as in `"if"w` or `1u8`.
    pub suffix: String,
}

#[derive(Debug, PartialEq)]
pub enum Value {
    String(String),
    Char(char),
    ByteString(Vec<u8>),
    Byte(u8),
    /// It is `None` if the number is negative, or does not fit.
    Integer(Option<u32>),
    Float,
    /// A C string, or a token that rustc has refused.
    Other,
}

impl TokenValue {
    pub fn of(token: &Literal) -> Self {
        let text = token.to_string();
        let (value, suffix) = if text.starts_with(|c: char| c == '-' || c.is_ascii_digit()) {
            number(&text)
        } else {
            quoted(&text).unwrap_or((Value::Other, ""))
        };
        Self { value, suffix: suffix.into() }
    }
}

/// The value and the suffix of a number. It has a sign only if another macro has made it.
fn number(text: &str) -> (Value, &str) {
    let unsigned = text.trim_start_matches('-');
    let (radix, rest) = match unsigned.as_bytes() {
        [b'0', b'x', ..] => (16, &unsigned[2..]),
        [b'0', b'o', ..] => (8, &unsigned[2..]),
        [b'0', b'b', ..] => (2, &unsigned[2..]),
        _ => (10, unsigned),
    };
    let suffix = rest.trim_start_matches(|c: char| c == '_' || c.is_digit(radix));
    if radix == 10
        && matches!(
            suffix.as_bytes(),
            [b'.', ..] | [b'e' | b'E', b'0'..=b'9' | b'+' | b'-' | b'_', ..]
        )
    {
        return (Value::Float, "");
    }
    let digits = rest[..rest.len() - suffix.len()].replace('_', "");
    let value = if unsigned == text { u32::from_str_radix(&digits, radix).ok() } else { None };
    (Value::Integer(value), suffix)
}

/// The value and the suffix of a string, a character, or their forms for bytes.
fn quoted(text: &str) -> Option<(Value, &str)> {
    let open = text.find(['"', '\''])?;
    let close = text.rfind(['"', '\''])?;
    let (prefix, inside) = (&text[..open], text.get(open + 1..close)?);
    let suffix = text[close + 1..].trim_start_matches('#');
    let chars = if prefix.contains('r') { inside.into() } else { unescape(inside)? };
    let is_string = text[open..].starts_with('"');
    let value = if prefix.starts_with('c') {
        Value::Other
    } else if prefix.starts_with('b') {
        // A `\xFF` has become the character U+00FF.
        let mut bytes = Vec::new();
        for c in chars.chars() {
            bytes.push(u8::try_from(c).ok()?);
        }
        match bytes[..] {
            _ if is_string => Value::ByteString(bytes),
            [byte] => Value::Byte(byte),
            _ => return None,
        }
    } else if is_string {
        Value::String(chars)
    } else {
        Value::Char(chars.parse().ok()?)
    };
    Some((value, suffix))
}

fn unescape(mut rest: &str) -> Option<String> {
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(plain);
        rest = escape.get(1..)?;
        let code = match escape.as_bytes()[0] {
            b'0' => 0,
            b't' => 9,
            b'n' => 10,
            b'r' => 13,
            b'x' => {
                let digits;
                (digits, rest) = rest.split_at_checked(2)?;
                u32::from_str_radix(digits, 16).ok()?
            }
            b'u' => {
                let digits;
                (digits, rest) = rest.strip_prefix('{')?.split_once('}')?;
                u32::from_str_radix(&digits.replace('_', ""), 16).ok()?
            }
            // A `\` at the end of a line joins it to the text of the next.
            b'\n' | b'\r' => {
                rest = rest.trim_start_matches([' ', '\t', '\n', '\r']);
                continue;
            }
            quoted @ (b'\\' | b'\'' | b'"') => quoted.into(),
            _ => return None,
        };
        text.push(char::from_u32(code)?);
    }
    Some(text + rest)
}

#[cfg(test)]
mod tests {
    use syn::Lit;

    use super::*;

    fn by_syn(token: &Literal) -> TokenValue {
        let lit = Lit::new(token.clone());
        let (value, suffix) = match &lit {
            Lit::Str(lit) => (Value::String(lit.value()), lit.suffix()),
            Lit::Char(lit) => (Value::Char(lit.value()), lit.suffix()),
            Lit::ByteStr(lit) => (Value::ByteString(lit.value()), lit.suffix()),
            Lit::Byte(lit) => (Value::Byte(lit.value()), lit.suffix()),
            Lit::Int(lit) => (Value::Integer(lit.base10_digits().parse().ok()), lit.suffix()),
            Lit::Float(_) => (Value::Float, ""),
            _ => (Value::Other, lit.suffix()),
        };
        TokenValue { value, suffix: suffix.into() }
    }

    /// rustc reports such tokens, and still hands them to the macro.
    #[test]
    fn a_malformed_token_has_no_value() {
        for text in ["'ab'", "''", "b'ab'", r#""\d""#, r#""\u{110000}""#, r#""\x4""#] {
            assert_eq!(quoted(text), None, "{text}");
        }
    }

    #[test]
    fn agrees_with_syn_on_random_tokens() {
        let pieces = [
            "a",
            "é",
            "😀",
            " ",
            "'",
            "\"",
            "#",
            "\n",
            "\\n",
            "\\r",
            "\\t",
            "\\0",
            "\\\\",
            "\\'",
            "\\\"",
            "\\x41",
            "\\xFF",
            "\\u{e9}",
            "\\u{1_F600}",
            "\\\n \t",
        ];
        let quotes = [
            ("\"", "\""),
            ("'", "'"),
            ("b\"", "\""),
            ("b'", "'"),
            ("r\"", "\""),
            ("r##\"", "\"##"),
            ("br#\"", "\"#"),
            ("c\"", "\""),
        ];
        let numbers = [
            "0",
            "007",
            "1_000",
            "4294967295",
            "4294967296",
            "-3",
            "0xFF",
            "0x1e3",
            "0o17",
            "0b1_0",
            "1.5",
            "1e3",
            "2E-1",
        ];
        let mut rng = fastrand::Rng::with_seed(1);
        let mut compared = 0;
        for round in 0..20_000 {
            let (open, close) = rng.choice(quotes).unwrap();
            let inside: String = (0..rng.usize(..4)).map(|_| rng.choice(pieces).unwrap()).collect();
            let bare = if round % 10 == 0 {
                rng.choice(numbers).unwrap().into()
            } else {
                format!("{open}{inside}{close}")
            };
            let text = bare + rng.choice(["", "", "i", "iw", "u8", "r"]).unwrap();
            if let Ok(token) = text.parse::<Literal>() {
                assert_eq!(TokenValue::of(&token), by_syn(&token), "{text}");
                compared += 1;
            }
        }
        assert!(compared > 8_000, "{compared}");
    }
}
