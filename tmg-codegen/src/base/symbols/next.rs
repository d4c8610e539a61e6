//! A set of the things that can come next: the 256 bytes, and the end of the input.

use std::ops::{BitAnd, BitOr, Not, Sub};

/// The FIRST and FOLLOW sets of the analyses are of this type.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Next {
    /// `low` has a bit for each ASCII byte, and `high` for each other byte.
    low: u128,
    high: u128,
    end: bool,
}

impl Next {
    pub const NONE: Self = Self { low: 0, high: 0, end: false };
    pub const ALL: Self = Self { low: u128::MAX, high: u128::MAX, end: true };
    pub const END: Self = Self { end: true, ..Self::NONE };
    /// The bytes that are not ASCII.
    pub const HIGH: Self = Self::range(0x80, 0xFF);
    /// The bytes that start a character of several bytes.
    pub const LEADS: Self = Self::range(0xC2, 0xF4);

    /// The bytes from `first` to `last`, both included.
    pub const fn range(first: u8, last: u8) -> Self {
        const fn below(bound: u32) -> u128 {
            if bound >= 128 { u128::MAX } else { (1 << bound) - 1 }
        }
        let (first, end) = (first as u32, last as u32 + 1);
        Self {
            low: below(end) & !below(first),
            high: below(end.saturating_sub(128)) & !below(first.saturating_sub(128)),
            end: false,
        }
    }

    pub fn is_empty(self) -> bool {
        self.low == 0 && self.high == 0 && !self.end
    }

    pub fn meets(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    pub fn includes(self, other: Self) -> bool {
        (other - self).is_empty()
    }

    pub fn byte_count(self) -> u32 {
        self.low.count_ones() + self.high.count_ones()
    }

    /// This set if `other` has any member, and otherwise nothing.
    pub fn if_any(self, other: Self) -> Self {
        if other.is_empty() { Self::NONE } else { self }
    }

    /// The bytes, as inclusive ranges.
    pub fn ranges(self) -> Vec<(u8, u8)> {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for (base, mut bits) in [(0, self.low), (128, self.high)] {
            while bits != 0 {
                let start = bits.trailing_zeros();
                let length = (bits >> start).trailing_ones();
                let (first, last) = ((base + start) as u8, (base + start + length - 1) as u8);
                match ranges.last_mut() {
                    Some((_, end @ 127)) if first == 128 => *end = last,
                    _ => ranges.push((first, last)),
                }
                bits &= u128::MAX.checked_shl(start + length).unwrap_or(0);
            }
        }
        ranges
    }
}

impl BitOr for Next {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { low: self.low | other.low, high: self.high | other.high, end: self.end | other.end }
    }
}

impl BitAnd for Next {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self { low: self.low & other.low, high: self.high & other.high, end: self.end & other.end }
    }
}

impl Not for Next {
    type Output = Self;

    fn not(self) -> Self {
        Self { low: !self.low, high: !self.high, end: !self.end }
    }
}

impl Sub for Next {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self & !other
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_range_reads_back() {
        for (first, last) in
            (0..=255).flat_map(|first| (first..=255).map(move |last| (first, last)))
        {
            assert_eq!(Next::range(first, last).ranges(), [(first, last)]);
        }
        assert_eq!((!Next::range(1, 254)).ranges(), [(0, 0), (255, 255)]);
    }
}
