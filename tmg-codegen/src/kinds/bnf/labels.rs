//! Names for the nonterminals of a grammar, and its symbols as text.

use super::{Cfg, Symbol};
use crate::syntax::printing::{distinct, push_terminal};

impl Cfg {
    /// A distinct name for each nonterminal. Of those that are no node, only the start may lack a `_`.
    pub fn labels(&self) -> Vec<String> {
        let mut order: Vec<usize> = (0..self.nonterminals.len()).collect();
        order.sort_by_key(|id| !self.starts.contains(id));
        let label = |id: &usize| {
            let (own, name) = (&self.nonterminals[*id], &self.names[self.nonterminals[*id].rule]);
            let is_bare = own.is_node || name.starts_with('_') || self.starts.contains(id);
            if is_bare { name.clone() } else { format!("_{name}") }
        };
        let mut labels: Vec<(usize, String)> =
            order.iter().copied().zip(distinct(order.iter().map(label))).collect();
        labels.sort_unstable();
        labels.into_iter().map(|(_, label)| label).collect()
    }

    /// Each of the `symbols` in the notation.
    pub fn spell(&self, symbols: &[Symbol], labels: &[String]) -> Vec<String> {
        let mut words: Vec<String> = Vec::new();
        for symbol in symbols {
            match symbol {
                Symbol::Call(callee) => words.push(labels[*callee].clone()),
                Symbol::Letter(letter) if letter.place == 0 => {
                    words.push(self.alphabet.spell(&letter.set))
                }
                Symbol::Letter(letter) => {
                    push_terminal(&mut words, self.alphabet.spell(&letter.set))
                }
            }
        }
        words
    }
}
