//! Adds up the rank of a block with AVX2.
//!
//! A block is 16 rows of 16 bytes. The low half of a vector takes the first eight rows and the high
//! half takes the others, since AVX2 shuffles cannot cross between the halves.

#![allow(unsafe_code)]

use core::arch::x86_64::*;

use tmg_tables::terms::Arities;

use super::rank::RANK_BLOCK;
use super::x86::has_avx2;

const HALF: usize = RANK_BLOCK / 2;

/// See [`super::pass_blocks`].
#[inline]
pub(super) fn pass_blocks(
    arities: &Arities,
    input: &[u8],
    rank: &mut i64,
    lowest: &mut i64,
    floor: i64,
) -> usize {
    if input.len() < RANK_BLOCK || !has_avx2() {
        return 0;
    }
    // SAFETY: the processor has AVX2, which is all that the function requires.
    unsafe {
        match arities.count {
            1 => pass::<true>(arities, input, rank, lowest, floor),
            _ => pass::<false>(arities, input, rank, lowest, floor),
        }
    }
}

#[target_feature(enable = "avx2")]
#[inline]
fn load(low: &[u8; 16], high: &[u8; 16]) -> __m256i {
    // SAFETY: the loads are unaligned, and each reads exactly the 16 bytes of its array.
    unsafe { _mm256_loadu2_m128i(high.as_ptr().cast(), low.as_ptr().cast()) }
}

/// `IS_FLAT` says that the arities have only one layer, which saves a loop and a mask.
#[target_feature(enable = "avx2")]
fn pass<const IS_FLAT: bool>(
    arities: &Arities,
    input: &[u8],
    rank: &mut i64,
    lowest: &mut i64,
    floor: i64,
) -> usize {
    let layers = &arities.layers[..if IS_FLAT { 1 } else { arities.count }];
    let mut current_rank = *rank;
    let mut lowest_rank = *lowest;
    let mut passed = 0;
    for block in input.as_chunks::<RANK_BLOCK>().0 {
        let (rows, _) = block.as_chunks::<16>();
        let mut known = _mm256_set1_epi8(-1);
        let mut sums = _mm256_setzero_si256();
        let mut read = |row: usize| {
            let (hits, row_arities) =
                look_up::<IS_FLAT>(layers, load(&rows[row], &rows[row + HALF / 16]));
            known = _mm256_and_si256(known, hits);
            sums = _mm256_add_epi8(sums, row_arities);
            row_arities
        };
        // The rank falls by at most 1 for each byte. So if it starts a block's length above the
        // lowest rank so far, the block cannot set a new low, and its sum is enough.
        let lows = if current_rank.saturating_sub(RANK_BLOCK as i64) >= lowest_rank {
            (0..HALF / 16).for_each(|row| _ = read(row));
            [0; 2]
        } else {
            lows([read(0), read(1), read(2), read(3), read(4), read(5), read(6), read(7)])
        };
        let totals = totals(sums);
        let low = current_rank + lows[0].min(totals[0] + lows[1]);
        if _mm256_movemask_epi8(known) != -1 || low <= floor {
            break;
        }
        current_rank = current_rank + totals[0] + totals[1];
        lowest_rank = lowest_rank.min(low);
        passed += RANK_BLOCK;
    }
    *rank = current_rank;
    *lowest = lowest_rank;
    passed
}

/// For each of the `bytes`: a mask that tells whether it is a token, and its arity.
#[target_feature(enable = "avx2")]
#[inline]
fn look_up<const IS_FLAT: bool>(layers: &[[[u8; 16]; 2]], bytes: __m256i) -> (__m256i, __m256i) {
    let nibbles = _mm256_and_si256(bytes, _mm256_set1_epi8(15));
    let mut known = _mm256_setzero_si256();
    let mut arities = _mm256_setzero_si256();
    for [members, table] in layers {
        let hits = _mm256_cmpeq_epi8(_mm256_shuffle_epi8(load(members, members), nibbles), bytes);
        let found = _mm256_shuffle_epi8(load(table, table), nibbles);
        known = _mm256_or_si256(known, hits);
        arities =
            _mm256_or_si256(arities, if IS_FLAT { found } else { _mm256_and_si256(found, hits) });
    }
    (known, arities)
}

