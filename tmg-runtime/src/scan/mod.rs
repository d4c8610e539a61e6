//! Finds the end of a run of bytes from one set.
//!
//! Most runs are short, so a scan starts inline with single bytes and a few 16-byte blocks. The set
//! is a constant there, and the tests fold into a few instructions. A longer run leaves the inline
//! code for the widest vectors that the processor has.

#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
mod portable;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86;

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
use portable as vector;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use x86 as vector;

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
}

/// Inclusive ranges of the bytes that are in a set, or of those that are not.
#[derive(Clone, Copy)]
struct Ranges {
    bounds: [(u8, u8); MAX_RANGES],
    len: usize,
    are_members: bool,
}

impl Ranges {
    const fn of(members: &[bool; 256], are_members: bool) -> Option<Self> {
        let mut ranges = Self { bounds: [(0, 0); MAX_RANGES], len: 0, are_members };
        let mut byte = 0;
        while byte < 256 {
            if members[byte] == are_members {
                if byte == 0 || members[byte - 1] != are_members {
                    if ranges.len == MAX_RANGES {
                        return None;
                    }
                    ranges.bounds[ranges.len].0 = byte as u8;
                    ranges.len += 1;
                }
                ranges.bounds[ranges.len - 1].1 = byte as u8;
            }
            byte += 1;
        }
        Some(ranges)
    }
}

impl ByteSet {
    /// The union of inclusive ranges.
    #[must_use]
    pub const fn new(ranges: &[(u8, u8)]) -> Self {
        let mut members = [false; 256];
        let (mut index, mut size) = (0, 0);
        while index < ranges.len() {
            let mut byte = ranges[index].0 as usize;
            while byte <= ranges[index].1 as usize {
                members[byte] = true;
                (byte, size) = (byte + 1, size + 1);
            }
            index += 1;
        }
        let ranges = match (Ranges::of(&members, true), Ranges::of(&members, false)) {
            (Some(inside), Some(outside)) if inside.len < outside.len => Some(inside),
            (inside, None) => inside,
            (_, outside) => outside,
        };
        // A block's result arrives late, while a predicted branch is free. Small sets (blanks,
        // digits) mostly make very short runs; large ones (letters, strings) do not.
        let probes = if size > 24 { 0 } else { 2 };
        Self {
            members,
            ranges,
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            nibbles: x86::nibbles(&members),
            probes,
        }
    }

    /// Whether the byte at `at` is in the set.
    #[inline(always)]
    #[must_use]
    pub fn is_at(&self, input: &[u8], at: usize) -> bool {
        at < input.len() && self.members[input[at] as usize]
    }

    /// The end of the run at `at`. After a bounded number of bytes, `long` finds the rest.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn run(
        &self,
        input: &[u8],
        mut at: usize,
        long: impl FnOnce(usize) -> usize,
    ) -> usize {
        for _ in 0..self.probes {
            if !self.is_at(input, at) {
                return at;
            }
            at += 1;
        }
        for _ in 0..INLINE_BLOCKS {
            let Some(block) = block_at(input, at) else { break };
            if let Some(length) = self.run_in_block(block) {
                return at + length;
            }
            at += BLOCK;
        }
        long(at)
    }

    /// The end of the run at `at`, out of line.
    #[inline(never)]
    pub(crate) fn long_run(&self, input: &[u8], at: usize) -> usize {
        let mut at = vector::skip_wide_blocks(self, input, at);
        while self.is_at(input, at) {
            at += 1;
        }
        at
    }

    /// The length of the run that `block` starts with, unless it fills the block.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_in_block(&self, block: &[u8; BLOCK]) -> Option<usize> {
        match &self.ranges {
            Some(ranges) => vector::run_in_block(ranges, block),
            None => block.iter().position(|&byte| !self.members[byte as usize]),
        }
    }

    /// Passes over whole blocks of members, and then over the members of the next block.
    fn skip_blocks(&self, input: &[u8], mut at: usize) -> usize {
        while let Some(block) = block_at(input, at) {
            if let Some(length) = self.run_in_block(block) {
                return at + length;
            }
            at += BLOCK;
        }
        at
    }
}

#[inline(always)]
fn block_at<const N: usize>(input: &[u8], at: usize) -> Option<&[u8; N]> {
    // In this form the compiler makes one comparison of it.
    let last = input.len().checked_sub(N)?;
    if at <= last { input[at..].first_chunk() } else { None }
}

#[cfg(test)]
mod tests;
