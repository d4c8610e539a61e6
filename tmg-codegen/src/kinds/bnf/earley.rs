//! The tables of Earley's algorithm: the dots, and the classes of symbols that may come at each.

use std::collections::HashMap;

use tmg_tables::earley::{Dot, NONE, Next};

use super::{Cfg, Letter, Symbol};
use crate::base::collections::IntoVec;
use crate::base::diagnostic::Diagnostics;
use crate::base::graph::{self, Worklist};
use crate::base::symbols::{MAX_CLASSES, Partition};
use crate::syntax::ast::Block;

/// A bit for each class, and a last one for the end of the input.
type Bits = Vec<u64>;

pub struct Tables {
    pub partition: Partition,
    pub dots: Vec<Dot>,
    pub lookaheads: Vec<u64>,
    /// For each nonterminal, the first dot of each alternative, and of up to two that can match nothing.
    pub alternatives: Vec<(Vec<u32>, [u32; 2])>,
    pub letters: Vec<Letter>,
    /// The dot of each start.
    pub starts: Vec<usize>,
}

fn partition(cfg: &Cfg) -> Partition {
    let symbols = cfg.nonterminals.iter().flat_map(|own| &own.alternatives).flatten();
    let sets = symbols.filter_map(|symbol| {
        if let Symbol::Letter(letter) = symbol { Some(&letter.set) } else { None }
    });
    Partition::new(&cfg.alphabet.all(), sets)
}

/// Tells whether the tables can be made.
pub fn check_size(cfg: &Cfg, block: &Block, diagnostics: &mut Diagnostics) -> bool {
    let fits = partition(cfg).len() <= MAX_CLASSES;
    if !fits {
        let message = format!("this block tells more than {MAX_CLASSES} kinds of symbol apart");
        diagnostics
            .error(block.name.loc, message)
            .help("join symbols that it treats alike in classes");
    }
    fits
}

/// Tells whether that has added anything.
fn add(set: &mut [u64], more: &[u64]) -> bool {
    let is_new = set.iter().zip(more).any(|(own, more)| more & !own != 0);
    set.iter_mut().zip(more).for_each(|(own, more)| *own |= more);
    is_new
}

struct Sets<'s> {
    cfg: &'s Cfg,
    partition: &'s Partition,
    empty: Vec<Option<usize>>,
    firsts: Vec<Bits>,
    follows: Vec<Bits>,
}

impl Sets<'_> {
    fn bits(&self, classes: &[usize]) -> Bits {
        let mut bits = vec![0; (self.partition.len() + 1).div_ceil(64)];
        classes.iter().for_each(|class| bits[class / 64] |= 1 << (class % 64));
        bits
    }

    fn is_nullable(&self, symbol: &Symbol) -> bool {
        symbol.callee().is_some_and(|callee| self.empty[callee].is_some())
    }

    /// What may come at each dot of an alternative, if `follow` may come after it.
    fn along(&self, alternative: &[Symbol], follow: &Bits) -> Vec<Bits> {
        let mut sets = vec![follow.clone()];
        for symbol in alternative.iter().rev() {
            let mut own = match symbol {
                Symbol::Letter(letter) => self.bits(&self.partition.classes_of(&letter.set)),
                Symbol::Call(callee) => self.firsts[*callee].clone(),
            };
            if self.is_nullable(symbol) {
                add(&mut own, &sets[sets.len() - 1]);
            }
            sets.push(own);
        }
        sets.reverse();
        sets
    }

    fn solve(&mut self) {
        let (cfg, calls, none) = (self.cfg, self.cfg.call_graph(), self.bits(&[]));
        let (callers, order) = (graph::reversed(&calls), graph::postorder(&calls, 0..calls.len()));
        (self.firsts, self.follows) =
            (vec![none.clone(); calls.len()], vec![none.clone(); calls.len()]);
        let mut worklist = Worklist::new(calls.len(), order.iter().copied());
        while let Some(id) = worklist.pop() {
            for alternative in &cfg.nonterminals[id].alternatives {
                let first = self.along(alternative, &none).swap_remove(0);
                if add(&mut self.firsts[id], &first) {
                    worklist.extend(callers[id].iter().copied());
                }
            }
        }
        cfg.starts
            .iter()
            .for_each(|&start| self.follows[start] = self.bits(&[self.partition.len()]));
        worklist.extend(order.into_iter().rev());
        while let Some(id) = worklist.pop() {
            for alternative in &cfg.nonterminals[id].alternatives {
                for (symbol, after) in
                    alternative.iter().zip(&self.along(alternative, &self.follows[id])[1..])
                {
                    worklist.extend(
                        symbol.callee().filter(|&callee| add(&mut self.follows[callee], after)),
                    );
                }
            }
        }
    }
}

