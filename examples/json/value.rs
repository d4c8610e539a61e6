//! A JSON value that borrows from its text.

use std::borrow::Cow;

#[derive(Debug, PartialEq)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'a, str>),
    Array(Vec<Value<'a>>),
    /// In the order of the text.
    Object(Vec<(Cow<'a, str>, Value<'a>)>),
}

/// The text that the inside of a string stands for. Its escapes must be well formed.
///
/// JSON's grammar allows half of a surrogate pair, which is no character. It becomes U+FFFD.
pub fn unescape(raw: &str) -> Cow<'_, str> {
    if !raw.contains('\\') {
        return Cow::Borrowed(raw);
    }
    let (mut text, mut rest) = (String::with_capacity(raw.len()), raw);
    while let Some(backslash) = rest.find('\\') {
        text.push_str(&rest[..backslash]);
        rest = &rest[backslash..];
        let units = std::iter::from_fn(|| {
            let (digits, after) = rest.strip_prefix("\\u")?.split_at(4);
            rest = after;
            u16::from_str_radix(digits, 16).ok()
        });
        text.extend(char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)));
        if let [b'\\', letter, ..] = *rest.as_bytes() {
            text.push(match letter {
                b'b' => '\x08',
                b'f' => '\x0C',
                b'n' => '\n',
                b'r' => '\r',
                b't' => '\t',
                itself => itself.into(),
            });
            rest = &rest[2..];
        }
    }
    Cow::Owned(text + rest)
}
