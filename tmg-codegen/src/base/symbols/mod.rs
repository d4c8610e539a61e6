//! Sets of *symbols*, the characters or bytes that a block reads.
//!
//! A [`SymbolSet`] is exact. A [`Next`] holds only first bytes, which is what generated code branches on.

mod next;
mod notation;
mod partition;
mod set;
pub mod unicode;

pub use next::Next;
pub use partition::{MAX_CLASSES, Partition};
pub use set::SymbolSet;

/// What a block reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alphabet {
    Text,
    Bytes,
    /// A slice of the user's tokens. Recognition sees one placeholder byte for each, and only the
    /// user's patterns tell them apart.
    Tokens,
}

impl Alphabet {
    /// Every symbol that can occur in the input.
    pub fn all(self) -> SymbolSet {
        match self {
            Self::Text => SymbolSet::of([(0, 0xD7FF), (0xE000, char::MAX.into())]),
            Self::Bytes | Self::Tokens => SymbolSet::of([(0, 0xFF)]),
        }
    }

    /// Appends the bytes of `symbol` as it stands in the input.
    pub fn encode(self, symbol: u32, bytes: &mut Vec<u8>) {
        match (self, char::from_u32(symbol)) {
            (Self::Text, Some(c)) => bytes.extend(c.encode_utf8(&mut [0; 4]).bytes()),
            _ => bytes.push(symbol as u8),
        }
    }

    /// What the first byte of a symbol tells about its membership of `class`.
    pub fn leads(self, class: &SymbolSet) -> Leads {
        let last = if self == Self::Text { 0x7F } else { 0xFF };
        let narrow = (class.ranges().take_while(|&(low, _)| low <= last))
            .fold(Next::NONE, |set, (low, high)| {
                set | Next::range(low as u8, high.min(last) as u8)
            });
        let mut leads = Leads { possible: narrow, certain: narrow };
        if self != Self::Text || class.last().is_none_or(|symbol| symbol < 0x80) {
            return leads;
        }
        for lead in 0xC2..=0xF4 {
            let (low, high) = chars_led_by(lead);
            if class.meets(low, high) {
                leads.possible = leads.possible | Next::range(lead, lead);
            }
            if class.covers(low, high) {
                leads.certain = leads.certain | Next::range(lead, lead);
            }
        }
        // No character starts with the other high bytes, so adding them changes nothing, and it lets
        // generated code test one range.
        if leads.certain.includes(Next::LEADS) {
            leads = Leads { possible: narrow | Next::HIGH, certain: narrow | Next::HIGH };
        }
        leads
    }
}

/// The first bytes of the members of a class.
#[derive(Clone, Copy)]
pub struct Leads {
    /// The bytes that start some member.
    pub possible: Next,
    /// The bytes that start members only.
    pub certain: Next,
}

/// The range of the characters whose UTF-8 starts with `lead`.
fn chars_led_by(lead: u8) -> (u32, u32) {
    let (bits, least, greatest) = match lead {
        0xC2..=0xDF => (6, 0x80, 0x7FF),
        0xE0..=0xED => (12, 0x800, 0xD7FF),
        0xEE..=0xEF => (12, 0xE000, 0xFFFF),
        _ => (18, 0x1_0000, 0x10_FFFF),
    };
    let low = u32::from(lead & (0x7F >> lead.leading_ones())) << bits;
    (low.max(least), (low + (1 << bits) - 1).min(greatest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lead_ranges_are_those_of_utf8() {
        let lead = |code| char::from_u32(code).map(|c| c.to_string().as_bytes()[0]);
        for byte in 0xC2..=0xF4 {
            let (low, high) = chars_led_by(byte);
            assert_eq!((lead(low), lead(high)), (Some(byte), Some(byte)));
            assert!(lead(low - 1) != Some(byte) && lead(high + 1) != Some(byte));
        }
    }
}
