//! Tells which characters cannot safely be printed as they are, and what to call them.

use alloc::string::String;

/// A character, or a byte that is not valid UTF-8.
pub(super) type Piece = Result<char, u8>;

pub(super) fn pieces(bytes: &[u8]) -> impl Iterator<Item = Piece> {
    bytes.utf8_chunks().flat_map(|chunk| {
        chunk.valid().chars().map(Ok).chain(chunk.invalid().iter().copied().map(Err))
    })
}

/// Escapes the control characters in a message from the user's code, which may quote the input.
pub(super) fn one_line(text: &str) -> String {
    let mut line = String::new();
    for c in text.chars() {
        if is_invisible(c) && !is_combining(c) {
            line.extend(c.escape_debug())
        } else {
            line.push(c)
        }
    }
    line
}

/// Whether `c` cannot be seen, or controls a terminal, when it stands alone.
pub(super) fn is_invisible(c: char) -> bool {
    // `escape_debug` writes `\u{…}` for unprintable characters and for combining marks, which
    // spares us the Unicode tables.
    c.is_control() || c.escape_debug().nth(1) == Some('u') || is_blank_letter(c)
}

/// Whether `c` is invisible alone, but shows as an accent on the character before it.
pub(super) fn is_combining(c: char) -> bool {
    let mut buffer = [b'a'; 5];
    let length = 1 + c.encode_utf8(&mut buffer[1..]).len();
    // Inside a string, the standard library leaves combining marks as they are.
    let after_letter = core::str::from_utf8(&buffer[..length]).unwrap_or_default();
    is_invisible(c) && !is_blank_letter(c) && after_letter.escape_debug().count() == 2
}

/// Whether `c` is one of the characters that Unicode counts as printable although they show
/// nothing.
fn is_blank_letter(c: char) -> bool {
    matches!(c, '\u{34F}' | '\u{115F}' | '\u{1160}' | '\u{2800}' | '\u{3164}' | '\u{FFA0}')
}

/// The name of an invisible character that people meet in practice.
pub(super) fn name(c: char) -> Option<&'static str> {
    Some(match c {
        '\0' => "null",
        '\u{C}' => "form feed",
        '\u{1B}' => "escape",
        '\u{7F}' => "delete",
        '\u{A0}' => "no-break space",
        '\u{AD}' => "soft hyphen",
        '\u{200B}' => "zero-width space",
        '\u{200C}' => "zero-width non-joiner",
        '\u{200D}' => "zero-width joiner",
        '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
            "text direction mark"
        }
        '\u{2028}' => "line separator",
        '\u{2029}' => "paragraph separator",
        '\u{202F}' => "narrow no-break space",
        '\u{2060}' => "word joiner",
        '\u{3000}' => "ideographic space",
        '\u{FE00}'..='\u{FE0F}' => "variation selector",
        '\u{FEFF}' => "byte-order mark",
        _ if c.is_control() => "control character",
        _ if c.is_whitespace() => "special space",
        _ if is_combining(c) => "combining mark",
        _ => return None,
    })
}
