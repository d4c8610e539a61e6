//! Context-free grammars. One that is LL(1) becomes rules with ordered choice, and any other becomes
//! tables for Earley's algorithm.

mod block;
mod earley;
mod emit;
#[cfg(feature = "tools")]
mod labels;
mod model;
mod predictive;
mod syntax;
#[cfg(feature = "tools")]
mod tools;

pub use earley::check_size;
pub use model::{Bnf, KIND};
pub use syntax::{DETERMINISTIC, is_deterministic};

use crate::base::collections::IntoVec;
use crate::base::diagnostic::{Diagnostics, Loc};
use crate::base::graph::{self, Graph, Worklist};
use crate::base::symbols::{Alphabet, SymbolSet};

/// The most symbols in the alternatives of a grammar that is built from something else.
pub const MAX_SYMBOLS: usize = 200_000;

/// A grammar in plain BNF.
#[derive(Clone)]
pub struct Cfg {
    pub alphabet: Alphabet,
    /// The rules of the source.
    pub names: Vec<String>,
    pub nonterminals: Vec<Nonterminal>,
    /// The nonterminal of each `pub` rule.
    pub starts: Vec<usize>,
}

#[derive(Clone)]
pub struct Nonterminal {
    /// The rule of the source that it is, or is a part of.
    pub rule: usize,
    pub is_node: bool,
    pub alternatives: Vec<Vec<Symbol>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Symbol {
    Letter(Letter),
    Call(usize),
}

/// One symbol of the input.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Letter {
    pub set: SymbolSet,
    /// What errors call it. The first letter of a literal goes by the whole.
    pub name: String,
    /// How many letters of its literal come before it.
    pub place: usize,
}

/// Why a block is not deterministic.
pub struct Conflict {
    pub message: String,
    pub loc: Loc,
    pub notes: Vec<(Loc, String)>,
}

impl Conflict {
    /// For a block with `#[deterministic]`.
    pub fn report(&self, help: &str, diagnostics: &mut Diagnostics) {
        let diagnostic = diagnostics.error(self.loc, &self.message);
        diagnostic.notes.clone_from(&self.notes);
        diagnostic.help(format!("{help}, or remove `#[deterministic]`"));
    }
}

impl Symbol {
    pub fn callee(&self) -> Option<usize> {
        if let Self::Call(callee) = *self { Some(callee) } else { None }
    }
}

impl Cfg {
    /// A nonterminal that is no node.
    pub fn add(&mut self, rule: usize, alternatives: Vec<Vec<Symbol>>) -> usize {
        self.nonterminals.push(Nonterminal { rule, is_node: false, alternatives });
        self.nonterminals.len() - 1
    }

    pub fn call_graph(&self) -> Graph {
        let callees = |own: &Nonterminal| {
            own.alternatives.iter().flatten().filter_map(Symbol::callee).into_vec()
        };
        self.nonterminals.iter().map(callees).into_vec()
    }

    /// For each nonterminal, an alternative whose letters all `count`, and whose calls have one too. Taking
    /// those every time ends.
    pub fn grounded(&self, counts: impl Fn(&Letter) -> bool) -> Vec<Option<usize>> {
        let calls = self.call_graph();
        let (callers, mut found) = (graph::reversed(&calls), vec![None; calls.len()]);
        let mut worklist = Worklist::new(calls.len(), graph::postorder(&calls, 0..calls.len()));
        while let Some(id) = worklist.pop() {
            let holds = |symbol: &Symbol| match symbol {
                Symbol::Letter(letter) => counts(letter),
                Symbol::Call(callee) => found[*callee].is_some(),
            };
            let alternative =
                self.nonterminals[id].alternatives.iter().position(|own| own.iter().all(holds));
            if found[id].is_none() && alternative.is_some() {
                found[id] = alternative;
                worklist.extend(callers[id].iter().copied());
            }
        }
        found
    }

    /// Without the alternatives that can never end, and the nonterminals that no start leads to.
    pub fn trimmed(mut self) -> Self {
        let ends = self.grounded(|letter| !letter.set.is_empty());
        let can_end = |symbol: &Symbol| match symbol {
            Symbol::Letter(letter) => !letter.set.is_empty(),
            Symbol::Call(callee) => ends[*callee].is_some(),
        };
        for nonterminal in &mut self.nonterminals {
            nonterminal.alternatives.retain(|alternative| alternative.iter().all(can_end));
        }
        let mut live = graph::postorder(&self.call_graph(), self.starts.iter().copied());
        live.sort_unstable();
        let renumber = |id: &mut usize| *id = live.partition_point(|other| other < id);
        self.nonterminals = live.iter().map(|&id| self.nonterminals[id].clone()).into_vec();
        for symbol in self.nonterminals.iter_mut().flat_map(|own| &mut own.alternatives).flatten() {
            if let Symbol::Call(callee) = symbol {
                renumber(callee);
            }
        }
        self.starts.iter_mut().for_each(renumber);
        self
    }
}
