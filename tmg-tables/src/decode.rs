//! From the bytes of a file to text. The generator reads grammar files with it, and the runtime
//! offers it to users for their inputs.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;

/// Why [`decode`] gave no text.
pub enum DecodeError<'b> {
    /// The file is not in a supported encoding.
    Invalid {
        /// The part that could be decoded, from which the caller finds the line and the column.
        text_before: Cow<'b, str>,
        /// The position of the first bad byte in the file, with any byte-order mark counted.
        offset: usize,
        /// The cause, and if possible the remedy.
        message: String,
    },
    /// There is no memory for the converted text.
    OutOfMemory,
}

/// Drops a byte-order mark, and converts UTF-16 that starts with one. Anything else must be UTF-8.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, DecodeError<'_>> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Err(DecodeError::Invalid {
            text_before: Cow::Borrowed(""),
            offset: 0,
            message: "the file is UTF-32; save it as UTF-8".into(),
        }),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8(rest, 3),
        _ => utf8(bytes, 0),
    }
}

/// `bytes` is the file without its byte-order mark, which took `mark_length` bytes.
fn utf8(bytes: &[u8], mark_length: usize) -> Result<Cow<'_, str>, DecodeError<'_>> {
    let invalid = match str::from_utf8(bytes) {
        Ok(text) => return Ok(Cow::Borrowed(text)),
        Err(invalid) => invalid,
    };
    let (before, after) = bytes.split_at(invalid.valid_up_to());
    let offset = mark_length + before.len();
    let advice = match invalid.error_len() {
        Some(_) => "save it as UTF-8",
        None => "it is in another encoding, or was cut short",
    };
    let message =
        format!("the file stops being UTF-8 at byte {offset} (0x{:02X}); {advice}", after[0]);
    Err(DecodeError::Invalid { text_before: String::from_utf8_lossy(before), offset, message })
}

/// `bytes` is the file without its byte-order mark, and `unit` applies the byte order.
fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'_, str>, DecodeError<'_>> {
    let (units, odd_byte) = bytes.as_chunks();
    let mut text = String::new();
    // A unit of UTF-16 becomes at most three bytes of UTF-8.
    if text.try_reserve(units.len() * 3).is_err() {
        return Err(DecodeError::OutOfMemory);
    }
    let mut offset = 2;
    let mut chars = char::decode_utf16(units.iter().map(|&pair| unit(pair)));
    let cause = loop {
        match chars.next() {
            Some(Ok(c)) => {
                text.push(c);
                offset += 2 * c.len_utf16();
            }
            Some(Err(_)) => break "half of a surrogate pair",
            None if odd_byte.is_empty() => return Ok(Cow::Owned(text)),
            None => break "it was cut short",
        }
    };
    let message = format!("the file stops being UTF-16 at byte {offset}: {cause}");
    Err(DecodeError::Invalid { text_before: Cow::Owned(text), offset, message })
}
