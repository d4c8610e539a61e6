//! *Scans* find the first byte that is not in a set, for loops such as `' '*` or `[^ '"']*`. Such a
//! byte is called a *delimiter*.
//!
//! Most scans are short, so a scan starts inline, with single bytes and a few blocks of 16. The set
//! is a constant there, so the tests fold into a few instructions. A longer scan leaves the inline
//! code for the widest vectors that the processor has.

#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
mod portable;
#[cfg_attr(not(all(target_arch = "x86_64", target_feature = "sse2")), allow(dead_code))]
mod rank;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86_rank;

pub(crate) use rank::{RANK_BLOCK, pass_blocks};

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
use portable as vector;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use x86 as vector;

use crate::base::symbol::starts_with;

const BLOCK: usize = 16;
const INLINE_BLOCKS: usize = 2;
const MAX_RANGES: usize = 6;

/// A set of bytes, in the forms that the scans need. Generated code builds it at compile time.
pub struct ByteSet {
    members: [bool; 256],
    /// The set as a few comparisons, if it is that simple.
    ranges: Option<Ranges>,
    /// Bit `h % 8` of `nibbles[h / 8][l]` is the byte with high nibble `h` and low nibble `l`.
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    nibbles: [[u8; 16]; 2],
    /// How many bytes are tested one at a time before the first block.
    probes: usize,
    /// The index of this set's [`Window`] in the [`History`], if it has one.
    window: Option<usize>,
}

/// How many sets of a grammar may have a window.
const WINDOWS: usize = 4;

/// What the earlier scans over one input remember, to speed up later ones.
#[derive(Default)]
pub(crate) struct History {
    windows: [Window; WINDOWS],
    /// For each scan of the grammar, how far into a block it found its latest delimiter. Scans may share
    /// an element, which costs only speed.
    lengths: [u8; 32],
}

/// The delimiters of one set among the 64 bytes from `start` on, one bit for each byte.
///
/// Where short scans follow one another, each would have to wait for its vector instructions. With
/// a window, finding the next delimiter takes only a shift and a count of zeros.
#[derive(Clone, Copy, Default)]
struct Window {
    start: usize,
    delimiters: u64,
}

/// Inclusive ranges of the bytes that are in a set, or of those that are not.
#[derive(Clone, Copy)]
struct Ranges {
    bounds: [(u8, u8); MAX_RANGES],
    len: usize,
    are_members: bool,
}

impl Ranges {
    /// The shorter of two lists: the `members`, which are sorted and apart, or the gaps around them.
    const fn of(members: &[(u8, u8)]) -> Option<Self> {
        let (starts_inside, ends_inside) = match members {
            [(first, _), ..] => (*first == 0, members[members.len() - 1].1 == u8::MAX),
            [] => (false, false),
        };
        let gap_count = members.len() + 1 - starts_inside as usize - ends_inside as usize;
        let are_members = members.len() < gap_count;
        let len = if are_members { members.len() } else { gap_count };
        if len > MAX_RANGES {
            return None;
        }
        let mut bounds = [(0, 0); MAX_RANGES];
        let mut index = 0;
        while index < len {
            // The gap of this number lies before the range `after`.
            let after = index + starts_inside as usize;
            bounds[index] = if are_members {
                members[index]
            } else {
                let low = if after == 0 { 0 } else { members[after - 1].1 + 1 };
                (low, if after == members.len() { u8::MAX } else { members[after].0 - 1 })
            };
            index += 1;
        }
        Some(Self { bounds, len, are_members })
    }
}

/// Tells the compiler that the code which calls this seldom runs.
#[cold]
#[inline(always)]
pub fn is_rare() {}

/// Whether `word` stands at `at`, and is not followed by a byte of `word_bytes`.
#[cfg_attr(not(debug_assertions), inline(always))]
#[must_use]
pub fn is_word<const N: usize>(
    input: &[u8],
    at: usize,
    word: &[u8; N],
    word_bytes: &ByteSet,
) -> bool {
    starts_with(input, at, word) && !word_bytes.is_at(input, at + N)
}

impl ByteSet {
    /// The set of these inclusive ranges, which must be in ascending order with gaps between them.
    ///
    /// rustc interprets this for every set of a grammar in every build. So it does its work range
    /// by range: a loop over all 256 bytes would take a quarter of the time to build a grammar.
    #[must_use]
    pub const fn new(ranges: &[(u8, u8)]) -> Self {
        let mut members = [false; 256];
        let mut size = 0;
        let mut index = 0;
        while index < ranges.len() {
            let low = ranges[index].0 as usize;
            let high = ranges[index].1 as usize;
            assert!(index == 0 || ranges[index - 1].1 as usize + 1 < low);
            let mut byte = low;
            while byte <= high {
                members[byte] = true;
                byte += 1;
            }
            size += high + 1 - low;
            index += 1;
        }
        // The result of a vector test arrives late, while a predicted branch is free. Scans of
        // small sets, such as blanks or digits, are mostly very short, so they test single bytes
        // first.
        let probes = if size > 24 { 0 } else { 2 };
        Self {
            members,
            ranges: Ranges::of(ranges),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            nibbles: x86::nibbles(ranges),
            probes,
            window: None,
        }
    }