/// For each half of a block, given its arities, the least that any prefix of it adds to the rank.
///
/// The sums are bytes that saturate at 127. A sum that has saturated is followed by at most 127
/// bytes of its half, so it stays at or above 0, as the true sum does. Every sum below 0 is exact.
#[target_feature(enable = "avx2")]
#[inline]
fn lows(rows: [__m256i; 8]) -> [i64; 2] {
    let mut sums = _mm256_setzero_si256();
    let mut lows = _mm256_setzero_si256();
    for arities in columns(rows) {
        sums = _mm256_adds_epi8(sums, _mm256_add_epi8(arities, _mm256_set1_epi8(-1)));
        lows = _mm256_min_epi8(lows, sums);
    }
    sums = _mm256_adds_epi8(sums, _mm256_slli_epi64::<8>(sums));
    sums = _mm256_adds_epi8(sums, _mm256_slli_epi64::<16>(sums));
    sums = _mm256_adds_epi8(sums, _mm256_slli_epi64::<32>(sums));
    let eighth = i64::from_le_bytes([7; 8]);
    sums = _mm256_adds_epi8(
        sums,
        _mm256_shuffle_epi8(sums, _mm256_set_epi64x(eighth, -1, eighth, -1)),
    );
    least(_mm256_adds_epi8(_mm256_bslli_epi128::<1>(sums), lows))
}

/// Transposes eight rows, so that each lane holds eight consecutive bytes of the input, one in each
/// vector. Most of the prefix sum can then be done by adding whole vectors.
#[target_feature(enable = "avx2")]
#[inline]
fn columns([a, b, c, d, e, f, g, h]: [__m256i; 8]) -> [__m256i; 8] {
    let bytes = |x: __m256i, y: __m256i| (_mm256_unpacklo_epi8(x, y), _mm256_unpackhi_epi8(x, y));
    // From pairs of rows, to two places of all eight.
    let gather = |ab: __m256i, cd: __m256i, ef: __m256i, gh: __m256i| {
        let first = (_mm256_unpacklo_epi16(ab, cd), _mm256_unpacklo_epi16(ef, gh));
        let second = (_mm256_unpackhi_epi16(ab, cd), _mm256_unpackhi_epi16(ef, gh));
        [
            _mm256_unpacklo_epi32(first.0, first.1),
            _mm256_unpackhi_epi32(first.0, first.1),
            _mm256_unpacklo_epi32(second.0, second.1),
            _mm256_unpackhi_epi32(second.0, second.1),
        ]
    };
    let ab = bytes(a, b);
    let cd = bytes(c, d);
    let ef = bytes(e, f);
    let gh = bytes(g, h);
    let left = gather(ab.0, cd.0, ef.0, gh.0);
    let right = gather(ab.1, cd.1, ef.1, gh.1);
    let a = bytes(left[0], right[0]);
    let b = bytes(left[1], right[1]);
    let c = bytes(left[2], right[2]);
    let d = bytes(left[3], right[3]);
    [a.0, a.1, b.0, b.1, c.0, c.1, d.0, d.1]
}

/// The least byte of each half.
#[target_feature(enable = "avx2")]
#[inline]
fn least(mut bytes: __m256i) -> [i64; 2] {
    bytes = _mm256_min_epi8(bytes, _mm256_bsrli_epi128::<8>(bytes));
    bytes = _mm256_min_epi8(bytes, _mm256_srli_epi64::<32>(bytes));
    bytes = _mm256_min_epi8(bytes, _mm256_srli_epi64::<16>(bytes));
    bytes = _mm256_min_epi8(bytes, _mm256_srli_epi64::<8>(bytes));
    [_mm256_extract_epi8::<0>(bytes), _mm256_extract_epi8::<16>(bytes)]
        .map(|least| (least as i8).into())
}

/// What each half of a block adds to the rank, given the sums of its arities by column.
#[target_feature(enable = "avx2")]
#[inline]
fn totals(sums: __m256i) -> [i64; 2] {
    let sums = _mm256_sad_epu8(sums, _mm256_setzero_si256());
    let sums = _mm256_add_epi64(sums, _mm256_bsrli_epi128::<8>(sums));
    [_mm256_extract_epi64::<0>(sums), _mm256_extract_epi64::<2>(sums)].map(|sum| sum - HALF as i64)
}
