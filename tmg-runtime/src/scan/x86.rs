//! Blocks as vectors on x86-64: SSE2, which is always there, and AVX2 where it is found.

#![allow(unsafe_code)]

use core::arch::x86_64::*;

use super::{BLOCK, ByteSet, Ranges, block_at};

/// A bit for each byte of `block` that is not in the set.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn delimiters(ranges: &Ranges, block: &[u8; BLOCK]) -> u32 {
    // SAFETY: this module is compiled only where SSE2 is enabled. The one load is unaligned, and
    // reads exactly the 16 bytes of `block`.
    let inside = unsafe {
        let bytes = _mm_loadu_si128(block.as_ptr().cast());
        let mut inside = _mm_setzero_si128();
        for &(low, high) in &ranges.bounds[..ranges.len] {
            let hits = if low == high {
                _mm_cmpeq_epi8(bytes, _mm_set1_epi8(low as i8))
            } else {
                let offsets = _mm_sub_epi8(bytes, _mm_set1_epi8(low as i8));
                _mm_cmpeq_epi8(_mm_min_epu8(offsets, _mm_set1_epi8((high - low) as i8)), offsets)
            };
            inside = _mm_or_si128(inside, hits);
        }
        _mm_movemask_epi8(inside) as u32
    };
    if ranges.are_members { inside ^ 0xFFFF } else { inside }
}

/// The first delimiter from `at` on, or a position before it in the last 31 bytes of the input.
#[inline]
pub(super) fn skip_wide_blocks(set: &ByteSet, input: &[u8], at: usize) -> usize {
    if has_avx2() {
        // SAFETY: the processor has AVX2, which is all that the function requires.
        unsafe { skip_avx2_blocks(set, input, at) }
    } else {
        set.skip_blocks(input, at)
    }
}

#[inline]
pub(super) fn has_avx2() -> bool {
    #[cfg(any(feature = "std", test))]
    return std::is_x86_feature_detected!("avx2");
    #[cfg(not(any(feature = "std", test)))]
    return cfg!(target_feature = "avx2");
}

/// The table of [`ByteSet::nibbles`]. It takes the 16 bytes with one high nibble in a step.
pub(super) const fn nibbles(ranges: &[(u8, u8)]) -> [[u8; 16]; 2] {
    const LOWEST_BITS: u128 = u128::MAX / 255;
    let mut halves = [0_u128; 2];
    let mut index = 0;
    while index < ranges.len() {
        let low = ranges[index].0 as usize;
        let high = ranges[index].1 as usize;
        let mut nibble = low / 16;
        let mut row = LOWEST_BITS << (8 * (low % 16));
        while nibble < high / 16 {
            halves[nibble / 8] |= row << (nibble % 8);
            row = LOWEST_BITS;
            nibble += 1;
        }
        halves[nibble / 8] |= (row & LOWEST_BITS >> (8 * (15 - high % 16))) << (nibble % 8);
        index += 1;
    }
    [halves[0].to_le_bytes(), halves[1].to_le_bytes()]
}

/// Tests any set at all with three shuffles: the low nibble picks a row of bits from each half of
/// the table, and the high nibble picks the bit.
#[target_feature(enable = "avx2")]
fn skip_avx2_blocks(set: &ByteSet, input: &[u8], mut at: usize) -> usize {
    let table = |half: &[u8; 16]| {
        // SAFETY: the load is unaligned, and reads exactly the 16 bytes of `half`.
        _mm256_broadcastsi128_si256(unsafe { _mm_loadu_si128(half.as_ptr().cast()) })
    };
    let lower = table(&set.nibbles[0]);
    let upper = table(&set.nibbles[1]);
    let bits = _mm256_set1_epi64x(i64::from_le_bytes([1, 2, 4, 8, 16, 32, 64, 128]));
    while let Some(block) = block_at::<32>(input, at) {
        // SAFETY: the load is unaligned, and reads exactly the 32 bytes of `block`.
        let bytes = unsafe { _mm256_loadu_si256(block.as_ptr().cast()) };
        // A shuffle gives zero for an index with its top bit set, so each byte gets one row.
        let rows = _mm256_or_si256(
            _mm256_shuffle_epi8(lower, bytes),
            _mm256_shuffle_epi8(upper, _mm256_xor_si256(bytes, _mm256_set1_epi8(i8::MIN))),
        );
        let high = _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), _mm256_set1_epi8(7));
        let hits = _mm256_and_si256(rows, _mm256_shuffle_epi8(bits, high));
        let delimiters = _mm256_movemask_epi8(_mm256_cmpeq_epi8(hits, _mm256_setzero_si256()));
        if delimiters != 0 {
            return at + delimiters.trailing_zeros() as usize;
        }
        at += 32;
    }
    at
}
