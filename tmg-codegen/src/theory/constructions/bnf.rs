//! Context-free grammars: the union of two, and the text of one as a `bnf` block.

use super::callers_first;
use crate::kinds::bnf::{Cfg, CfgSymbol};
use crate::syntax::printing::{context_free_rule, header};

impl Cfg {
    /// The grammar of one `pub` rule, given by its index among the entries of the block.
    pub fn of_entry(&self, entry: usize) -> Self {
        Self { starts: vec![self.starts[entry]], ..self.clone() }.trimmed()
    }

    /// Puts the two grammars side by side, under a new start `S = S₁ | S₂`, which is named after
    /// S₁. They share no nonterminal, so a derivation stays within the one that it picks.
    pub fn union(&self, other: &Self) -> Self {
        let offset = self.nonterminals.len();
        let mut whole = self.clone();
        whole.names.extend_from_slice(&other.names);
        for mut nonterminal in other.nonterminals.iter().cloned() {
            nonterminal.rule += self.names.len();
            for symbol in nonterminal.alternatives.iter_mut().flatten() {
                if let CfgSymbol::Call(callee) = symbol {
                    *callee += offset;
                }
            }
            whole.nonterminals.push(nonterminal);
        }
        let starts = [self.starts[0], other.starts[0] + offset];
        let alternatives = starts.map(|start| vec![CfgSymbol::Call(start)]);
        whole.starts = vec![whole.add(self.nonterminals[starts[0]].rule, alternatives.into())];
        whole.trimmed()
    }

    /// Writes the grammar as a `bnf` block called `name`.
    pub fn print(&self, name: &str) -> String {
        let labels = self.labels();
        let spell = |symbols: &Vec<CfgSymbol>| {
            if symbols.is_empty() { "()".into() } else { self.spell(symbols, &labels).join(" ") }
        };
        let mut text = header("bnf", name, self.alphabet);
        for id in callers_first(self.call_graph(), self.starts[0]) {
            let visibility = if id == self.starts[0] { "pub " } else { "" };
            let alternatives = Vec::from_iter(self.nonterminals[id].alternatives.iter().map(spell));
            text += &context_free_rule(&format!("{visibility}{}", labels[id]), &alternatives);
        }
        text + "}\n"
    }
}
