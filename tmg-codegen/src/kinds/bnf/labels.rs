//! Names for the nonterminals of a grammar, and its symbols as text.

use super::{Cfg, CfgSymbol};
use crate::syntax::printing::{distinct, push_terminal};

impl Cfg {
    /// A distinct name for each nonterminal. One that is no node starts with `_`, so that it stays
    /// hidden when the grammar is read back. Starts are exempt, and get the first choice of names.
    pub fn labels(&self) -> Vec<String> {
        let mut order: Vec<usize> = (0..self.nonterminals.len()).collect();
        order.sort_by_key(|id| !self.starts.contains(id));
        let label = |id: &usize| {
            let nonterminal = &self.nonterminals[*id];
            let name = &self.names[nonterminal.rule];
            let is_bare = nonterminal.is_node || name.starts_with('_') || self.starts.contains(id);
            if is_bare { name.clone() } else { format!("_{name}") }
        };
        let mut labels: Vec<(usize, String)> =
            order.iter().copied().zip(distinct(order.iter().map(label))).collect();
        labels.sort_unstable();
        labels.into_iter().map(|(_, label)| label).collect()
    }

    /// The `symbols` in the notation, with the letters of each literal joined into one word again.
    pub fn spell(&self, symbols: &[CfgSymbol], labels: &[String]) -> Vec<String> {
        let mut words: Vec<String> = Vec::new();
        for symbol in symbols {
            match symbol {
                CfgSymbol::Call(callee) => words.push(labels[*callee].clone()),
                CfgSymbol::Letter(letter) if letter.place == 0 => {
                    words.push(self.alphabet.spell(&letter.set))
                }
                CfgSymbol::Letter(letter) => {
                    push_terminal(&mut words, self.alphabet.spell(&letter.set))
                }
            }
        }
        words
    }
}
