//! Writes a set of symbols as a user would, for messages and for printed grammars.

use super::{Alphabet, SymbolSet};
use crate::base::collections::IntoVec;

impl Alphabet {
    /// A literal or a class that matches one symbol of `set`.
    pub fn spell(self, set: &SymbolSet) -> String {
        let others = self.all().without(set);
        let set = set.intersection(&self.all());
        match set.only().map(|symbol| (symbol, self.printable(symbol))) {
            Some((_, Some(c))) => format!("{:?}", c.to_string()),
            Some((byte, None)) => format!("b\"\\x{byte:02X}\""),
            None if others.is_empty() => ".".into(),
            None if set.is_empty() || others.flips().len() < set.flips().len() => {
                format!("[^ {}]", self.items(&others))
            }
            None => format!("[{}]", self.items(&set)),
        }
    }

    fn printable(self, symbol: u32) -> Option<char> {
        char::from_u32(symbol).filter(|c| self == Self::Text || c.is_ascii())
    }

    /// The inside of a class.
    fn items(self, set: &SymbolSet) -> String {
        let one = |symbol: u32| {
            self.printable(symbol).map_or_else(|| format!("0x{symbol:02X}"), |c| format!("{c:?}"))
        };
        let item = |(low, high): (u32, u32)| {
            if low == high { one(low) } else { format!("{}..={}", one(low), one(high)) }
        };
        set.ranges().map(item).into_vec().join(" | ")
    }
}
