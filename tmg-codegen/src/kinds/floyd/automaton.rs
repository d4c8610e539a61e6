//! The subset construction. A *state* is the set of items that a handle may be at, and a *class* the
//! set of rules that an operand is a match of. A *row* holds the edges of a state that fit a class.
//!
//! The matrix alone accepts too much, since it does not know which operands belong where. With these
//! tables the automaton accepts exactly the language of the rules.

use std::collections::{BTreeMap, HashMap};
use std::hash::Hash;

use super::bits::Bits;
use super::lexicon::{END, TerminalId};
use super::network::{EdgeId, ItemId, Network, RuleId};
use super::renamings::Renamings;
use super::{Checks, check_size};
use crate::base::collections::IntoVec;

/// State 0 is before all handles, and holds the start of every rule.
pub type StateId = usize;
/// Class 0 is that of no operand at all.
pub type ClassId = usize;

pub struct Automaton {
    pub states: Vec<State>,
    pub classes: Vec<Class>,
    /// Row 0 is empty.
    pub rows: Vec<Row>,
}

pub struct State {
    pub last: TerminalId,
    /// For each class, a row.
    pub goto: Vec<usize>,
    /// The first state and class that were found to lead here.
    pub origin: (StateId, ClassId),
    /// Whether its flush needs no next token: not to go on with, and not for its place.
    pub is_complete: bool,
    edges: Vec<EdgeId>,
}

pub struct Class {
    pub rules: Bits,
    /// The first state and class that were found to flush to it.
    pub origin: (StateId, ClassId),
}

#[derive(Default)]
pub struct Row {
    /// For each terminal, its edges and the state that they shift to. For `#`, those of the flush,
    /// and its class.
    pub moves: BTreeMap<TerminalId, (Vec<EdgeId>, usize)>,
    /// The edge to take, given its terminal and the item that it must lead to, or the rule that its
    /// flush must count as.
    pub choices: Vec<(TerminalId, usize, EdgeId)>,
}

impl Automaton {
    pub(super) fn new(network: &Network, renamings: &Renamings, terminals: usize) -> Checks<Self> {
        let starts =
            |&id: &EdgeId| network.edges[id].starts_rule() && !network.edges[id].ends_rule();
        let start = State {
            last: END,
            goto: Vec::new(),
            origin: (0, 0),
            is_complete: false,
            edges: (0..network.edges.len()).filter(starts).into_vec(),
        };
        let mut empty = Class { rules: Bits::default(), origin: (0, 0) };
        (0..network.rules.len())
            .filter(|&rule| renamings.steps[rule].contains_key(&None))
            .for_each(|rule| _ = empty.rules.insert(rule));
        let mut construction = Construction {
            network,
            renamings,
            automaton: Self {
                states: vec![start],
                classes: vec![empty],
                rows: vec![Row::default()],
            },
            states: HashMap::new(),
            classes: HashMap::new(),
            rows: HashMap::from([(Vec::new(), 0)]),
            cells: renamings.cells + terminals * terminals,
        };
        // A new class adds a cell to every state.
        while construction
            .automaton
            .states
            .iter()
            .any(|state| state.goto.len() < construction.automaton.classes.len())
        {
            for state in 0..construction.automaton.states.len() {
                construction.complete(state, terminals)?;
            }
        }
        Ok(construction.automaton)
    }

    pub fn fits(&self, slot: Option<RuleId>, class: ClassId) -> bool {
        slot.map_or(class == 0, |slot| self.classes[class].rules.contains(slot))
    }
}

struct Construction<'c> {
    network: &'c Network,
    renamings: &'c Renamings,
    automaton: Automaton,
    states: HashMap<(TerminalId, Vec<ItemId>), StateId>,
    classes: HashMap<Bits, ClassId>,
    rows: HashMap<Vec<EdgeId>, usize>,
    cells: usize,
}

impl Construction<'_> {
    fn complete(&mut self, state: StateId, terminals: usize) -> Checks<()> {
        for class in self.automaton.states[state].goto.len()..self.automaton.classes.len() {
            let fits = |&id: &EdgeId| self.automaton.fits(self.network.edges[id].slot, class);
            let edges: Vec<EdgeId> =
                self.automaton.states[state].edges.iter().copied().filter(fits).into_vec();
            let number = self.rows.get(&edges).copied().unwrap_or_else(|| {
                let row = self.row(&edges, (state, class));
                self.cells += terminals + row.choices.len();
                intern(&mut self.rows, &mut self.automaton.rows, edges, |_| row)
            });
            self.automaton.states[state].goto.push(number);
            self.cells += 1;
            let Automaton { states, classes, rows } = &self.automaton;
            // The runtime adds a state for each terminal.
            check_size(self.cells, (states.len() + terminals).max(classes.len()).max(rows.len()))?;
        }
        Ok(())
    }

    fn row(&mut self, edges: &[EdgeId], origin: (StateId, ClassId)) -> Row {
        let (network, mut row) = (self.network, Row::default());
        edges
            .iter()
            .for_each(|&id| row.moves.entry(network.edges[id].terminal).or_default().0.push(id));
        for (&terminal, (edges, next)) in &mut row.moves {
            // Each key, with what makes one edge better for it than another.
            let mut keys: Vec<(usize, usize, EdgeId)> = Vec::new();
            for &id in edges.iter() {
                match terminal {
                    END => keys.extend(
                        self.renamings.preferences[id]
                            .iter()
                            .map(|&(wanted, order)| (wanted, order, id)),
                    ),
                    _ => keys.push((network.edges[id].to, 0, id)),
                }
            }
            keys.sort_unstable();
            keys.dedup_by_key(|&mut (key, ..)| key);
            row.choices.extend(keys.iter().map(|&(key, _, id)| (terminal, key, id)));
            let keys = keys.into_iter().map(|(key, ..)| key);
            *next = if terminal == END {
                let mut rules = Bits::default();
                keys.for_each(|rule| _ = rules.insert(rule));
                intern(&mut self.classes, &mut self.automaton.classes, rules, |rules| Class {
                    rules: rules.clone(),
                    origin,
                })
            } else {
                intern(
                    &mut self.states,
                    &mut self.automaton.states,
                    (terminal, keys.into_vec()),
                    |(_, items)| {
                        let edges: Vec<EdgeId> =
                            items.iter().flat_map(|&item| network.edges_from(item)).into_vec();
                        let is_complete =
                            edges.iter().all(|&id| network.edges[id].only_ends_rule());
                        State { last: terminal, goto: Vec::new(), origin, is_complete, edges }
                    },
                )
            };
        }
        row
    }
}

/// The index in `all` of what `key` stands for, which is made if it is not there yet.
pub fn intern<K: Eq + Hash, T>(
    numbers: &mut HashMap<K, usize>,
    all: &mut Vec<T>,
    key: K,
    make: impl FnOnce(&K) -> T,
) -> usize {
    *numbers.entry(key).or_insert_with_key(|key| {
        all.push(make(key));
        all.len() - 1
    })
}
