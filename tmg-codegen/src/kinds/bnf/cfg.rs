//! A context-free grammar in plain BNF: each alternative is a row of letters and calls.

use crate::base::graph::{self, Graph};
use crate::base::symbols::{Alphabet, SymbolSet};

/// The most symbols in the alternatives of a grammar that is built from something else.
pub const MAX_SYMBOLS: usize = 200_000;

#[derive(Clone)]
pub struct Cfg {
    pub alphabet: Alphabet,
    /// The names of the rules of the source.
    pub names: Vec<String>,
    pub nonterminals: Vec<Nonterminal>,
    /// The nonterminal of each entry.
    pub starts: Vec<usize>,
}

/// A rule of the source, or a group or a loop inside one.
#[derive(Clone)]
pub struct Nonterminal {
    /// The rule of the source that it is, or is a part of.
    pub rule: usize,
    /// Whether a match of it is a node of the tree.
    pub is_node: bool,
    pub alternatives: Vec<Vec<CfgSymbol>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum CfgSymbol {
    Letter(Letter),
    /// The nonterminal with this index.
    Call(usize),
}

/// Matches one symbol of the input. The literal `"if"` is two letters.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Letter {
    pub set: SymbolSet,
    /// What errors call it. The first letter of a literal goes by the name of the whole.
    pub name: String,
    /// How many letters of its literal come before it.
    pub place: usize,
}

impl CfgSymbol {
    pub fn callee(&self) -> Option<usize> {
        if let Self::Call(callee) = *self { Some(callee) } else { None }
    }
}

impl Nonterminal {
    /// The symbols of all its alternatives.
    pub fn symbols(&self) -> Vec<&CfgSymbol> {
        let mut symbols = Vec::new();
        for alternative in &self.alternatives {
            symbols.extend(alternative);
        }
        symbols
    }
}

impl Cfg {
    /// Adds a nonterminal that is no node, and gives its index.
    pub fn add(&mut self, rule: usize, alternatives: Vec<Vec<CfgSymbol>>) -> usize {
        self.nonterminals.push(Nonterminal { rule, is_node: false, alternatives });
        self.nonterminals.len() - 1
    }

    pub fn call_graph(&self) -> Graph {
        let mut calls = vec![Vec::new(); self.nonterminals.len()];
        for (id, nonterminal) in self.nonterminals.iter().enumerate() {
            for symbol in nonterminal.symbols() {
                calls[id].extend(symbol.callee());
            }
        }
        calls
    }

    /// For each nonterminal that derives a string of allowed letters, the index of an alternative
    /// by which it does. Taking those alternatives every time gives a finite derivation. With no
    /// letter allowed, this finds the nonterminals that can match nothing.
    pub fn grounded(&self, is_allowed: fn(&Letter) -> bool) -> Vec<Option<usize>> {
        let mut found = vec![None; self.nonterminals.len()];
        graph::settle_callers(&self.call_graph(), &mut |id| {
            if found[id].is_some() {
                return false;
            }
            let is_grounded = |symbols: &Vec<_>| are_grounded(symbols, is_allowed, &found);
            found[id] = self.nonterminals[id].alternatives.iter().position(is_grounded);
            found[id].is_some()
        });
        found
    }

    /// The same grammar without the alternatives that match no input, and without the nonterminals
    /// that no start leads to.
    pub fn trimmed(mut self) -> Self {
        let can_match: fn(&Letter) -> bool = |letter| !letter.set.is_empty();
        let grounded = self.grounded(can_match);
        for nonterminal in &mut self.nonterminals {
            nonterminal.alternatives.retain(|symbols| are_grounded(symbols, can_match, &grounded));
        }
        let numbers = graph::keep_reached(&self.call_graph(), &self.starts, &mut self.nonterminals);
        for nonterminal in &mut self.nonterminals {
            for alternative in &mut nonterminal.alternatives {
                for symbol in alternative {
                    if let CfgSymbol::Call(callee) = symbol {
                        *callee = numbers[*callee];
                    }
                }
            }
        }
        for start in &mut self.starts {
            *start = numbers[*start];
        }
        self
    }
}

/// Whether each of the `symbols` is an allowed letter, or calls a `grounded` nonterminal.
fn are_grounded(
    symbols: &[CfgSymbol],
    is_allowed: fn(&Letter) -> bool,
    grounded: &[Option<usize>],
) -> bool {
    symbols.iter().all(|symbol| match symbol {
        CfgSymbol::Letter(letter) => is_allowed(letter),
        CfgSymbol::Call(callee) => grounded[*callee].is_some(),
    })
}
