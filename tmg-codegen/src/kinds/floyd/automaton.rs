//! The shift and flush tables, by a subset construction on the network.
//!
//! The matrix alone accepts too much, since it does not know which operands belong where. So the
//! automaton keeps, for each open handle, a *state*: the set of items that the handle may be at.
//! For an operand it keeps a *class*: the set of rules that the operand is a match of. A state and
//! a class select a *row*, which holds the edges of that state that such an operand fits. With
//! these tables the automaton accepts exactly the language of the rules.

use super::lexicon::{END, TerminalId};
use super::limits::{Refusal, check_size};
use super::network::{EdgeId, ItemId, Network, PlainRuleId};
use super::renamings::Renamings;
use crate::base::collections::{Bits, Set, sort_by_key};

/// An index into [`Automaton::states`]. State 0 opens all handles: it holds the start of every
/// rule.
pub type StateId = usize;
/// An index into [`Automaton::classes`]. Class 0 stands for no operand at all.
pub type ClassId = usize;

pub struct Automaton {
    pub states: Vec<HandleState>,
    pub classes: Vec<OperandClass>,
    /// Row 0 has no moves.
    pub rows: Vec<MoveRow>,
}

pub struct HandleState {
    /// The last terminal that the handle has read.
    pub last: TerminalId,
    /// For each class, the index of a row.
    pub goto: Vec<usize>,
    /// The first state and class that were found to shift to it. Examples are traced back by this.
    pub origin: (StateId, ClassId),
    /// Whether the handle can be flushed at once, without a look at the next token.
    pub is_complete: bool,
    /// The edges that leave its items.
    edges: Vec<EdgeId>,
}

pub struct OperandClass {
    pub rules: Bits,
    /// The first state and class that were found to flush to it.
    pub origin: (StateId, ClassId),
}

#[derive(Default)]
pub struct MoveRow {
    /// Sorted by their terminals.
    pub moves: Vec<ShiftOrFlush>,
    /// A move may stand for several edges, and only what comes later tells which was meant. This
    /// table, of sorted `(terminal, key, edge)`, gives the edge once the key is known. The key of a
    /// shift is the item that it must lead to, and that of a flush is the rule that it must count
    /// as.
    pub choices: Vec<(TerminalId, usize, EdgeId)>,
}

/// One move of the automaton, which stands for one or more edges.
pub struct ShiftOrFlush {
    /// [`END`] for a flush.
    pub terminal: TerminalId,
    pub edges: Vec<EdgeId>,
    /// The state after a shift, or the class after a flush.
    pub next: usize,
}

impl Automaton {
    pub fn new(
        network: &Network,
        renamings: &Renamings,
        terminals: usize,
    ) -> Result<Self, Refusal> {
        let edges = network.opening_edges();
        let start =
            HandleState { last: END, goto: Vec::new(), origin: (0, 0), is_complete: false, edges };
        let absent = OperandClass { rules: network.nullable(), origin: (0, 0) };
        let mut keys = Set::new();
        keys.insert(Vec::new());
        let mut construction = Construction {
            network,
            renamings,
            terminals,
            automaton: Self {
                states: vec![start],
                classes: vec![absent],
                rows: vec![MoveRow::default()],
            },
            state_keys: keys.clone(),
            class_keys: keys.clone(),
            row_keys: keys,
            cells: renamings.cells + terminals * terminals,
        };
        // A new class adds a cell to every state, so the states are gone through again and again.
        loop {
            let Self { states, classes, .. } = &construction.automaton;
            if states.iter().all(|state| state.goto.len() == classes.len()) {
                return Ok(construction.automaton);
            }
            for state in 0..states.len() {
                construction.fill_goto(state)?;
            }
        }
    }

    /// Whether an operand of this class can stand in the `slot` of an edge.
    pub fn fits(&self, slot: Option<PlainRuleId>, class: ClassId) -> bool {
        slot.map_or(class == 0, |slot| self.classes[class].rules.contains(slot))
    }
}

