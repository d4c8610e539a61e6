//! Memoization of *scans*, which are loops over one set of bytes, such as `' '*`.
//!
//! A scan is too fast to store a result for each byte. Results are stored only at multiples of
//! [`STRIDE`], so a revisit reads at most that many bytes before it finds one.

use super::Memo;
use crate::base::outcome::Outcome;
use crate::scan::ByteSet;

const STRIDE: usize = 64;

/// What one memoized scan remembers outside the table.
#[derive(Clone, Copy)]
pub(crate) struct ScanMark {
    /// The scan has read nothing from this position on, so a visit there is new.
    unread: usize,
    /// The stretch that the latest scan covered, which most revisits fall into. It starts out
    /// empty, with `start` past `end`.
    start: usize,
    end: usize,
}

impl ScanMark {
    pub(crate) const NEW: Self = Self { unread: 0, start: 1, end: 0 };

    /// The position of the first byte from `at` on that is not in `set`, and the number of bytes
    /// read to find it.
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
            let end = set.long_scan(input, at);
            self.unread = end;
            (end, end - at)
        } else {
            rescan(memo, key, set, input, at)
        };
        self.start = at;
        self.end = end;
        (end, read)
    }
}

/// Scans from one boundary, a multiple of [`STRIDE`], to the next, until it comes to one whose result
/// is stored. Then stores the result for the boundaries that it has passed.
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
        let boundary = (at / STRIDE + 1) * STRIDE;
        at = set.long_scan(&input[..boundary.min(input.len())], at);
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
    fn any_order_of_visits_is_right_and_reads_a_stride_each() {
        let set = ByteSet::new(&[(b'a', b'a')]);
        let mut rng = fastrand::Rng::with_seed(2);
        let input: Vec<u8> = (0..20_000).map(|_| b'a' + u8::from(rng.u32(..3_000) == 0)).collect();
        let mut mark = ScanMark::NEW;
        let mut memo = Memo::new();
        let mut total = 0;
        for _ in 0..2_000 {
            let at = rng.usize(..=input.len());
            let (end, read) = mark.scan(&mut memo, 0, &set, &input, at);
            assert_eq!(end, at + input[at..].iter().take_while(|&&byte| byte == b'a').count());
            total += read;
        }
        assert!(total <= 2 * input.len() + 2_000 * STRIDE, "{total}");
        assert!(memo.entries() <= input.len() / STRIDE);
    }
}
