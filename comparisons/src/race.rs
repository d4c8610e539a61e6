//! One kind of work, and the libraries that do it.

use std::fmt;

use crate::timing::Parser;

pub struct Race {
    pub title: &'static str,
    /// Of the files that it reads.
    pub extension: &'static str,
    /// A short input, which a test damages.
    pub sample: &'static str,
    /// The first is tmg, which the others are measured against.
    pub contenders: &'static [Contender],
}

pub struct Contender {
    pub name: &'static str,
    pub accepts: Parser,
    pub target: Target,
}

/// For a contender's time, divided by that of the first.
#[derive(Clone, Copy)]
pub enum Target {
    AtLeast {
        mean: f64,
        each: f64,
    },
    Within {
        percent: f64,
    },
    /// It parses nothing, and shows what the machine can do.
    Limit,
}

impl Contender {
    pub const fn ours(accepts: Parser) -> Self {
        Self::peer("tmg", 1.0, accepts)
    }

    /// One that should take at least `mean` times as long.
    pub const fn peer(name: &'static str, mean: f64, accepts: Parser) -> Self {
        Self { name, accepts, target: Target::AtLeast { mean, each: 0.0 } }
    }
}

impl Target {
    pub fn is_met(self, mean_ratio: f64, ratios: &[f64]) -> bool {
        match self {
            Self::AtLeast { mean, each } => {
                mean_ratio >= mean && ratios.iter().all(|&ratio| ratio >= each)
            }
            Self::Limit => true,
            Self::Within { percent } => mean_ratio.max(1.0 / mean_ratio) <= 1.0 + percent / 100.0,
        }
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::AtLeast { mean, each: 0.0 } => write!(f, "{mean}×"),
            Self::AtLeast { mean, each } => write!(f, "{mean}×, and {each}× on each"),
            Self::Limit => write!(f, "none"),
            Self::Within { percent } => write!(f, "within {percent}%"),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::RACES;

    /// A peer that checked less would be faster for the wrong reason.
    #[test]
    fn all_give_the_same_verdict_on_damaged_input() {
        for race in RACES {
            let sample: Vec<char> = race.sample.chars().collect();
            let mut rng = fastrand::Rng::with_seed(3);
            let mut accepted = 0;
            for _ in 0..3_000 {
                let mut chars = sample.clone();
                let at = rng.usize(..sample.len());
                let insert = rng
                    .choice(b"\"'\\{}[](),:.=-+_#0eEu \n\x01x".iter())
                    .map(|&byte| char::from(byte));
                chars.splice(at..at + rng.usize(..2), insert.filter(|_| rng.bool()));
                let text: String = chars.into_iter().collect();
                let verdicts: Vec<bool> = race
                    .contenders
                    .iter()
                    .filter(|contender| !matches!(contender.target, super::Target::Limit))
                    // It lets any four characters follow a `\u`, and is slower all the same.
                    .filter(|contender| {
                        !contender.name.starts_with("sonic-rs")
                            || !text.replace("\\u00e9", "").contains("\\u")
                    })
                    .map(|contender| (contender.accepts)(&text))
                    .collect();
                assert!(
                    verdicts.iter().all(|&verdict| verdict == verdicts[0]),
                    "{}: {verdicts:?} on\n{text}",
                    race.title
                );
                accepted += usize::from(verdicts[0]);
            }
            assert!((300..2_900).contains(&accepted), "{}: {accepted}", race.title);
        }
    }
}
