//! JSON recognizers, each in the fastest idiomatic form of its library. All take `&str`, and
//! accept the same language.

#[path = "../../../tests/suite/src/json/by_hand.rs"]
mod by_hand;
#[path = "../../../examples/json/grammar.rs"]
mod example;
mod with_peg;
mod with_pest;
mod with_winnow;

use std::fmt;

use serde::de::IgnoredAny;

use crate::race::Recognizer;

#[derive(Clone, Copy)]
pub struct Contender {
    pub name: &'static str,
    pub accepts: Recognizer,
    pub target: Target,
}

/// For a contender's time, divided by that of the first.
#[derive(Clone, Copy)]
pub enum Target {
    AtLeast { mean: f64, each: f64 },
    Within { percent: f64 },
}

pub const CONTENDERS: [Contender; 6] = [
    Contender {
        name: "tmg",
        accepts: |text| example::json::value(text).is_ok(),
        target: at_least(1.0),
    },
    Contender {
        name: "tmg, second grammar",
        accepts: |text| by_hand::json::text(text).is_ok(),
        target: Target::Within { percent: 15.0 },
    },
    Contender {
        name: "serde_json, `IgnoredAny`",
        accepts: |text| serde_json::from_str::<IgnoredAny>(text).is_ok(),
        target: Target::AtLeast { mean: 1.3, each: 1.1 },
    },
    Contender { name: "winnow", accepts: with_winnow::accepts, target: at_least(1.7) },
    Contender { name: "rust-peg", accepts: with_peg::accepts, target: at_least(2.0) },
    Contender { name: "pest", accepts: with_pest::accepts, target: at_least(20.0) },
];

const fn at_least(mean: f64) -> Target {
    Target::AtLeast { mean, each: 0.0 }
}

impl Target {
    pub fn is_met(self, mean_ratio: f64, ratios: &[f64]) -> bool {
        match self {
            Self::AtLeast { mean, each } => {
                mean_ratio >= mean && ratios.iter().all(|&ratio| ratio >= each)
            }
            Self::Within { percent } => mean_ratio.max(1.0 / mean_ratio) <= 1.0 + percent / 100.0,
        }
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::AtLeast { mean, each: 0.0 } => write!(f, "{mean}×"),
            Self::AtLeast { mean, each } => write!(f, "{mean}×, and {each}× on each"),
            Self::Within { percent } => write!(f, "within {percent}%"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::CONTENDERS;

    /// A peer that checked less would be faster for the wrong reason.
    #[test]
    fn all_give_the_same_verdict_on_damaged_json() {
        let sample: Vec<char> =
            include_str!("../../../examples/json/sample.json").chars().collect();
        let mut rng = fastrand::Rng::with_seed(3);
        let mut accepted = 0;
        for _ in 0..20_000 {
            let mut chars = sample.clone();
            let at = rng.usize(..chars.len());
            let insert =
                rng.choice(b"\"\\{}[],:.-+0eEu \n\x01x".iter()).map(|&byte| char::from(byte));
            chars.splice(at..at + rng.usize(..2), insert.filter(|_| rng.bool()));
            let text: String = chars.into_iter().collect();
            let verdicts = CONTENDERS.map(|contender| (contender.accepts)(&text));
            assert_eq!(verdicts, [verdicts[0]; 6], "{text}");
            accepted += usize::from(verdicts[0]);
        }
        assert!((2_000..18_000).contains(&accepted), "{accepted}");
    }
}
