//! Input that arrives in chunks, which may end anywhere, even inside a character.
//!
//! The machine sees the input through a *window*: a buffer of whole symbols, from the first that it
//! still needs to the last that has arrived.

use alloc::format;
use alloc::vec::Vec;

use crate::error::{Error, ErrorKind, Location, Locator};
use tmg_tables::Alphabet;

/// The most bytes of a chunk that are copied into the window at a time. This bounds the memory,
/// however large a chunk is.
const WINDOW: usize = 16 << 10;

/// A machine that reads from left to right. Its positions are offsets in the window.
pub trait Reader {
    /// Why the machine has rejected the input.
    type Fault: Copy;

    /// What it reads.
    fn alphabet(&self) -> Alphabet;

    /// Reads on to the end of `window`. With `is_last`, the input ends there.
    fn read(&mut self, window: &[u8], is_last: bool) -> Result<(), Self::Fault>;

    /// Tells how many bytes at the start of the window are no longer needed, and shifts the
    /// machine's positions by that much. If a later fault may be reported inside those bytes, at
    /// the start of a long token, it gives that position too, so that the stream can *pin* its
    /// location.
    fn release(&mut self, window: &[u8]) -> (usize, Option<usize>);

    /// The position of `fault` in the window, or `None` if it stands at the pinned location.
    fn place(&self, fault: Self::Fault) -> Option<usize>;

    /// The error for a fault that stands at `place`.
    fn describe(&self, fault: Self::Fault, place: Place<'_>) -> Error;

    /// The error for a fault, where the window has been the whole `input`.
    fn describe_in(&self, fault: Self::Fault, input: &[u8]) -> Error {
        let at = self.place(fault).unwrap_or(0);
        self.describe(
            fault,
            Place { location: Locator::new(input, self.alphabet()).locate(at), rest: &input[at..] },
        )
    }
}

/// The location of a fault, and the input from there on, or at least its first symbol.
pub struct Place<'p> {
    pub(crate) location: Location,
    pub(crate) rest: &'p [u8],
}

/// What a generated `Stream` holds.
pub struct Stream<R> {
    reader: R,
    /// What the reader still needs, perhaps followed by the first bytes of an incomplete character.
    window: Vec<u8>,
    /// The location of the window's start in the whole input.
    location: Location,
    /// The pinned location, and the bytes of the symbol there. See [`Reader::release`].
    pinned: (Location, [u8; 4]),
    error: Option<Error>,
}

impl<R: Reader> Stream<R> {
    /// A stream at the start of an input.
    pub fn new(reader: R) -> Self {
        let location = Locator::new(&[], reader.alphabet()).locate(0);
        Self { reader, window: Vec::new(), location, pinned: (location, [0; 4]), error: None }
    }

    /// Reads the next chunk. After an error, every later call gives that error again.
    pub fn feed(&mut self, chunk: &[u8]) -> Result<(), Error> {
        for part in chunk.chunks(WINDOW) {
            if self.error.is_some() {
                break;
            }
            self.window.extend_from_slice(part);
            self.error = self.advance(false).err();
        }
        self.error.as_ref().map_or(Ok(()), |error| Err(error.duplicate()))
    }

    /// Ends the input, and gives the verdict on all of it.
    pub fn finish(mut self) -> Result<(), Error> {
        self.error.take().map_or_else(|| self.advance(true), Err)
    }

    fn advance(&mut self, is_last: bool) -> Result<(), Error> {
        let is_text = self.reader.alphabet() == Alphabet::Text;
        let flaw = is_text.then(|| core::str::from_utf8(&self.window).err()).flatten();
        let whole = &self.window[..flaw.map_or(self.window.len(), |flaw| flaw.valid_up_to())];
        let mut locator = Locator::new(whole, self.reader.alphabet());
        let mut locate = |at: usize| locator.locate(at).after(self.location);
        if let Err(fault) = self.reader.read(whole, is_last && flaw.is_none()) {
            let (location, rest) = match self.reader.place(fault) {
                Some(at) => (locate(at), &whole[at..]),
                None => (self.pinned.0, &self.pinned.1[..]),
            };
            return Err(self.reader.describe(fault, Place { location, rest }));
        }
        if flaw.is_some_and(|flaw| is_last || flaw.error_len().is_some()) {
            let message = format!(
                "the input is not UTF-8: 0x{:02X} starts no character",
                self.window[whole.len()]
            );
            return Err(Error::new(ErrorKind::Encoding, locate(whole.len()), message));
        }
        let (length, pinned) = self.reader.release(whole);
        if let Some(at) = pinned {
            self.pinned = (
                locate(at),
                core::array::from_fn(|index| whole.get(at + index).copied().unwrap_or(0)),
            );
        }
        self.location = locate(length);
        self.window.drain(..length);
        Ok(())
    }
}
