//! The tables of Earley's algorithm.
//!
//! A *dot* is a place in an alternative: `s = "a" t` has three, written `· "a" t`, `"a" · t` and
//! `"a" t ·`. Each dot has a *lookahead*: the classes of symbols that the input can have there, by
//! the FIRST and FOLLOW sets. The runtime drops an *item*, a partial match that has come to some
//! dot, at once if the next symbol is not among them.

use tmg_tables::earley::{Dot, NONE, Next};

use super::{Cfg, CfgSymbol, Letter};
use crate::base::collections::{Bits, Set};
use crate::base::diagnostic::Diagnostics;
use crate::base::graph;
use crate::base::symbols::{MAX_CLASSES, Partition};
use crate::syntax::ast::Block;

pub struct EarleyTables {
    /// The classes of symbols that the letters tell apart.
    pub partition: Partition,
    pub dots: Vec<Dot>,
    /// The distinct lookaheads. The class after the last of the partition is the end of the input.
    lookaheads: Set<Bits>,
    /// One for each nonterminal.
    pub first_dots: Vec<FirstDots>,
    pub letters: Set<Letter>,
    /// For each entry, the dot before a call of its start.
    pub starts: Vec<usize>,
}

/// Where the alternatives of a nonterminal start.
pub struct FirstDots {
    pub all: Vec<u32>,
    /// The first dots of up to two alternatives that can match nothing, padded with [`NONE`]. The
    /// first leads to a finite derivation, and a second shows an ambiguity.
    pub empty: [u32; 2],
}

fn partition(cfg: &Cfg) -> Partition {
    let mut sets = Vec::new();
    for nonterminal in &cfg.nonterminals {
        for symbol in nonterminal.symbols() {
            if let CfgSymbol::Letter(letter) = symbol {
                sets.push(&letter.set);
            }
        }
    }
    Partition::new(&cfg.alphabet.all(), sets)
}

/// Tells whether the tables of `cfg` can be made, and reports an error if not.
pub fn check_size(cfg: &Cfg, block: &Block, diagnostics: &mut Diagnostics) -> bool {
    let fits = partition(cfg).len() <= MAX_CLASSES;
    if !fits {
        let message = format!("this block tells more than {MAX_CLASSES} kinds of symbol apart");
        let help = "join symbols that it treats alike in classes";
        diagnostics.error(block.name.loc, message).help(help);
    }
    fits
}

impl EarleyTables {
    /// `cfg` must be trimmed.
    pub fn new(cfg: &Cfg) -> Self {
        let partition = partition(cfg);
        let sets = ClassSets::new(cfg, &partition);
        let mut tables = Self {
            partition: partition.clone(),
            dots: Vec::new(),
            lookaheads: Set::new(),
            first_dots: Vec::new(),
            letters: Set::new(),
            starts: Vec::new(),
        };
        for (id, nonterminal) in cfg.nonterminals.iter().enumerate() {
            let mut dots = FirstDots { all: Vec::new(), empty: [NONE; 2] };
            for (index, symbols) in nonterminal.alternatives.iter().enumerate() {
                let dot = tables.add_alternative(&sets, id, symbols, &sets.follows[id]);
                dots.all.push(dot);
                if sets.empty[id] == Some(index) {
                    dots.empty[0] = dot;
                } else if dots.empty[1] == NONE && symbols.iter().all(|part| sets.is_nullable(part))
                {
                    dots.empty[1] = dot;
                }
            }
            tables.first_dots.push(dots);
        }
        let end = Bits::of(&[partition.len()]);
        for &start in &cfg.starts {
            let dot = tables.add_alternative(&sets, start, &[CfgSymbol::Call(start)], &end);
            tables.starts.push(dot as usize);
        }
        tables
    }

