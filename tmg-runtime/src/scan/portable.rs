//! Blocks as machine words, eight bytes to a word, for every processor.

use super::{BLOCK, Ranges};

const ONES: u64 = u64::MAX / 0xFF;
const HIGH: u64 = ONES * 0x80;

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub(super) fn skip_wide_blocks(set: &super::ByteSet, input: &[u8], at: usize) -> usize {
    set.skip_blocks(input, at)
}

/// A bit for each byte of `block` that is not in the set.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn delimiters(ranges: &Ranges, block: &[u8; BLOCK]) -> u32 {
    /// Multiplying by it moves bit 0 of each byte into the top byte, in order.
    const GATHER: u64 = 0x0102_0408_1020_4080;

    let mut delimiters = 0;
    for (index, word) in block.as_chunks().0.iter().enumerate() {
        let word = u64::from_le_bytes(*word);
        let mut inside = 0;
        for &(low, high) in &ranges.bounds[..ranges.len] {
            // A byte is at most `high` when its complement is at least the complement of `high`.
            inside |= at_least(word, low) & at_least(!word, !high);
        }
        let outside = HIGH & if ranges.are_members { !inside } else { inside };
        delimiters |= (((outside >> 7).wrapping_mul(GATHER) >> 56) as u32) << (8 * index);
    }
    delimiters
}

/// The top bit of each byte tells whether that byte is at least `bound`.
#[inline(always)]
fn at_least(word: u64, bound: u8) -> u64 {
    // With the top bits set, no borrow crosses into the next byte.
    let low_bits = (word | HIGH) - ONES * u64::from(bound & 0x7F);
    if bound < 0x80 { low_bits | word } else { low_bits & word }
}
