//! Prefix terms, against the loop over a table that one would write by hand.

use fastrand::Rng;

use crate::race::{Contender, Race, Target};

tmg::tmg! {
    terms toy {
        arity 0 = "*" | "0" | "1";
        arity 1 = "S";
        arity 2 = "B";
    }
}

pub const RACE: Race = Race {
    title: "Terms",
    extension: "terms",
    sample: "BBBBBBBBBB*********S0SB1*",
    contenders: &[
        Contender::ours(|text| toy::term::recognize(text).is_ok()),
        Contender {
            name: "a scalar loop over a table",
            accepts: by_table,
            target: Target::AtLeast { mean: 5.0, each: 5.0 },
        },
    ],
};

/// An unknown byte takes the rank far below 0, so each byte needs one test.
fn by_table(text: &str) -> bool {
    const CHANGES: [i64; 256] = {
        let mut changes = [i64::MIN / 2; 256];
        (changes[b'*' as usize], changes[b'0' as usize], changes[b'1' as usize]) = (-1, -1, -1);
        (changes[b'S' as usize], changes[b'B' as usize]) = (0, 1);
        changes
    };
    let mut rank = 1;
    for byte in text.bytes() {
        if rank <= 0 {
            return false;
        }
        rank += CHANGES[usize::from(byte)];
    }
    rank == 0
}

/// A random term of about this length, whose rank never passes `highest`.
pub fn term(rng: &mut Rng, length: usize, highest: usize) -> String {
    let mut text = String::new();
    let mut rank = 1;
    while rank > 0 {
        let arity = if text.len() + rank < length {
            rng.usize(usize::from(rank == 1)..=1 + usize::from(rank < highest))
        } else {
            0
        };
        text.push([['*', '0', '1'][rng.usize(..3)], 'S', 'B'][arity]);
        rank = rank + arity - 1;
    }
    text
}
