//! The table of a deterministic automaton.
//!
//! What the spontaneous moves do from a state and a top depends on nothing else, until they pop
//! that top. So it is worked out here: they pop it, or come to a move that reads, or never end. The
//! table has one move for the first case, and none for the last. That bounds the moves for each
//! symbol of the input, so a run takes linear time.

use super::{Pda, PdaMove};
use crate::base::collections::{IntoVec, Set};
use crate::base::graph::{self, Graph};
#[cfg(feature = "tools")]
use crate::base::symbols::SymbolSet;
use crate::base::symbols::{MAX_CLASSES, Partition};

/// The most pairs and cells of rows that a table may have.
pub const MAX_CELLS: usize = 500_000;

#[derive(Clone)]
pub struct PdaTable {
    /// The classes of input symbols that the moves tell apart.
    pub partition: Partition,
    /// Each state has a pair for each stack symbol, and a last one for the empty stack.
    pub pairs: Vec<Pair>,
    /// The distinct rows. Each gives, for each class, the move that reads it. Row 0 has no move.
    pub rows: Set<Vec<Option<usize>>>,
    /// The moves of the automaton, and then those that stand for a series of spontaneous ones.
    pub moves: Vec<PdaMove>,
    /// The number of pairs for each state.
    width: usize,
}

/// What the automaton does in one state with one symbol on top.
#[derive(Clone, Copy, Default)]
pub struct Pair {
    /// Its spontaneous move, if it has one.
    pub spontaneous: Option<usize>,
    /// The row of its moves that read.
    pub row: usize,
    /// Whether it accepts, or its spontaneous moves pass through a state that does.
    pub accepts: bool,
}

/// How the spontaneous moves from a state and a top end.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    /// In this state, with the top gone.
    Pops(usize),
    /// At a pair that has no spontaneous move.
    Waits,
    /// They do not end.
    Loops,
}

impl PdaTable {
    /// The automaton must have no clash. Gives `None` if the table is too large.
    pub fn new(automaton: &Pda) -> Option<Self> {
        let sets = automaton.moves.iter().filter_map(PdaMove::set).into_vec();
        let partition = Partition::new(&automaton.alphabet.all(), sets);
        let classes = partition.len();
        let width = automaton.symbols.len() + 1;
        let count = automaton.states.len() * width;
        if count > MAX_CELLS || classes > MAX_CLASSES {
            return None;
        }
        let mut pairs = vec![Pair::default(); count];
        let mut rows = Set::new();
        rows.insert(vec![None; classes]);
        for group in automaton.moves_by_pair() {
            let (state, top) = automaton.moves[group[0]].pair();
            let pair = &mut pairs[state * width + top];
            let mut row = vec![None; classes];
            for index in group {
                if let Some(set) = automaton.moves[index].set() {
                    for class in partition.classes_of(set) {
                        row[class] = Some(index);
                    }
                } else {
                    pair.spontaneous = Some(index);
                }
            }
            pair.row = rows.number(row);
            if count + rows.items().len() * classes > MAX_CELLS {
                return None;
            }
        }
        let mut table = Self { partition, pairs, rows, moves: automaton.moves.clone(), width };
        table.shorten_spontaneous(automaton);
        Some(table)
    }

    /// The pair of a state and a top. With no `top`, the stack is empty.
    #[cfg(feature = "tools")]
    pub fn pair(&self, state: usize, top: Option<usize>) -> Pair {
        self.pairs[state * self.width + top.unwrap_or(self.width - 1)]
    }

    /// The moves of a pair that read, each with the symbols that it is taken on.
    #[cfg(feature = "tools")]
    pub fn reads(&self, pair: Pair) -> Vec<(SymbolSet, &PdaMove)> {
        let mut sets = std::collections::BTreeMap::<usize, SymbolSet>::new();
        for (members, index) in self.partition.members.iter().zip(&self.rows.items()[pair.row]) {
            if let Some(set) = index.map(|index| sets.entry(index).or_default()) {
                *set = set.union(members);
            }
        }
        sets.into_iter().map(|(index, set)| (set, &self.moves[index])).collect()
    }

    /// Joins the series of spontaneous moves that pop, and drops those that loop. A run no longer
    /// sees the states on their way, so each pair is told whether one of those accepts.
    fn shorten_spontaneous(&mut self, automaton: &Pda) {
        let (endings, visits) = self.follow_spontaneous();
        let mut accepting = Vec::new();
        for (pair, &ending) in endings.iter().enumerate() {
            if automaton.accepts(pair / self.width, pair % self.width == self.width - 1)
                || matches!(ending, Some(Ending::Pops(state)) if automaton.accepts(state, false))
            {
                accepting.push(pair);
            }
            match (self.pairs[pair].spontaneous, ending) {
                (Some(index), Some(Ending::Pops(to))) if !self.moves[index].pushed.is_empty() => {
                    self.pairs[pair].spontaneous = Some(self.moves.len());
                    self.moves.push(PdaMove {
                        to,
                        pushed: Vec::new(),
                        ..self.moves[index].clone()
                    });
                }
                (_, Some(Ending::Loops)) => self.pairs[pair].spontaneous = None,
                _ => {}
            }
        }
        for pair in graph::postorder(&graph::reversed(&visits), accepting) {
            self.pairs[pair].accepts = true;
        }
    }

    /// For each pair, how its spontaneous moves end, and the pairs at which the symbols that it
    /// pushes come to the top. This is a depth-first search, which follows each pair once.
    fn follow_spontaneous(&self) -> (Vec<Option<Ending>>, Graph) {
        let mut endings = vec![None; self.pairs.len()];
        let mut visits: Graph = vec![Vec::new(); self.pairs.len()];
        for root in 0..self.pairs.len() {
            // Each pair that is being followed, its state now, and what it has pushed and not
            // popped.
            let mut open: Vec<(usize, usize, &[usize])> = Vec::new();
            let mut next = root;
            loop {
                // How `next` ends, unless it has only just been opened.
                let ending = match (endings[next], self.pairs[next].spontaneous) {
                    (Some(ending), _) => Some(ending),
                    (None, None) => Some(*endings[next].insert(Ending::Waits)),
                    (None, Some(index)) => {
                        // Whatever comes back to this pair while it is open is in a loop.
                        endings[next] = Some(Ending::Loops);
                        open.push((next, self.moves[index].to, &self.moves[index].pushed));
                        None
                    }
                };
                let Some((pair, state, pushed)) = open.last_mut() else { break };
                if let Some(Ending::Pops(after)) = ending {
                    *state = after;
                    *pushed = &pushed[1..];
                }
                // The innermost open pair ends as `next` does, or when all that it pushed is gone.
                endings[*pair] = match (ending, pushed.first()) {
                    (Some(Ending::Waits | Ending::Loops), _) => ending,
                    (_, None) => Some(Ending::Pops(*state)),
                    (_, Some(top)) => {
                        next = *state * self.width + top;
                        visits[*pair].push(next);
                        continue;
                    }
                };
                next = *pair;
                open.pop();
            }
        }
        (endings, visits)
    }
}
