//! The `found …` part of a syntax error.

use alloc::string::String;
use core::fmt;

use tmg_tables::{Alphabet, is_continuation};

use super::spelling::{is_invisible, name, one_line, pieces};

pub(crate) const END_OF_INPUT: &str = "end of input";

/// The most symbols that are quoted.
const LONGEST: usize = 24;

/// The input at an error. That is usually one symbol, but more where one would mislead.
pub(crate) enum Found<'i> {
    /// A part of the input, which is UTF-8 if `text` is true. It is empty at the end of the input.
    Symbols { bytes: &'i [u8], text: bool },
    /// The name of a token.
    Token(String),
}

impl<'i> Found<'i> {
    /// `shown` is the token's `Debug` form, if it has one.
    pub(crate) fn token(shown: Option<String>) -> Self {
        let Some(shown) = shown else { return Self::Token("another token".into()) };
        let cut = shown.char_indices().nth(2 * LONGEST).map_or(shown.len(), |(cut, _)| cut);
        Self::Token(one_line(&shown[..cut]) + if cut < shown.len() { "…" } else { "" })
    }

    /// Chooses how much to quote of `rest`, the input from the error on.
    ///
    /// `refused` is the length of what a `!` rejected there, and all of that is quoted. `partial`
    /// is the length that a literal matched before it failed, and the quote goes on to the end of
    /// that word. So `expected "true"` comes with `found "truth"`, and not `found "t"`.
    pub(crate) fn new(rest: &'i [u8], alphabet: Alphabet, refused: usize, partial: usize) -> Self {
        let text = alphabet == Alphabet::Text;
        let in_word = |at: usize| {
            rest.get(at).is_some_and(|&byte| byte.is_ascii_alphanumeric() || byte == b'_')
        };
        let is_blank = partial > 0 && rest.get(partial).is_some_and(u8::is_ascii_whitespace);
        let mut length = partial + usize::from(!is_blank);
        if partial > 0 && in_word(partial - 1) {
            length = (partial..partial + LONGEST + 1)
                .find(|&at| !in_word(at))
                .unwrap_or(partial + LONGEST + 1);
        }
        length = length.max(refused).min(rest.len());
        while text && rest.get(length).is_some_and(|&byte| is_continuation(byte)) {
            length += 1;
        }
        Self::Symbols { bytes: &rest[..length], text }
    }
}

impl fmt::Display for Found<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (bytes, text) = match *self {
            Self::Symbols { bytes, text } => (bytes, text),
            Self::Token(ref token) => return f.write_str(token),
        };
        let is_plain = |byte: &u8| matches!(byte, b' '..=b'~' | b'\t' | b'\n' | b'\r');
        if bytes.is_empty() {
            return f.write_str(END_OF_INPUT);
        }
        if !text && !bytes.iter().all(is_plain) {
            return match bytes {
                [byte] => write!(f, "0x{byte:02X}"),
                bytes if bytes.len() > LONGEST => {
                    write!(f, "b\"{}\"…", bytes[..LONGEST].escape_ascii())
                }
                bytes => write!(f, "b\"{}\"", bytes.escape_ascii()),
            };
        }
        let mut chars = pieces(bytes).flatten();
        let quoted: String = chars.by_ref().take(LONGEST).collect();
        match quoted.parse::<char>() {
            Ok(c) if is_invisible(c) && !is_plain(&bytes[0]) => {
                write!(f, "U+{:04X}", u32::from(c))?;
                name(c).map_or(Ok(()), |name| write!(f, " ({name})"))
            }
            _ => write!(f, "{quoted:?}{}", if chars.next().is_some() { "…" } else { "" }),
        }
    }
}
