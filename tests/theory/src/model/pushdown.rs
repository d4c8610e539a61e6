//! Random pushdown automata, spontaneous loops included.

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

use fastrand::Rng;

/// No short input of these automata needs a higher stack to be accepted.
const MAX_STACK: usize = 9;

struct Move {
    from: u8,
    input: Option<char>,
    top: u8,
    to: u8,
    pushed: Vec<u8>,
}

pub struct Automaton {
    /// With none, any state accepts.
    accepting: Vec<u8>,
    needs_empty_stack: bool,
    moves: Vec<Move>,
    pub is_deterministic: bool,
}

impl Automaton {
    pub fn random(seed: u64) -> Self {
        Self::draw(seed, false)
    }

    pub fn finite(seed: u64) -> Self {
        Self::draw(seed, true)
    }

    fn draw(seed: u64, is_finite: bool) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let (states, is_deterministic, mut moves) = (rng.u8(1..4), seed % 3 != 2, Vec::new());
        for (from, top) in (0..states).flat_map(|from| [(from, 0), (from, 1)]) {
            let inputs = match (is_deterministic, rng.u8(..8)) {
                (true, 0 | 1) => vec![None],
                (true, 2) => vec![rng.choice(['a', 'b'])],
                (true, _) => vec![Some('a'), Some('b')],
                (false, _) => (0..rng.u8(1..4))
                    .map(|_| {
                        rng.choice([None, Some('a'), Some('a'), Some('b'), Some('b')]).unwrap()
                    })
                    .collect(),
            };
            for input in inputs {
                let length = rng.choice([0, 0, 0, 1, 1, 2, 2, 3]).unwrap();
                let pushed =
                    if is_finite { vec![top] } else { (0..length).map(|_| rng.u8(..2)).collect() };
                moves.push(Move { from, input, top, to: rng.u8(..states), pushed });
            }
        }
        let mode = if is_finite { 1 } else { rng.u8(..4) };
        let accepting = (0..states)
            .filter(|&state| mode > 0 && (state == states - 1 || rng.u8(..4) == 0))
            .collect();
        Self { accepting, needs_empty_stack: mode % 3 == 0, moves, is_deterministic }
    }

    /// It tries every run.
    pub fn accepts(&self, input: &str) -> bool {
        let (mut seen, mut open) = (BTreeSet::new(), vec![(0, input, vec![0])]);
        while let Some((state, rest, stack)) = open.pop() {
            if rest.is_empty()
                && (self.accepting.is_empty() || self.accepting.contains(&state))
                && (stack.is_empty() || !self.needs_empty_stack)
            {
                return true;
            }
            if stack.len() > MAX_STACK || !seen.insert((state, rest.len(), stack.clone())) {
                continue;
            }
            for own in
                self.moves.iter().filter(|own| own.from == state && stack.first() == Some(&own.top))
            {
                let rest = own.input.map_or(Some(rest), |symbol| rest.strip_prefix(symbol));
                open.extend(rest.map(|rest| (own.to, rest, [&own.pushed, &stack[1..]].concat())));
            }
        }
        false
    }
}

impl Display for Automaton {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let list = |letter: char, numbers: &[u8], between: &str| {
            numbers
                .iter()
                .map(|number| format!("{letter}{number}"))
                .collect::<Vec<String>>()
                .join(between)
        };
        writeln!(f, "#[allow(unused_rule)]\npub pushdown g {{\n    start q0, Z0;")?;
        match (list('q', &self.accepting, ", "), self.needs_empty_stack) {
            (states, _) if states.is_empty() => writeln!(f, "    accept empty;")?,
            (states, true) => writeln!(f, "    accept state {states} and empty;")?,
            (states, false) => writeln!(f, "    accept state {states};")?,
        }
        for Move { from, input, top, to, pushed } in &self.moves {
            let input = input.map_or("()".into(), |symbol| format!("{symbol:?}"));
            writeln!(f, "    q{from}, {input}, Z{top} -> q{to}, [{}];", list('Z', pushed, " "))?;
        }
        writeln!(f, "}}")
    }
}