struct Construction<'c> {
    network: &'c Network,
    renamings: &'c Renamings,
    terminals: usize,
    automaton: Automaton,
    /// For each state, its items and then its last terminal. In all three sets, the key of number 0
    /// is empty.
    state_keys: Set<Vec<usize>>,
    /// For each class, its rules.
    class_keys: Set<Vec<PlainRuleId>>,
    /// For each row, its edges.
    row_keys: Set<Vec<EdgeId>>,
    /// The size of the tables so far.
    cells: usize,
}

impl Construction<'_> {
    /// Gives `state` a row for each class that it has none for yet.
    fn fill_goto(&mut self, state: StateId) -> Result<(), Refusal> {
        for class in self.automaton.states[state].goto.len()..self.automaton.classes.len() {
            let mut edges = self.automaton.states[state].edges.clone();
            edges.retain(|&id| self.automaton.fits(self.network.edges[id].slot, class));
            let index = self.row_keys.number(edges);
            if index == self.automaton.rows.len() {
                let row = self.row(self.row_keys.items()[index].clone(), (state, class));
                self.cells += self.terminals + row.choices.len();
                self.automaton.rows.push(row);
            }
            self.automaton.states[state].goto.push(index);
            self.cells += 1;
            let Automaton { states, classes, rows } = &self.automaton;
            // For the start of a chunk, the runtime adds a state for each terminal.
            let states = states.len() + self.terminals;
            check_size(self.cells, states.max(classes.len()).max(rows.len()))?;
        }
        Ok(())
    }

    /// The row of these `edges`. It adds the states and classes that its moves lead to.
    fn row(&mut self, mut edges: Vec<EdgeId>, origin: (StateId, ClassId)) -> MoveRow {
        let all_edges = &self.network.edges;
        let mut row = MoveRow::default();
        sort_by_key(&mut edges, |&id| all_edges[id].terminal);
        for edges in edges.chunk_by(|&a, &b| all_edges[a].terminal == all_edges[b].terminal) {
            let terminal = all_edges[edges[0]].terminal;
            // Each `(key, rank, edge)` that these edges offer for `choices`. Of the offers for one
            // key, the one of lowest rank is kept.
            let mut offers: Vec<(usize, usize, EdgeId)> = Vec::new();
            for &id in edges {
                if terminal != END {
                    offers.push((all_edges[id].to, 0, id));
                }
                for &(wanted, rank) in &self.renamings.preferences[id] {
                    offers.push((wanted, rank, id));
                }
            }
            sort_by_key(&mut offers, |&offer| offer);
            let mut keys = Vec::new();
            for &(key, _, id) in &offers {
                if keys.last() != Some(&key) {
                    keys.push(key);
                    row.choices.push((terminal, key, id));
                }
            }
            let next = match terminal {
                END => self.class(keys, origin),
                _ => self.state(keys, terminal, origin),
            };
            row.moves.push(ShiftOrFlush { terminal, edges: edges.to_vec(), next });
        }
        row
    }

    /// The class of these `rules`. It is added if it is new.
    fn class(&mut self, rules: Vec<PlainRuleId>, origin: (StateId, ClassId)) -> ClassId {
        let class = self.class_keys.number(rules);
        if class == self.automaton.classes.len() {
            let rules = Bits::of(&self.class_keys.items()[class]);
            self.automaton.classes.push(OperandClass { rules, origin });
        }
        class
    }

    /// The state of these `items`, after the terminal `last`. It is added if it is new.
    fn state(
        &mut self,
        items: Vec<ItemId>,
        last: TerminalId,
        origin: (StateId, ClassId),
    ) -> StateId {
        let mut key = items.clone();
        key.push(last);
        let state = self.state_keys.number(key);
        if state == self.automaton.states.len() {
            let mut edges = Vec::new();
            for item in items {
                edges.extend(self.network.edges_from(item));
            }
            let is_complete = edges.iter().all(|&id| self.network.edges[id].needs_no_token());
            let goto = Vec::new();
            self.automaton.states.push(HandleState { last, goto, origin, is_complete, edges });
        }
        state
    }
}
