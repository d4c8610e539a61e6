//! Floyd's precedence relations, between terminals that can follow one another with at most an
//! operand between them.
//!
//! For example, `e = e "+" t | t; t = t "*" n | n;` has `"+" < "*"`, `"*" = n` and `n > "+"`. If no
//! pair has two relations, the automaton always knows whether to open a handle, go on with the top
//! one, or flush it.

use super::lexicon::{END, TerminalId};
use super::network::{Network, inherit};
use crate::base::collections::Bits;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    /// `a < b`: an operand after `a` can start with a handle whose first terminal is `b`.
    Yields,
    /// `a = b`: one rule has `b` after `a`.
    Equal,
    /// `a > b`: an operand before `b` can end with a handle whose last terminal is `a`.
    Takes,
}

/// A pair of terminals that has several relations, with two of them.
pub struct MatrixConflict {
    pub left: TerminalId,
    pub right: TerminalId,
    pub relations: [Relation; 2],
}

pub struct PrecedenceMatrix {
    rows: Vec<Relatives>,
}

/// For one terminal `a`, the terminals `b` with `a < b`, with `a = b`, and with `a > b`.
#[derive(Clone, Default)]
struct Relatives {
    yields: Bits,
    equal: Bits,
    takes: Bits,
}

impl PrecedenceMatrix {
    pub fn new(network: &Network, terminals: usize) -> Self {
        let latest = network.latest_terminals();
        // For each rule, the first terminals of the handles at the left edge of its trees, and the
        // last terminals of those at the right edge.
        let mut lefts = vec![Bits::default(); network.rules.len()];
        let mut rights = lefts.clone();
        network.settle(&mut |edge| {
            let mut has_grown = false;
            if edge.starts_rule() {
                has_grown |= inherit(&mut lefts, edge.rule, edge.slot);
                has_grown |= !edge.ends_rule() && lefts[edge.rule].insert(edge.terminal);
            }
            if edge.ends_rule() {
                has_grown |= inherit(&mut rights, edge.rule, edge.slot);
                has_grown |= rights[edge.rule].insert_all(&latest[edge.from]);
            }
            has_grown
        });
        let mut rows = vec![Relatives::default(); terminals];
        for edge in &network.edges {
            for last in latest[edge.from].members() {
                if let Some(slot) = edge.slot {
                    rows[last].yields.insert_all(&lefts[slot]);
                }
                if !edge.ends_rule() {
                    rows[last].equal.insert(edge.terminal);
                }
            }
            if let Some(slot) = edge.slot
                && !edge.ends_rule()
            {
                for last in rights[slot].members() {
                    rows[last].takes.insert(edge.terminal);
                }
            }
        }
        // A whole input is an operand between two `#`.
        for &goal in &network.goals {
            rows[END].yields.insert_all(&lefts[goal]);
            for last in rights[goal].members() {
                rows[last].takes.insert(END);
            }
        }
        Self { rows }
    }

    pub fn conflicts(&self) -> Vec<MatrixConflict> {
        let mut conflicts = Vec::new();
        for (left, Relatives { yields, equal, takes }) in self.rows.iter().enumerate() {
            let mut add = |right: TerminalId, relations: [Relation; 2]| {
                conflicts.push(MatrixConflict { left, right, relations });
            };
            for right in yields.members() {
                if equal.contains(right) {
                    add(right, [Relation::Yields, Relation::Equal]);
                } else if takes.contains(right) {
                    add(right, [Relation::Yields, Relation::Takes]);
                }
            }
            for right in equal.members() {
                if takes.contains(right) && !yields.contains(right) {
                    add(right, [Relation::Equal, Relation::Takes]);
                }
            }
        }
        conflicts
    }

    /// The matrix row by row, with `<`, `=`, `>` or a blank in each cell.
    pub fn cells(&self) -> Vec<u8> {
        let width = self.rows.len();
        let mut cells = vec![b' '; width * width];
        for (left, row) in self.rows.iter().enumerate() {
            for &(rights, sign) in &[(&row.yields, b'<'), (&row.equal, b'='), (&row.takes, b'>')] {
                for right in rights.members() {
                    cells[left * width + right] = sign;
                }
            }
        }
        cells
    }
}
