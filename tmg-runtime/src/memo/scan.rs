//! Memoization of long scans: once for each block of bytes, not for each byte.

use super::Memo;
use crate::base::outcome::Outcome;
use crate::scan::ByteSet;

const BLOCK: usize = 64;

/// What a memoized scan remembers outside the table.
#[derive(Clone, Copy)]
pub(crate) struct ScanMark {
    /// No byte from here on has been scanned.
    unread: usize,
    /// The latest run, or at first no range at all. Most revisits fall inside it.
    start: usize,
    end: usize,
}

impl ScanMark {
    pub(crate) const NEW: Self = Self { unread: 0, start: 1, end: 0 };

    /// The end of the run of `set` at `at`, and the number of bytes read to find it.
    pub(crate) fn scan(
        &mut self,
        memo: &mut Memo<Outcome>,
        key: u32,
        set: &ByteSet,
        input: &[u8],
        at: usize,
    ) -> (usize, usize) {
        if (self.start..=self.end).contains(&at) {
            return (self.end, 0);
        }
        let (end, read) = if at >= self.unread {
            let end = set.long_run(input, at);
            self.unread = end;
            (end, end - at)
        } else {
            rescan(memo, key, set, input, at)
        };
        (self.start, self.end) = (at, end);
        (end, read)
    }
}

/// Reads up to the first block boundary whose run is known, and stores those that it passes.
fn rescan(
    memo: &mut Memo<Outcome>,
    key: u32,
    set: &ByteSet,
    input: &[u8],
    start: usize,
) -> (usize, usize) {
    if memo.is_exhausted() {
        // The result of the run will be thrown away; this ends it soonest.
        return (input.len(), 0);
    }
    let base = memo.waiting();
    let mut at = start;
    let end = loop {
        let boundary = (at / BLOCK + 1) * BLOCK;
        at = set.long_run(&input[..boundary.min(input.len())], at);
        if at < boundary {
            break at;
        }
        if let Some(Ok(end)) = memo.recall(key, at) {
            break end;
        }
    };
    memo.settle(base, |_| Ok(end));
    (end, at - start)
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;

    #[test]
    fn any_order_of_entries_is_right_and_reads_a_block_each() {
        let set = ByteSet::new(&[(b'a', b'a')]);
        let mut rng = fastrand::Rng::with_seed(2);
        let input: Vec<u8> = (0..20_000).map(|_| b'a' + u8::from(rng.u32(..3_000) == 0)).collect();
        let (mut mark, mut memo, mut total) = (ScanMark::NEW, Memo::new(), 0);
        for _ in 0..2_000 {
            let at = rng.usize(..=input.len());
            let (end, read) = mark.scan(&mut memo, 0, &set, &input, at);
            assert_eq!(end, at + input[at..].iter().take_while(|&&byte| byte == b'a').count());
            total += read;
        }
        assert!(total <= 2 * input.len() + 2_000 * BLOCK, "{total}");
        assert!(memo.entries() <= input.len() / BLOCK);
    }
}
