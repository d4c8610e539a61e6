//! An automaton as a block of the notation.

use crate::kinds::pushdown::{Automaton, Move};
use crate::syntax::printing::header;

impl Automaton {
    /// It leaves out the moves whose state is never entered, or whose top is never pushed.
    pub fn print(&self, name: &str) -> String {
        let (mut states, mut symbols) =
            (vec![false; self.states.len()], vec![false; self.symbols.len()]);
        (states[0], symbols[0]) = (true, true);
        let mut unseen: Vec<&Move> = self.moves.iter().collect();
        loop {
            let before = unseen.len();
            unseen.retain(|own| {
                let is_live = states[own.from] && symbols[own.top];
                states[own.to] |= is_live;
                own.pushed.iter().for_each(|&symbol| symbols[symbol] |= is_live);
                !is_live
            });
            if unseen.len() == before {
                break;
            }
        }
        let entered = || (0..states.len()).filter(|&state| states[state]);
        let accepting: Vec<&str> = entered()
            .filter(|&state| self.accepting[state])
            .map(|state| self.states[state].as_str())
            .collect();
        let acceptance = match (accepting.len(), self.needs_empty_stack) {
            (0, _) => "empty".into(),
            (count, true) if count == entered().count() => "empty".into(),
            (_, true) => format!("state {} and empty", accepting.join(", ")),
            (_, false) => format!("state {}", accepting.join(", ")),
        };
        // With no move, the stack never empties.
        let live = self
            .moves
            .iter()
            .filter(|own| states[own.from] && symbols[own.top] && !accepting.is_empty());
        let moves: String = live.map(|own| format!("    {};\n", self.spell(own))).collect();
        let (header, state, symbol) =
            (header("pushdown", name, self.alphabet), &self.states[0], &self.symbols[0]);
        format!("{header}    start {state}, {symbol};\n    accept {acceptance};\n{moves}}}\n")
    }
}
