//! Draws operator tables.

use fastrand::Rng;

use super::Part::{self, Call, Commit, Literal, Operand};
use super::{Kind, Operator, Table};
use crate::model::{one_in, pick};

const KINDS: [Kind; 6] =
    [Kind::Left, Kind::Left, Kind::Right, Kind::None, Kind::Prefix, Kind::Postfix];

/// Many are the start of another, or two others in a row.
const SIGNS: [&str; 9] = ["+", "-", "++", "+-", "<", "!", "<<", "<-", "!!"];

impl Table {
    pub fn random(seed: u32) -> Self {
        let rng = &mut Rng::with_seed(seed.into());
        // With few signs, one is often prefix, infix and postfix at once.
        let signs = &SIGNS[..rng.usize(3..=SIGNS.len())];
        let mut operators = Vec::new();
        for level in 0..rng.usize(1..=6) {
            let kind = pick(&KINDS, rng);
            for _ in 0..pick(&[1, 1, 2, 2, 3], rng) {
                let (id, parts) = (operators.len() + 1, parts(kind, signs, rng));
                operators.push(Operator { id, level, kind, parts });
            }
        }
        Self { operators, skips_blanks: !one_in(3, rng), commits_to_parenthesis: one_in(3, rng) }
    }
}

fn parts(kind: Kind, signs: &[&'static str], rng: &mut Rng) -> Vec<Part> {
    let [sign, other] = [(); 2].map(|()| Literal(pick(signs, rng)));
    let mut parts = match rng.usize(..20) {
        0 | 1 if !matches!(kind, Kind::Prefix | Kind::Postfix) => return vec![Operand],
        2 => vec![Literal("?"), Call, Literal(":")],
        3 => vec![Literal("["), Call, Literal("]")],
        // A call, which an atom in parentheses looks like too.
        4 => vec![Literal("("), Call, Literal(")")],
        5 => vec![Literal("b"), Operand, other],
        6 => vec![sign, pick(&[Operand, Call], rng), pick(&[other, Literal(":")], rng)],
        7 => vec![sign, other],
        _ => vec![sign],
    };
    if kind != Kind::Postfix {
        parts.push(Operand);
    }
    if parts.len() > 1 && one_in(6, rng) {
        parts.insert(rng.usize(1..parts.len()), Commit);
    }
    parts
}
