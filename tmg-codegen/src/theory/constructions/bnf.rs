//! Context-free grammars: their union, and their text.

use crate::base::graph;
use crate::kinds::bnf::{Cfg, Nonterminal, Symbol};
use crate::syntax::printing::{context_free_rule, header};

impl Cfg {
    /// With only the start of this index.
    pub fn of_start(&self, index: usize) -> Self {
        Self { starts: vec![self.starts[index]], ..self.clone() }.trimmed()
    }

    /// Its start has the name of this one's.
    pub fn union(&self, other: &Self) -> Self {
        let (mut whole, nonterminals, rules) =
            (self.clone(), self.nonterminals.len(), self.names.len());
        let moved = |symbol: &Symbol| {
            symbol
                .callee()
                .map_or_else(|| symbol.clone(), |callee| Symbol::Call(callee + nonterminals))
        };
        whole.names.extend_from_slice(&other.names);
        whole.nonterminals.extend(
            other.nonterminals.iter().map(|own| Nonterminal {
                rule: own.rule + rules,
                is_node: own.is_node,
                alternatives: own
                    .alternatives
                    .iter()
                    .map(|symbols| symbols.iter().map(moved).collect())
                    .collect(),
            }),
        );
        let alternatives =
            [self.starts[0], other.starts[0] + nonterminals].map(|start| vec![Symbol::Call(start)]);
        whole.starts = vec![whole.add(self.nonterminals[self.starts[0]].rule, alternatives.into())];
        whole.trimmed()
    }

    pub fn print(&self, name: &str) -> String {
        let (labels, mut calls, mut text) =
            (self.labels(), self.call_graph(), header("bnf", name, self.alphabet));
        let spell = |symbols: &Vec<Symbol>| {
            if symbols.is_empty() { "()".into() } else { self.spell(symbols, &labels).join(" ") }
        };
        // Callers come before what they call.
        calls.iter_mut().for_each(|callees| callees.reverse());
        for id in graph::postorder(&calls, [self.starts[0]]).into_iter().rev() {
            let head = format!("{}{}", if id == self.starts[0] { "pub " } else { "" }, labels[id]);
            text += &context_free_rule(
                &head,
                &Vec::from_iter(self.nonterminals[id].alternatives.iter().map(spell)),
            );
        }
        text + "}\n"
    }
}
