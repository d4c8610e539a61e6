//! The intersection of a pushdown automaton and a finite one, as in Sbattella's notes.
//!
//! The two run side by side: a state of the result is a pair of their states. Only one of them uses
//! the stack, so one stack is enough. The finite automaton's spontaneous moves are folded into the
//! moves that read, and so the result is deterministic if both are.

use super::{KeyedMove, KeyedState, unfold};
use crate::base::graph;
use crate::base::symbols::SymbolSet;
use crate::kinds::pushdown::{Pda, PdaMove};
use crate::kinds::schema::TooLarge;

impl Pda {
    /// Whether the automaton never changes its stack, which makes it a finite automaton.
    pub fn is_finite(&self) -> bool {
        self.moves.iter().all(|one_move| one_move.pushed == [one_move.top])
    }

    /// The automaton of the strings that both accept. [`Self::is_finite`] must hold for `finite`.
    pub fn intersection(&self, finite: &Self) -> Result<Self, TooLarge> {
        // The finite automaton's moves, by state. Its stack always holds just symbol 0.
        let mut spontaneous = vec![Vec::new(); finite.states.len()];
        let mut reads = vec![Vec::new(); finite.states.len()];
        for one_move in finite.moves.iter().filter(|one_move| one_move.top == 0) {
            match one_move.set() {
                Some(set) => reads[one_move.from].push((set, one_move.to)),
                None => spontaneous[one_move.from].push(one_move.to),
            }
        }
        let mut sorted: Vec<&PdaMove> = self.moves.iter().collect();
        sorted.sort_by_key(|one_move| (one_move.from, one_move.top));

        let state_of = |&(state, finite_state): &(usize, usize)| {
            let closure = graph::postorder(&spontaneous, [finite_state]);
            let first = sorted.partition_point(|one_move| one_move.from < state);
            let mut moves = Vec::new();
            for one_move in sorted[first..].iter().take_while(|one_move| one_move.from == state) {
                let mut add = |input: Option<SymbolSet>, finite_to: usize| {
                    let to = (one_move.to, finite_to);
                    moves.push(KeyedMove {
                        input,
                        top: one_move.top,
                        to,
                        pushed: one_move.pushed.clone(),
                    });
                };
                let Some(set) = one_move.set() else {
                    add(None, finite_state);
                    continue;
                };
                for &(finite_set, finite_to) in closure.iter().flat_map(|&from| &reads[from]) {
                    add(Some(set.intersection(finite_set)), finite_to);
                }
            }
            let name = format!("{}_{}", self.states[state], finite.states[finite_state]);
            let finite_accepts = closure.iter().any(|&reached| finite.accepts(reached, false));
            KeyedState { name, accepts: self.accepting[state] && finite_accepts, moves }
        };
        unfold(self.alphabet, self.symbols.clone(), self.needs_empty_stack, (0, 0), state_of)
    }
}
