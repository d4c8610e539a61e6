//! Draws expression grammars with one rule for each level of precedence. Chance alone seldom makes
//! a deep grammar with no conflict.

use fastrand::Rng;

use super::Expr::{self, Call, Optional, Sequence, Terminal};
use super::Grammar;
use crate::model::{one_in, pick};

impl Grammar {
    pub(super) fn layered(rng: &mut Rng) -> Self {
        let (has_brackets, has_loops) = (!one_in(3, rng), rng.bool());
        let signs: &[char] = if has_brackets { &['-', ','] } else { &['-', ',', '+'] };
        let mut terminals = [&['n'], signs].concat();

        // Each sign has a level after an operand, and may have another as a prefix.
        let mut levels: Vec<(char, bool)> = signs.iter().map(|&sign| (sign, false)).collect();
        rng.shuffle(&mut levels);
        let prefix = rng.bool().then(|| (pick(signs, rng), true));
        if let Some(prefix) = prefix {
            levels.insert(rng.usize(..=levels.len()), prefix);
        }

        let (mut rules, mut has_two_faced_token) = (Vec::new(), false);
        for (rule, (sign, is_prefix)) in levels.into_iter().enumerate() {
            let (this, next) = (Call(rule), Call(rule + 1));
            let mut alternatives = if is_prefix {
                vec![Sequence(vec![Terminal(sign), this]), next]
            } else if one_in(6, rng) {
                vec![Sequence(vec![this, Terminal(sign)]), next]
            } else {
                has_two_faced_token |= prefix == Some((sign, true));
                infix(this, sign, next, has_loops, rng)
            };
            rng.shuffle(&mut alternatives);
            rules.push(alternatives);
        }

        let mut atoms = vec![Terminal('n')];
        if has_brackets {
            terminals.extend(['(', ')']);
            let inside =
                if has_loops && rng.bool() { Optional(Box::new(Call(0))) } else { Call(0) };
            atoms.push(Sequence(vec![Terminal('('), inside, Terminal(')')]));
        }
        rules.push(atoms);

        // A second way to an atom makes the grammar ambiguous, and adds no conflict.
        if one_in(3, rng) {
            let rule = rng.usize(..rules.len());
            let place = rng.usize(..=rules[rule].len());
            rules[rule].insert(place, Terminal('n'));
        }
        Self { terminals, rules, has_actions: false, has_two_faced_token }
    }
}

fn infix(this: Expr, sign: char, next: Expr, has_loops: bool, rng: &mut Rng) -> Vec<Expr> {
    let tail = Box::new(Sequence(vec![Terminal(sign), next.clone()]));
    match rng.usize(..if has_loops { 10 } else { 5 }) {
        0..3 => vec![Sequence(vec![this, Terminal(sign), next.clone()]), next],
        3 | 4 => vec![Sequence(vec![next.clone(), Terminal(sign), this]), next],
        5 | 6 => {
            vec![Expr::Loop { item: Box::new(next), separator: Some(sign), may_be_empty: false }]
        }
        7 | 8 => vec![Sequence(vec![
            next,
            Expr::Loop { item: tail, separator: None, may_be_empty: true },
        ])],
        _ => vec![Sequence(vec![next, Optional(tail)])],
    }
}
