//! From the bytes of a file to text.

use alloc::borrow::Cow;

use crate::error::{Error, ErrorKind, Locator};
use tmg_tables::{Alphabet, DecodeError};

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
    tmg_tables::decode(bytes).map_err(|error| match error {
        DecodeError::Invalid { text_before, offset, message } => {
            // The line and the column count decoded text, but the offset counts the file's bytes.
            let text = text_before.as_bytes();
            let mut location = Locator::new(text, Alphabet::Text).locate(text.len());
            location.offset = offset;
            Error::new(ErrorKind::Encoding, location, message)
        }
        DecodeError::OutOfMemory => Error::out_of_memory(),
    })
}
