//! The table of a deterministic automaton.
//!
//! What spontaneous moves do from a state and a top depends on nothing else, until they pop that top.
//! So it is worked out here: they pop it, come to a move that reads, or never end. At run time the
//! first is one move and the last is none, which bounds the moves for each symbol.

use std::collections::HashMap;

use super::{Automaton, Move};
use crate::base::collections::IntoVec;
use crate::base::graph::{self, Graph};
use crate::base::symbols::{MAX_CLASSES, Partition};

pub const MAX_CELLS: usize = 500_000;

#[derive(Clone)]
pub struct Table {
    pub partition: Partition,
    /// For each state, one for each symbol on top, and a last one for the empty stack.
    pub pairs: Vec<Pair>,
    /// For each class, the move that reads it. Row 0 has none.
    pub rows: Vec<Vec<Option<usize>>>,
    /// Those of the automaton, and then those that stand for several.
    pub moves: Vec<Move>,
    width: usize,
}

#[derive(Clone, Copy, Default)]
pub struct Pair {
    pub spontaneous: Option<usize>,
    pub row: usize,
    /// It accepts, or its spontaneous moves come to a state that does.
    pub accepts: bool,
}

/// Where the spontaneous moves from a state and a top end.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Spontaneous {
    /// In this state, with the top gone.
    Pops(usize),
    Waits,
    Loops,
}

impl Table {
    /// Gives `None` if it is too large.
    pub fn new(automaton: &Automaton) -> Option<Self> {
        let partition =
            Partition::new(&automaton.alphabet.all(), automaton.moves.iter().filter_map(Move::set));
        let (width, classes) = (automaton.symbols.len() + 1, partition.len());
        let count = Some(automaton.states.len() * width)
            .filter(|&count| count <= MAX_CELLS && classes <= MAX_CLASSES)?;
        let (pairs, rows) = (vec![Pair::default(); count], vec![vec![None; classes]]);
        let mut table = Self { partition, pairs, rows, moves: automaton.moves.clone(), width };
        let mut numbers = HashMap::from([(table.rows[0].clone(), 0)]);
        for ((state, top), moves) in automaton.moves_by_pair() {
            let (mut row, pair) = (vec![None; classes], &mut table.pairs[state * width + top]);
            for index in moves {
                match automaton.moves[index].set() {
                    Some(set) => table
                        .partition
                        .classes_of(set)
                        .into_iter()
                        .for_each(|class| row[class] = Some(index)),
                    None => pair.spontaneous = Some(index),
                }
            }
            pair.row = *numbers.entry(row).or_insert_with_key(|row| {
                table.rows.push(row.clone());
                table.rows.len() - 1
            });
            if count + table.rows.len() * classes > MAX_CELLS {
                return None;
            }
        }
        table.shorten(automaton);
        Some(table)
    }

    /// With no `top`, the stack is empty.
    #[cfg(feature = "tools")]
    pub fn pair(&self, state: usize, top: Option<usize>) -> Pair {
        self.pairs[state * self.width + top.unwrap_or(self.width - 1)]
    }

    /// The moves of a pair that read, each with the symbols that it is taken on.
    #[cfg(feature = "tools")]
    pub fn reads(&self, pair: Pair) -> Vec<(crate::base::symbols::SymbolSet, &Move)> {
        let mut sets: std::collections::BTreeMap<usize, crate::base::symbols::SymbolSet> =
            Default::default();
        for (members, index) in self.partition.members.iter().zip(&self.rows[pair.row]) {
            if let Some(set) = index.map(|index| sets.entry(index).or_default()) {
                *set = set.union(members);
            }
        }
        sets.into_iter().map(|(index, set)| (set, &self.moves[index])).into_vec()
    }

    fn shorten(&mut self, automaton: &Automaton) {
        let (ends, visits) = self.follow();
        let width = self.width;
        let accepts_itself = |&pair: &usize| {
            let pops_to_accept =
                matches!(ends[pair], Spontaneous::Pops(state) if automaton.accepts(state, false));
            pops_to_accept || automaton.accepts(pair / width, pair % width == width - 1)
        };
        for pair in
            graph::postorder(&graph::reversed(&visits), (0..ends.len()).filter(accepts_itself))
        {
            self.pairs[pair].accepts = true;
        }
        for (pair, end) in self.pairs.iter_mut().zip(ends) {
            pair.spontaneous = match (pair.spontaneous, end) {
                (Some(index), Spontaneous::Pops(to)) if !self.moves[index].pushed.is_empty() => {
                    self.moves.push(Move { to, pushed: Vec::new(), ..self.moves[index].clone() });
                    Some(self.moves.len() - 1)
                }
                (_, Spontaneous::Loops) => None,
                (own, _) => own,
            };
        }
    }

    /// For each pair, where its spontaneous moves end, and the pairs that its own move leads to.
    fn follow(&self) -> (Vec<Spontaneous>, Graph) {
        let mut ends: Vec<Option<Spontaneous>> = vec![None; self.pairs.len()];
        let mut visits: Graph = vec![Vec::new(); self.pairs.len()];
        for root in 0..self.pairs.len() {
            // Each pair that is being followed, its state now, and what it has pushed and not popped.
            let mut open: Vec<(usize, usize, &[usize])> = Vec::new();
            let mut next = root;
            loop {
                let end = match (ends[next], self.pairs[next].spontaneous) {
                    (Some(end), _) => Some(end),
                    (None, None) => Some(*ends[next].insert(Spontaneous::Waits)),
                    (None, Some(index)) => {
                        // That is the answer for whatever comes back to it.
                        ends[next] = Some(Spontaneous::Loops);
                        open.push((next, self.moves[index].to, &self.moves[index].pushed));
                        None
                    }
                };
                let Some((pair, state, pushed)) = open.last_mut() else { break };
                match end {
                    Some(Spontaneous::Pops(after)) => (*state, *pushed) = (after, &pushed[1..]),
                    Some(end) => {
                        (ends[*pair], next) = (Some(end), *pair);
                        open.pop();
                        continue;
                    }
                    None => {}
                }
                if let Some(top) = pushed.first() {
                    next = *state * self.width + top;
                    visits[*pair].push(next);
                } else {
                    (ends[*pair], next) = (Some(Spontaneous::Pops(*state)), *pair);
                    open.pop();
                }
            }
        }
        (ends.into_iter().flatten().into_vec(), visits)
    }
}
