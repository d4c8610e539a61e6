//! Draws inputs for a table, as lists of tokens. The parser is free to read them in another way.

use fastrand::Rng;

use super::{Operator, Part, Table};
use crate::model::{one_in, pick};

impl Table {
    /// Each literal once, and a name.
    pub fn alphabet(&self) -> Vec<&'static str> {
        let mut alphabet = vec!["x", "(", ")"];
        for part in self.operators.iter().flat_map(|operator| &operator.parts) {
            match part {
                Part::Literal(text) if !alphabet.contains(text) => alphabet.push(text),
                _ => {}
            }
        }
        alphabet
    }

    /// Applies operators to this depth at most, with no regard for their levels.
    pub fn expression(&self, depth: usize, rng: &mut Rng) -> Vec<&'static str> {
        if depth == 0 || one_in(8, rng) {
            return vec![pick(&["x", "y", "z"], rng)];
        }
        if one_in(6, rng) {
            return [vec!["("], self.expression(depth - 1, rng), vec![")"]].concat();
        }
        let operator = &self.operators[rng.usize(..self.operators.len())];
        operator.applied(|| self.expression(rng.usize(depth / 2..depth), rng))
    }
}

impl Operator {
    /// For each operand, what stands before it and after it, with names for the others. Repeating
    /// the two nests the operator in that operand.
    pub fn nestings(&self) -> Vec<[String; 2]> {
        let text = self.applied(|| vec!["x"]).concat();
        let around = |(at, _)| [&text[..at], &text[at + 1..]].map(str::to_owned);
        text.match_indices('x').map(around).collect()
    }

    fn applied(&self, mut operand: impl FnMut() -> Vec<&'static str>) -> Vec<&'static str> {
        let mut tokens = if self.has_left_operand() { operand() } else { Vec::new() };
        for part in &self.parts {
            match part {
                Part::Literal(text) => tokens.push(text),
                Part::Operand | Part::Call => tokens.extend(operand()),
                Part::Commit => {}
            }
        }
        tokens
    }
}
