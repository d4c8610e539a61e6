//! A set of characters or bytes, by their codes.

use std::sync::Arc;

use crate::base::collections::{IntoVec, sort_by};

/// A set of symbols, kept as its *flips*: in ascending order, the first code of each range and the
/// code just after it. So `['0'..='9']` is `[0x30, 0x3A]`. The runtime reads the same form. A clone
/// is cheap.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct SymbolSet(Arc<[u32]>);

impl SymbolSet {
    /// The union of inclusive ranges, which may overlap and come in any order.
    pub fn of(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        Self::of_vec(ranges.into_iter().into_vec())
    }

    fn of_vec(mut ranges: Vec<(u32, u32)>) -> Self {
        sort_by(&mut ranges, &|a, b| a.0.cmp(&b.0));
        let mut flips: Vec<u32> = Vec::new();
        for (low, high) in ranges {
            match flips.last_mut() {
                Some(end) if low <= *end => *end = (high + 1).max(*end),
                _ => flips.extend_from_slice(&[low, high + 1]),
            }
        }
        Self::from_flips(flips)
    }

    pub(super) fn from_flips(flips: Vec<u32>) -> Self {
        Self(flips.into())
    }

    pub fn one(symbol: u32) -> Self {
        Self([symbol, symbol + 1].into())
    }

    pub fn flips(&self) -> &[u32] {
        &self.0
    }

    pub fn ranges(&self) -> impl Iterator<Item = (u32, u32)> {
        self.0.chunks(2).map(|range| (range[0], range[1] - 1))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The member, if there is just one.
    pub fn only(&self) -> Option<u32> {
        match *self.0 {
            [low, end] if end == low + 1 => Some(low),
            _ => None,
        }
    }

    pub fn last(&self) -> Option<u32> {
        self.0.last().map(|end| end - 1)
    }

    pub fn first(&self) -> Option<u32> {
        self.0.first().copied()
    }

    pub fn contains(&self, symbol: u32) -> bool {
        self.meets(symbol, symbol)
    }

    fn flips_up_to(&self, symbol: u32) -> usize {
        self.0.partition_point(|&flip| flip <= symbol)
    }

    /// Whether all of `low..=high` is in the set.
    pub fn covers(&self, low: u32, high: u32) -> bool {
        self.flips_up_to(low) % 2 == 1 && self.flips_up_to(low) == self.flips_up_to(high)
    }

    /// Whether any of `low..=high` is in the set.
    pub fn meets(&self, low: u32, high: u32) -> bool {
        self.flips_up_to(low) % 2 == 1 || self.flips_up_to(low) != self.flips_up_to(high)
    }

    pub fn includes(&self, other: &Self) -> bool {
        other.ranges().all(|(low, high)| self.covers(low, high))
    }

    /// Whether some input can start with both rows, where a row reads one symbol of each set in turn.
    pub fn rows_meet(first: &[Self], second: &[Self]) -> bool {
        (0..first.len().min(second.len())).all(|at| !first[at].intersection(&second[at]).is_empty())
    }

    pub fn union(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a || b)
    }

    pub fn intersection(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a && b)
    }

    pub fn without(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a && !b)
    }

    /// The symbols for which `keep` holds, given whether each of the two sets has them.
    fn combine(&self, other: &Self, keep: fn(bool, bool) -> bool) -> Self {
        let mut flips = Vec::new();
        // How many flips of each set have been passed. After an odd number, we are inside it.
        let (mut mine, mut theirs) = (0, 0);
        loop {
            let flip = match (self.0.get(mine), other.0.get(theirs)) {
                (Some(&a), Some(&b)) => a.min(b),
                (Some(&flip), None) | (None, Some(&flip)) => flip,
                (None, None) => break,
            };
            mine += usize::from(self.0.get(mine) == Some(&flip));
            theirs += usize::from(other.0.get(theirs) == Some(&flip));
            if keep(mine % 2 == 1, theirs % 2 == 1) != (flips.len() % 2 == 1) {
                flips.push(flip);
            }
        }
        Self(flips.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn from_bits(bits: u32) -> SymbolSet {
        SymbolSet::of((0..6).filter(|bit| bits >> bit & 1 == 1).map(|bit| (bit, bit)))
    }

    #[test]
    fn agrees_with_bit_sets() {
        for (a, b) in (0..64).flat_map(|a| (0..64).map(move |b| (a, b))) {
            let (x, y) = (from_bits(a), from_bits(b));
            assert_eq!(x.union(&y), from_bits(a | b));
            assert_eq!(x.intersection(&y), from_bits(a & b));
            assert_eq!(x.without(&y), from_bits(a & !b));
            assert_eq!(x.includes(&y), b & !a == 0);
            assert_eq!(y.ranges().any(|(low, high)| x.meets(low, high)), a & b != 0);
        }
    }
}