    /// Adds the dots of an alternative of the nonterminal `id`, and gives the first.
    fn add_alternative(
        &mut self,
        sets: &ClassSets<'_>,
        id: usize,
        symbols: &[CfgSymbol],
        follow: &Bits,
    ) -> u32 {
        let first = self.dots.len() as u32;
        let can_read =
            |symbol: &CfgSymbol| symbol.callee().is_none_or(|id| !sets.firsts[id].is_empty());
        let last_reader = symbols.iter().rposition(can_read);
        for (place, lookahead) in sets.along(symbols, follow).into_iter().enumerate() {
            let next = match symbols.get(place) {
                None => Next::End(id as u32),
                Some(&CfgSymbol::Call(callee)) if Some(place) == last_reader => {
                    Next::Tail(callee as u32)
                }
                Some(&CfgSymbol::Call(callee)) => Next::Call(callee as u32),
                Some(CfgSymbol::Letter(letter)) => {
                    Next::Letter(self.letters.number(letter.clone()) as u32)
                }
            };
            let offset = self.lookaheads.number(lookahead) * self.words_per_set();
            self.dots.push(Dot(next, offset as u32));
        }
        first
    }

    fn words_per_set(&self) -> usize {
        (self.partition.len() + 1).div_ceil(64)
    }

    /// The bits of all the lookaheads, one set after another. Each dot holds an index into this.
    pub fn lookahead_words(&self) -> Vec<u64> {
        let mut words = Vec::new();
        for set in self.lookaheads.items() {
            for index in 0..self.words_per_set() {
                words.push(set.word(index));
            }
        }
        words
    }
}

/// The FIRST and FOLLOW sets of the nonterminals, as sets of classes.
struct ClassSets<'s> {
    partition: &'s Partition,
    /// For each nonterminal that can match nothing, an alternative by which it does.
    empty: Vec<Option<usize>>,
    firsts: Vec<Bits>,
    follows: Vec<Bits>,
}

impl<'s> ClassSets<'s> {
    fn new(cfg: &Cfg, partition: &'s Partition) -> Self {
        let calls = cfg.call_graph();
        let firsts = vec![Bits::default(); calls.len()];
        let follows = firsts.clone();
        let mut sets = Self { partition, empty: cfg.grounded(|_| false), firsts, follows };
        graph::settle_callers(&calls, &mut |id| {
            let mut has_grown = false;
            for symbols in &cfg.nonterminals[id].alternatives {
                let along = sets.along(symbols, &Bits::default());
                has_grown |= sets.firsts[id].insert_all(&along[0]);
            }
            has_grown
        });
        for &start in &cfg.starts {
            sets.follows[start].insert(partition.len());
        }
        // FOLLOW sets flow from callers to callees, so callers go first.
        let mut order = graph::postorder(&calls, 0..calls.len());
        order.reverse();
        let mut worklist = graph::Worklist::new(calls.len(), order);
        while let Some(id) = worklist.pop() {
            for symbols in &cfg.nonterminals[id].alternatives {
                let along = sets.along(symbols, &sets.follows[id]);
                for (place, symbol) in symbols.iter().enumerate() {
                    if let CfgSymbol::Call(callee) = *symbol
                        && sets.follows[callee].insert_all(&along[place + 1])
                    {
                        worklist.extend([callee]);
                    }
                }
            }
        }
        sets
    }

    fn is_nullable(&self, symbol: &CfgSymbol) -> bool {
        symbol.callee().is_some_and(|callee| self.empty[callee].is_some())
    }

    /// What may come at each dot of an alternative, if `follow` may come after it.
    fn along(&self, alternative: &[CfgSymbol], follow: &Bits) -> Vec<Bits> {
        let mut sets = vec![follow.clone()];
        for symbol in alternative.iter().rev() {
            let mut set = match symbol {
                CfgSymbol::Letter(letter) => Bits::of(&self.partition.classes_of(&letter.set)),
                CfgSymbol::Call(callee) => self.firsts[*callee].clone(),
            };
            if self.is_nullable(symbol) {
                set.insert_all(&sets[sets.len() - 1]);
            }
            sets.push(set);
        }
        sets.reverse();
        sets
    }
}