/// Writes the dots, with each lookahead set and each letter once.
#[derive(Default)]
struct Writer {
    dots: Vec<Dot>,
    lookaheads: Vec<u64>,
    offsets: HashMap<Bits, usize>,
    letters: Vec<Letter>,
    numbers: HashMap<Letter, usize>,
}

impl Writer {
    /// Gives its first dot.
    fn alternative(
        &mut self,
        sets: &Sets<'_>,
        id: usize,
        symbols: &[Symbol],
        follow: &Bits,
    ) -> u32 {
        let first = self.dots.len() as u32;
        let reads = |symbol: &Symbol| {
            symbol.callee().is_none_or(|callee| sets.firsts[callee].iter().any(|&bits| bits != 0))
        };
        let last_reader = symbols.iter().rposition(reads);
        for (place, lookahead) in sets.along(symbols, follow).into_iter().enumerate() {
            let next = match symbols.get(place) {
                None => Next::End(id as u32),
                Some(&Symbol::Call(callee)) if Some(place) == last_reader => {
                    Next::Tail(callee as u32)
                }
                Some(&Symbol::Call(callee)) => Next::Call(callee as u32),
                Some(Symbol::Letter(letter)) => {
                    Next::Letter(*self.numbers.entry(letter.clone()).or_insert_with(|| {
                        self.letters.push(letter.clone());
                        self.letters.len() - 1
                    }) as u32)
                }
            };
            let offset = *self.offsets.entry(lookahead).or_insert_with_key(|lookahead| {
                self.lookaheads.extend(lookahead);
                self.lookaheads.len() - lookahead.len()
            });
            self.dots.push(Dot(next, offset as u32));
        }
        first
    }
}

impl Tables {
    /// `cfg` is trimmed.
    pub fn new(cfg: &Cfg) -> Self {
        let (partition, empty) = (partition(cfg), cfg.grounded(|_| false));
        let mut sets =
            Sets { cfg, partition: &partition, empty, firsts: Vec::new(), follows: Vec::new() };
        sets.solve();
        let (mut writer, mut alternatives) = (Writer::default(), Vec::new());
        for (id, own) in cfg.nonterminals.iter().map(|own| &own.alternatives).enumerate() {
            let dots: Vec<u32> = own
                .iter()
                .map(|own| writer.alternative(&sets, id, own, &sets.follows[id]))
                .into_vec();
            let is_other = |&index: &usize| {
                Some(index) != sets.empty[id]
                    && own[index].iter().all(|symbol| sets.is_nullable(symbol))
            };
            let empty = [sets.empty[id], (0..own.len()).find(is_other)]
                .map(|index| index.map_or(NONE, |index| dots[index]));
            alternatives.push((dots, empty));
        }
        let end = sets.bits(&[partition.len()]);
        let start = |&start: &usize| {
            writer.alternative(&sets, start, &[Symbol::Call(start)], &end) as usize
        };
        let starts = cfg.starts.iter().map(start).into_vec();
        let Writer { dots, lookaheads, letters, .. } = writer;
        Self { partition, dots, lookaheads, alternatives, letters, starts }
    }
}
