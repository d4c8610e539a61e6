//! From a context-free grammar to an automaton of one state, as in Sbattella's notes.
//!
//! The automaton guesses a leftmost derivation. Its stack holds what the rest of the input must
//! derive from, so it accepts when the stack is empty. A nonterminal on top is replaced by one of
//! its alternatives, and a letter on top is read. A letter that starts an alternative is read at
//! once. So `S = "a" S "b" | ()` gives:
//!
//! ```text
//! q, "a", S   -> q, [S T_b];
//! q, (),  S   -> q, [];
//! q, "b", T_b -> q, [];
//! ```

use super::{KeyedMove, KeyedState, unfold};
use crate::base::collections::Set;
use crate::base::symbols::SymbolSet;
use crate::kinds::bnf::{Cfg, CfgSymbol};
use crate::kinds::pushdown::Pda;
use crate::kinds::schema::TooLarge;

impl Cfg {
    pub fn to_automaton(&self) -> Result<Pda, TooLarge> {
        // The stack symbols are the nonterminals, and then the letters that get pushed. The start
        // must be symbol 0, so it swaps places with nonterminal 0.
        let start = self.starts[0];
        let swapped = |id: usize| match id {
            0 => start,
            _ if id == start => 0,
            _ => id,
        };
        let mut names = self.labels();
        names.swap(0, start);
        let mut letters: Set<&SymbolSet> = Set::new();
        let mut moves = Vec::new();
        for top in 0..names.len() {
            for symbols in &self.nonterminals[swapped(top)].alternatives {
                let (input, rest) = match symbols.split_first() {
                    Some((CfgSymbol::Letter(letter), rest)) => (Some(letter.set.clone()), rest),
                    _ => (None, &symbols[..]),
                };
                let pushed = rest.iter().map(|symbol| match symbol {
                    CfgSymbol::Call(callee) => swapped(*callee),
                    CfgSymbol::Letter(letter) => names.len() + letters.number(&letter.set),
                });
                moves.push(KeyedMove { input, top, to: (), pushed: pushed.collect() });
            }
        }
        for &set in letters.items() {
            let top = names.len();
            moves.push(KeyedMove { input: Some(set.clone()), top, to: (), pushed: Vec::new() });
            let plain = set.only().and_then(char::from_u32).filter(char::is_ascii_alphanumeric);
            names.push(plain.map_or("T".into(), |plain| format!("T_{plain}")));
        }
        let only_state =
            |_: &()| KeyedState { name: "q".into(), accepts: true, moves: moves.clone() };
        unfold(self.alphabet, names, true, (), only_state)
    }
}
