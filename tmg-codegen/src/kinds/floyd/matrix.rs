//! Floyd's relations between terminals that can come next to each other, or with an operand between.

use super::bits::{Bits, inherit};
use super::lexicon::{END, TerminalId};
use super::network::Network;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    /// `a < b`: an operand after `a` can start with a handle whose first terminal is `b`.
    Yields,
    /// `a = b`: one rule has `b` after `a`.
    Equal,
    /// `a > b`: an operand before `b` can end with a handle whose last terminal is `a`.
    Takes,
}

pub struct Matrix {
    /// For each terminal and relation, the terminals that it stands so to.
    rows: Vec<[Bits; 3]>,
}

impl Matrix {
    pub fn new(network: &Network, terminals: usize) -> Self {
        let latest = latest_terminals(network);
        let (mut lefts, mut rights) = (
            vec![Bits::default(); network.rules.len()],
            vec![Bits::default(); network.rules.len()],
        );
        network.settle(|edge| {
            let left = edge.starts_rule()
                && (inherit(&mut lefts, edge.rule, edge.slot)
                    | (!edge.ends_rule() && lefts[edge.rule].insert(edge.terminal)));
            let right = edge.ends_rule()
                && (inherit(&mut rights, edge.rule, edge.slot)
                    | rights[edge.rule].insert_all(&latest[edge.from]));
            left || right
        });
        let mut rows: Vec<[Bits; 3]> = vec![Default::default(); terminals];
        for edge in &network.edges {
            for last in latest[edge.from].iter() {
                let [yields, equal, _] = &mut rows[last];
                edge.slot.into_iter().for_each(|slot| _ = yields.insert_all(&lefts[slot]));
                if !edge.ends_rule() {
                    equal.insert(edge.terminal);
                }
            }
            for last in edge
                .slot
                .filter(|_| !edge.ends_rule())
                .into_iter()
                .flat_map(|slot| rights[slot].iter())
            {
                rows[last][Relation::Takes as usize].insert(edge.terminal);
            }
        }
        for &goal in &network.goals {
            rows[END][Relation::Yields as usize].insert_all(&lefts[goal]);
            rights[goal]
                .iter()
                .for_each(|last| _ = rows[last][Relation::Takes as usize].insert(END));
        }
        Self { rows }
    }

    fn relations(&self, left: TerminalId, right: TerminalId) -> impl Iterator<Item = Relation> {
        let all = [Relation::Yields, Relation::Equal, Relation::Takes].into_iter();
        all.filter(move |&relation| self.rows[left][relation as usize].contains(right))
    }

    /// Each pair of terminals that has several relations, with two of them.
    pub fn conflicts(&self) -> impl Iterator<Item = (TerminalId, TerminalId, [Relation; 2])> {
        self.rows.iter().enumerate().flat_map(move |(left, [yields, equal, _])| {
            let rights = yields.iter().chain(equal.iter().filter(|&right| !yields.contains(right)));
            rights.filter_map(move |right| {
                let mut relations = self.relations(left, right);
                Some((left, right, [relations.next()?, relations.next()?]))
            })
        })
    }

    /// Row by row: `<`, `=`, `>` or a blank.
    pub fn cells(&self) -> Vec<u8> {
        let mut cells = vec![b' '; self.rows.len() * self.rows.len()];
        for (row, sets) in cells.chunks_mut(self.rows.len()).zip(&self.rows) {
            sets.iter()
                .zip(*b"<=>")
                .for_each(|(set, sign)| set.iter().for_each(|right| row[right] = sign));
        }
        cells
    }
}

/// For each item, the terminals that lead to it.
pub fn latest_terminals(network: &Network) -> Vec<Bits> {
    let mut latest = vec![Bits::default(); network.items];
    network
        .edges
        .iter()
        .filter(|edge| !edge.ends_rule())
        .for_each(|edge| _ = latest[edge.to].insert(edge.terminal));
    latest
}
