//! From the bytes of a file to text.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;

use crate::base::grammar::Alphabet;
use crate::error::{Error, ErrorKind, Locator};

/// Turns the bytes of a file into text.
///
/// A byte-order mark is dropped, and UTF-16 that starts with one is converted. Anything else must
/// be UTF-8, and is borrowed.
///
/// # Errors
///
/// An error of kind [`ErrorKind::Encoding`] says at which byte the file stops being text. Legacy
/// code pages are never guessed.
///
/// ```
/// assert_eq!(tmg::decode(b"\xEF\xBB\xBFhi")?, "hi");
/// assert_eq!(tmg::decode(b"\xFF\xFEh\0i\0")?, "hi");
/// assert_eq!(tmg::decode(b"caf\xE9!").unwrap_err().offset(), 3);
/// # Ok::<(), tmg::Error>(())
/// ```
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            Err(error(b"", 0, "the file is UTF-32; save it as UTF-8".into()))
        }
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes).map(Cow::Owned),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes).map(Cow::Owned),
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8(rest, 3).map(Cow::Borrowed),
        _ => utf8(bytes, 0).map(Cow::Borrowed),
    }
}

/// `bytes` come after a mark of `mark` bytes.
fn utf8(bytes: &[u8], mark: usize) -> Result<&str, Error> {
    core::str::from_utf8(bytes).map_err(|invalid| {
        let (before, after) = bytes.split_at(invalid.valid_up_to());
        let offset = mark + before.len();
        let message = format!(
            "the file stops being UTF-8 at byte {offset} (0x{:02X}); {}",
            after[0],
            match invalid.error_len() {
                Some(_) => "save it as UTF-8",
                None => "it is in another encoding, or was cut short",
            }
        );
        error(before, offset, message)
    })
}

/// `bytes` come after the mark.
fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Error> {
    let (units, odd_byte) = bytes.as_chunks();
    let mut text = String::new();
    // A unit becomes at most three bytes.
    text.try_reserve(units.len() * 3).map_err(|_| Error::out_of_memory())?;
    let mut offset = 2;
    for c in char::decode_utf16(units.iter().copied().map(unit)).map_while(Result::ok) {
        text.push(c);
        offset += 2 * c.len_utf16();
    }
    let cause = match (offset < 2 + 2 * units.len(), odd_byte) {
        (true, _) => "half of a surrogate pair",
        (false, [_, ..]) => "it was cut short",
        (false, []) => return Ok(text),
    };
    Err(error(
        text.as_bytes(),
        offset,
        format!("the file stops being UTF-16 at byte {offset}: {cause}"),
    ))
}

/// The line and column come from the text so far, and the offset from the file.
fn error(text: &[u8], offset: usize, message: String) -> Error {
    let mut location = Locator::new(text, Alphabet::Text).locate(text.len());
    location.offset = offset;
    Error::new(ErrorKind::Encoding, location, message)
}
