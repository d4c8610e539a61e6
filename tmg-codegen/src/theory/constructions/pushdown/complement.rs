//! The complement of a deterministic automaton, which is deterministic too.
//!
//! Swapping the accepting states with the others is not enough, for three reasons:
//!
//! - The source may have no move, or an empty stack, before the input ends. The complement keeps a
//!   new symbol at the bottom of its stack, and has a state that reads whatever is left.
//! - The source may make spontaneous moves for ever. Its [`PdaTable`] has no such loops.
//! - After the last symbol, spontaneous moves may lead through accepting states and others, and the
//!   source accepts if *any* of them does. So the complement remembers whether it has passed one
//!   since the latest symbol, and accepts only when those moves have ended and it has not.
//!
//! Stack symbol 0 is the new bottom, and the symbol `s` of the source is `s + 1`.

use super::{KeyedMove, KeyedState, unfold};
use crate::base::symbols::SymbolSet;
use crate::kinds::pushdown::{Pda, PdaMove, PdaTable};
use crate::kinds::schema::TooLarge;

/// A state of the complement.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Simulation {
    /// The source's first stack symbol is still to be put above the new bottom.
    Begin,
    /// The source is in `state`, and has or has not accepted since it read the latest symbol.
    Running { state: usize, has_accepted: bool },
    /// The source's spontaneous moves have ended in this state, and it has not accepted.
    Refused(usize),
    /// The source has had no move for some symbol, so it accepts no input that starts so.
    Stuck,
}

impl Pda {
    /// The automaton of the strings that this one rejects. `table` is this one's table.
    pub fn complement(&self, table: &PdaTable) -> Result<Self, TooLarge> {
        let state_of = |&key: &Simulation| {
            let name = match key {
                Simulation::Begin => "begin".into(),
                Simulation::Running { state, has_accepted: false } => self.states[state].clone(),
                Simulation::Running { state, .. } => format!("{}_accepted", self.states[state]),
                Simulation::Refused(state) => format!("{}_refused", self.states[state]),
                Simulation::Stuck => "stuck".into(),
            };
            let accepts = matches!(key, Simulation::Refused(_) | Simulation::Stuck);
            let moves = (0..=self.symbols.len()).flat_map(|top| self.simulate(table, key, top));
            KeyedState { name, accepts, moves: moves.collect() }
        };
        let symbols = [vec!["Bottom".into()], self.symbols.clone()].concat();
        unfold(self.alphabet, symbols, false, Simulation::Begin, state_of)
    }

    /// The moves of the complement in the state `key`, with `top` on top.
    fn simulate(
        &self,
        table: &PdaTable,
        key: Simulation,
        top: usize,
    ) -> Vec<KeyedMove<Simulation>> {
        let copy = |source: &PdaMove, input: Option<SymbolSet>, has_accepted: bool| KeyedMove {
            input,
            top,
            to: Simulation::Running { state: source.to, has_accepted },
            pushed: source.pushed.iter().map(|symbol| symbol + 1).collect(),
        };
        let mut unread = self.alphabet.all();
        let (state, has_accepted) = match key {
            Simulation::Begin if top == 0 => {
                let to = Simulation::Running { state: 0, has_accepted: false };
                return vec![KeyedMove { input: None, top, to, pushed: vec![1, 0] }];
            }
            Simulation::Begin => return Vec::new(),
            Simulation::Stuck => return vec![KeyedMove::keeping(Some(unread), top, key)],
            Simulation::Running { state, has_accepted } => (state, has_accepted),
            Simulation::Refused(state) => (state, false),
        };
        let pair = table.pair(state, top.checked_sub(1));
        let has_accepted = has_accepted || pair.accepts;
        let is_running = matches!(key, Simulation::Running { .. });
        match pair.spontaneous {
            Some(index) if is_running => vec![copy(&table.moves[index], None, has_accepted)],
            // The source is refused only where it has no spontaneous move.
            Some(_) => Vec::new(),
            None if is_running && !has_accepted => {
                vec![KeyedMove::keeping(None, top, Simulation::Refused(state))]
            }
            None => {
                let mut moves = Vec::new();
                for (set, source) in table.reads(pair) {
                    unread = unread.without(&set);
                    moves.push(copy(source, Some(set), false));
                }
                moves.push(KeyedMove::keeping(Some(unread), top, Simulation::Stuck));
                moves
            }
        }
    }
}
