//! Adds up the rank of prefix terms a block at a time, where every constructor is one byte.

use tmg_tables::terms::Arities;

/// The bytes that the vectors take at once.
pub(crate) const RANK_BLOCK: usize = 256;

/// Adds to `rank` what whole blocks at the start of `input` contribute, and returns their length.
///
/// It also lowers `lowest` to the least rank on the way. It stops before a block that holds an
/// unknown byte, or in which the rank falls to `floor`: the caller reads that block byte by byte.
/// On a processor without wide vectors it takes no block at all.
#[inline]
#[cfg_attr(not(all(target_arch = "x86_64", target_feature = "sse2")), allow(unused_variables))]
pub(crate) fn pass_blocks(
    arities: &Arities,
    input: &[u8],
    rank: &mut i64,
    lowest: &mut i64,
    floor: i64,
) -> usize {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    return super::x86_rank::pass_blocks(arities, input, rank, lowest, floor);
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    return 0;
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;

    #[test]
    fn the_vectors_agree_with_a_scalar_sum() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut passed_in_all = 0;
        for _ in 0..3_000 {
            let mut bytes: Vec<u8> = (0..=255).collect();
            rng.shuffle(&mut bytes);
            let most = rng.choice([0, 2, 2, 3, Arities::MAX as u8]).unwrap();
            let count = rng.choice([1, 3, 5, 40, 255]).unwrap();
            let arity =
                |rng: &mut fastrand::Rng| if rng.u8(..=most) <= 1 { rng.u8(..=most) } else { 0 };
            let known: Vec<(u8, u8)> =
                bytes[..count].iter().map(|&byte| (byte, arity(&mut rng))).collect();
            let mut input: Vec<(u8, u8)> =
                (0..rng.usize(..1_200)).map(|_| known[rng.usize(..count)]).collect();
            let unknown = rng.usize(..2_400);
            input.iter_mut().skip(unknown).take(1).for_each(|pair| pair.0 = bytes[255]);
            let start = rng.i64(1..600);
            let floor = rng.choice([0, i64::MIN]).unwrap();
            let text: Vec<u8> = input.iter().map(|pair| pair.0).collect();
            let mut rank = start;
            let mut lowest = 1;
            let passed = pass_blocks(&Arities::new(&known), &text, &mut rank, &mut lowest, floor);
            let mut ranks = Vec::from([start]);
            input
                .iter()
                .for_each(|pair| ranks.push(ranks[ranks.len() - 1] + i64::from(pair.1) - 1));
            assert_eq!(
                (rank, lowest),
                (ranks[passed], ranks[..=passed].iter().fold(1, |low, &rank| rank.min(low)))
            );
            assert!(passed <= unknown && lowest > floor);
            let next = ranks.get(passed..=passed + RANK_BLOCK).filter(|_| passed > 0);
            assert!(next.is_none_or(
                |next| unknown < passed + RANK_BLOCK || next.iter().any(|&rank| rank <= floor)
            ));
            passed_in_all += passed;
        }
        #[cfg(target_arch = "x86_64")]
        assert!(passed_in_all > 100_000 || !std::is_x86_feature_detected!("avx2"));
    }
}
