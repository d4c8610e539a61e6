//! Finds the name that the user probably meant.

use super::collections::IntoVec;

/// The help "did you mean …?" for an unknown `name`, if one of the candidates is close enough.
pub fn did_you_mean<'c>(
    name: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<String> {
    Some(format!("did you mean `{}`?", nearest(name, &mut candidates.into_iter())?))
}

/// The candidate that `name` is most likely a slip for, if any is close enough. Case is ignored.
fn nearest<'c>(name: &str, candidates: &mut dyn Iterator<Item = &'c str>) -> Option<&'c str> {
    let name = name.to_lowercase();
    let chars = name.chars().into_vec();
    // A third of the name may be wrong, but never all of it.
    let most_slips = (chars.len() / 3).max(1);
    let mut to_beat = chars.len().min(most_slips + 1);
    let mut best = None;
    for candidate in candidates {
        // A slip changes the length by one character at most, which is up to four bytes.
        if candidate.len().abs_diff(name.len()) <= 4 * most_slips {
            let slips = slips(&chars, &candidate.to_lowercase().chars().into_vec());
            if slips < to_beat {
                to_beat = slips;
                best = Some(candidate);
            }
        }
    }
    best
}

/// How many characters must be inserted, deleted, replaced or swapped with a neighbour to turn `a` into
/// `b`. This is the optimal string alignment distance.
fn slips(a: &[char], b: &[char]) -> usize {
    // `rows[i % 3][j]` is the distance between `a[..i]` and `b[..j]`.
    let mut rows = vec![vec![0; b.len() + 1]; 3];
    for i in 0..a.len() + 1 {
        for j in 0..b.len() + 1 {
            let mut least = i + j;
            if i > 0 && j > 0 {
                let replaced = rows[(i - 1) % 3][j - 1] + usize::from(a[i - 1] != b[j - 1]);
                least = replaced.min(rows[(i - 1) % 3][j] + 1).min(rows[i % 3][j - 1] + 1);
            }
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                least = least.min(rows[(i - 2) % 3][j - 2] + 1);
            }
            rows[i % 3][j] = least;
        }
    }
    rows[a.len() % 3][b.len()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_distance_is_that_of_strsim() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..3_000 {
            let [a, b]: [Vec<char>; 2] =
                [(); 2].map(|()| (0..rng.usize(..7)).map(|_| rng.char('a'..'e')).collect());
            assert_eq!(
                slips(&a, &b),
                strsim::osa_distance(&String::from_iter(&a), &String::from_iter(&b))
            );
        }
    }

    #[test]
    fn the_first_of_the_closest_wins() {
        let help = did_you_mean("Nmuber", ["member", "number", "numbers", "NUMBER"]);
        assert_eq!(help.as_deref(), Some("did you mean `number`?"));
        assert_eq!(did_you_mean("x", ["y"]), None);
    }
}
