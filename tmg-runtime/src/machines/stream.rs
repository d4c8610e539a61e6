//! Input that comes in chunks. A machine sees a window of it that holds whole symbols.

use alloc::format;
use alloc::vec::Vec;

use crate::error::{Error, ErrorKind, Found, Location, Locator};
use tmg_tables::Alphabet;

/// How many bytes of a chunk are copied at a time.
const WINDOW: usize = 16 << 10;

/// A machine that reads from left to right. Its positions are those of the window that it is given.
pub trait Reader {
    /// Why it has stopped.
    type Fault: Copy;

    /// What it reads.
    fn alphabet(&self) -> Alphabet;

    /// Goes on to the end of the window, which `is_last` or not.
    fn read(&mut self, window: &[u8], is_last: bool) -> Result<(), Self::Fault>;

    /// Lets go of the start of the window, and gives the length of that. If a later fault may stand in
    /// that part, it gives that place too.
    fn release(&mut self, window: &[u8]) -> (usize, Option<usize>);

    /// Where a fault stands, unless that is the place that has been let go.
    fn place(&self, fault: Self::Fault) -> Option<usize>;

    /// The error for a fault that stands at the start of `rest`.
    fn describe(&self, fault: Self::Fault, place: Place<'_>) -> Error;

    /// The same, where the window is the whole input.
    fn describe_in(&self, fault: Self::Fault, input: &[u8]) -> Error {
        let at = self.place(fault).unwrap_or(0);
        self.describe(
            fault,
            Place { location: Locator::new(input, self.alphabet()).locate(at), rest: &input[at..] },
        )
    }
}

/// A place in the input, and at least the symbol that comes there.
pub struct Place<'p> {
    pub(crate) location: Location,
    rest: &'p [u8],
}

impl<'p> Place<'p> {
    pub(crate) fn found(&self, alphabet: Alphabet) -> Found<'p> {
        Found::new(self.rest, alphabet == Alphabet::Text, 0, 0)
    }
}

/// What a generated `Stream` holds.
pub struct Stream<R> {
    reader: R,
    /// What the reader still needs, and then perhaps the start of a character.
    window: Vec<u8>,
    /// That of the window's start.
    location: Location,
    /// The place that has been let go, and its symbol.
    pinned: (Location, [u8; 4]),
    error: Option<Error>,
}

impl<R: Reader> Stream<R> {
    /// At the start of an input.
    pub fn new(reader: R) -> Self {
        let location = Locator::new(&[], reader.alphabet()).locate(0);
        Self { reader, window: Vec::new(), location, pinned: (location, [0; 4]), error: None }
    }

    /// An error is given again by every later call.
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

    /// The verdict on all that has been fed.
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