    /// Gives the set the window with this `number`, if there are that many. Two sets of one grammar
    /// must not have the same.
    #[must_use]
    pub const fn with_window(self, number: usize) -> Self {
        // With more comparisons, filling a window costs more than it saves.
        let is_simple = matches!(self.ranges, Some(Ranges { len: ..=4, .. }));
        Self { window: if number < WINDOWS && is_simple { Some(number) } else { None }, ..self }
    }

    /// Whether the byte at `at` is in the set.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn is_at(&self, input: &[u8], at: usize) -> bool {
        at < input.len() && self.members[input[at] as usize]
    }

    /// Whether `byte` is in the set. A comparison is quicker than a table lookup, and often
    /// decides.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn holds(&self, byte: u8) -> bool {
        match self.ranges {
            Some(Ranges { bounds: [(low, high), ..], len: 1, are_members: true }) => {
                byte.wrapping_sub(low) <= high - low
            }
            Some(Ranges { bounds, len: len @ 2.., are_members: true }) => {
                byte <= bounds[len - 1].1 && self.members[usize::from(byte)]
            }
            _ => self.members[usize::from(byte)],
        }
    }

    /// Gives `Ok` with the first delimiter from `at` on, or after a bounded number of bytes `Err` with
    /// the position reached. `place` numbers the scans of a grammar, and matters only for speed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn short_scan(
        &self,
        input: &[u8],
        mut at: usize,
        place: usize,
        history: &mut History,
    ) -> Result<usize, usize> {
        if let (Some(number), Some(ranges)) = (self.window, &self.ranges) {
            return history.windows[number].scan(ranges, input, at);
        }
        for _ in 0..self.probes {
            if !input.get(at).is_some_and(|&byte| self.holds(byte)) {
                return Ok(at);
            }
            at += 1;
        }
        for _ in 0..INLINE_BLOCKS {
            let Some(block) = block_at(input, at) else { break };
            let length = match &self.ranges {
                Some(ranges) if self.probes > 0 => {
                    history.length(place, vector::delimiters(ranges, block))
                }
                _ => self.scan_block(block),
            };
            if let Some(length) = length {
                return Ok(at + length);
            }
            at += BLOCK;
        }
        Err(at)
    }

    /// The first delimiter from `at` on, or the end of the input.
    #[inline(never)]
    pub(crate) fn long_scan(&self, input: &[u8], at: usize) -> usize {
        let mut at = vector::skip_wide_blocks(self, input, at);
        while self.is_at(input, at) {
            at += 1;
        }
        at
    }

    /// The index of the first delimiter in `block`, if it has one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scan_block(&self, block: &[u8; BLOCK]) -> Option<usize> {
        match &self.ranges {
            Some(ranges) => Some(vector::delimiters(ranges, block))
                .filter(|&delimiters| delimiters != 0)
                .map(|delimiters| delimiters.trailing_zeros() as usize),
            None => block.iter().position(|&byte| !self.members[byte as usize]),
        }
    }

    /// The first delimiter in the whole blocks from `at` on, or else the end of those blocks.
    fn skip_blocks(&self, input: &[u8], mut at: usize) -> usize {
        while let Some(block) = block_at(input, at) {
            if let Some(length) = self.scan_block(block) {
                return at + length;
            }
            at += BLOCK;
        }
        at
    }
}

impl History {
    /// The index of the lowest bit of `delimiters`, if any is set.
    ///
    /// Indentation and numbers tend to be as long as they were the last time, so this first tests
    /// for that length. The processor predicts the branch, and goes on without waiting for the
    /// vectors.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn length(&mut self, place: usize, delimiters: u32) -> Option<usize> {
        let latest = &mut self.lengths[place % 32];
        if delimiters & delimiters.wrapping_neg() == 1 << (*latest % 32) {
            return Some((*latest).into());
        }
        if delimiters == 0 {
            return None;
        }
        // This also keeps the compiler from turning the branch above into a selection.
        is_rare();
        *latest = delimiters.trailing_zeros() as u8;
        Some((*latest).into())
    }
}

impl Window {
    /// Like [`ByteSet::short_scan`]. It refills the window from `at` on if that holds no further
    /// delimiter.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scan(&mut self, ranges: &Ranges, input: &[u8], at: usize) -> Result<usize, usize> {
        let offset = at.wrapping_sub(self.start);
        if offset < 64 && self.delimiters >> offset != 0 {
            return Ok(at + (self.delimiters >> offset).trailing_zeros() as usize);
        }
        let bytes: &[u8; 64] = block_at(input, at).ok_or(at)?;
        self.start = at;
        self.delimiters = 0;
        for (index, block) in bytes.as_chunks().0.iter().enumerate() {
            self.delimiters |= u64::from(vector::delimiters(ranges, block)) << (BLOCK * index);
        }
        if self.delimiters == 0 {
            Err(at + 64)
        } else {
            Ok(at + self.delimiters.trailing_zeros() as usize)
        }
    }
}

/// The `N` bytes from `at` on, if the input has that many.
#[inline(always)]
fn block_at<const N: usize>(input: &[u8], at: usize) -> Option<&[u8; N]> {
    // In this form the compiler makes one comparison of it.
    let last = input.len().checked_sub(N)?;
    if at <= last { input[at..].first_chunk() } else { None }
}

#[cfg(test)]
mod tests;
