//! Writes an automaton as a `pushdown` block.

use crate::kinds::pushdown::{Pda, PdaMove};
use crate::syntax::printing::header;

impl Pda {
    /// The block is called `name`. It leaves out the moves that can never be made, because their
    /// state is never entered or their top is never pushed.
    pub fn print(&self, name: &str) -> String {
        let (is_entered, is_pushed) = self.states_and_symbols_in_use();
        let entered = || (0..self.states.len()).filter(|&state| is_entered[state]);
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
        let mut text = header("pushdown", name, self.alphabet);
        text += &format!("    start {}, {};\n", self.states[0], self.symbols[0]);
        text += &format!("    accept {acceptance};\n");
        for one_move in &self.moves {
            // The notation has no empty list of accepting states. `accept empty` and no moves say
            // the same, since the stack then never empties.
            if !accepting.is_empty() && is_entered[one_move.from] && is_pushed[one_move.top] {
                text += &format!("    {};\n", self.spell(one_move));
            }
        }
        text + "}\n"
    }

    /// For each state, whether a run may enter it, and for each symbol, whether a run may have it
    /// on its stack. The answers err towards yes: any such state is taken to meet any such symbol.
    fn states_and_symbols_in_use(&self) -> (Vec<bool>, Vec<bool>) {
        let mut is_entered = vec![false; self.states.len()];
        let mut is_pushed = vec![false; self.symbols.len()];
        is_entered[0] = true;
        is_pushed[0] = true;
        let mut unused: Vec<&PdaMove> = self.moves.iter().collect();
        loop {
            let count = unused.len();
            unused.retain(|one_move| {
                let is_possible = is_entered[one_move.from] && is_pushed[one_move.top];
                is_entered[one_move.to] |= is_possible;
                for &symbol in &one_move.pushed {
                    is_pushed[symbol] |= is_possible;
                }
                !is_possible
            });
            if unused.len() == count {
                return (is_entered, is_pushed);
            }
        }
    }
}
