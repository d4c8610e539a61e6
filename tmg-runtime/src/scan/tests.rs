//! Every vector form against the plain loop.

use std::vec::Vec;

use super::*;

fn scalar(set: &ByteSet, input: &[u8]) -> usize {
    input.iter().take_while(|&&byte| set.members[byte as usize]).count()
}

/// Sets of up to eight ranges, each with an input that is mostly members.
fn samples() -> impl Iterator<Item = (ByteSet, Vec<u8>)> {
    let mut rng = fastrand::Rng::with_seed(3);
    (0..600).map(move |_| {
        let edge = |rng: &mut fastrand::Rng| match rng.u8(..4) {
            0 => [0, 0x7F, 0x80, 0xFF][rng.usize(..4)],
            _ => rng.u8(..),
        };
        let mut members: Vec<u8> = Vec::new();
        for _ in 0..rng.usize(..9) {
            let low = edge(&mut rng);
            members.extend(
                low..=[low, low.saturating_add(9), edge(&mut rng).max(low)][rng.usize(..3)],
            );
        }
        members.sort_unstable();
        members.dedup();
        let runs = members.chunk_by(|&byte, &next| byte + 1 == next);
        let ranges: Vec<(u8, u8)> = runs.map(|run| (run[0], run[run.len() - 1])).collect();
        let set = ByteSet::new(&ranges);
        assert!((0..=255).all(|byte| set.members[usize::from(byte)] == members.contains(&byte)));
        let input = (0..rng.usize(..200))
            .map(|_| match rng.choice(&members) {
                Some(&member) if rng.u8(..60) != 0 => member,
                _ => rng.u8(..),
            })
            .collect();
        (set, input)
    })
}

#[test]
fn scans_agree_at_every_position() {
    for (set, input) in samples() {
        let windowed = ByteSet { ..set }.with_window(0);
        let mut history = Default::default();
        // Forwards and then backwards, since a window outlives the scan that filled it.
        for at in (0..=input.len()).chain((0..input.len()).rev().step_by(5)) {
            let end = at + scalar(&set, &input[at..]);
            for set in [&set, &windowed] {
                assert_eq!(
                    set.short_scan(&input, at, 0, &mut history)
                        .unwrap_or_else(|at| set.long_scan(&input, at)),
                    end
                );
            }
            assert_eq!(set.long_scan(&input, at), end);
            let skipped = set.skip_blocks(&input, at);
            assert!(skipped == end || (skipped < end && input.len() - skipped < BLOCK));
        }
    }
}

#[test]
fn blocks_agree_on_every_byte_in_every_lane() {
    for (set, _) in samples().take(150) {
        let Some(member) = (0..=255).find(|&byte| set.members[byte as usize]) else { continue };
        for byte in 0..=255 {
            let mut input = [member; 32];
            input[(byte as usize + member as usize) % 32] = byte;
            assert_eq!(vector::skip_wide_blocks(&set, &input, 0), scalar(&set, &input));
            let Some(ranges) = &set.ranges else { continue };
            for block in input.as_chunks().0 {
                let expected = (block.iter().rev()).fold(0, |delimiters, &byte| {
                    delimiters << 1 | u32::from(!set.members[byte as usize])
                });
                assert_eq!(vector::delimiters(ranges, block), expected);
                assert_eq!(portable::delimiters(ranges, block), expected);
            }
        }
    }
}
