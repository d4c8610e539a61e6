//! Earley's recognizer, which tells the sentences of any grammar and where other strings go wrong.

use std::collections::BTreeSet;

use super::bnf::{Bnf, Symbol};
use super::spelling;

/// A production, whose symbols before `dot` derive the tokens from `start` to the item's set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Item {
    pub nonterminal: usize,
    pub production: usize,
    pub dot: usize,
    pub start: usize,
}

impl Item {
    fn advanced(self) -> Self {
        Self { dot: self.dot + 1, ..self }
    }
}

pub struct Rejection {
    /// The length of the longest prefix that starts a sentence.
    pub position: usize,
    pub expected: Vec<String>,
}

pub struct Chart<'a> {
    pub(super) bnf: &'a Bnf,
    /// As much of the last input as starts a sentence.
    pub(super) tokens: Vec<char>,
    /// A set for each position in `tokens`, and one for their end.
    pub(super) sets: Vec<Vec<Item>>,
}

impl<'a> Chart<'a> {
    pub fn new(bnf: &'a Bnf) -> Self {
        let mut chart = Self { bnf, tokens: Vec::new(), sets: Vec::new() };
        chart.add_set(chart.predictions(0, 0).collect());
        chart
    }

    /// Reads an input. The work on what it shares with the last one is kept, which makes it cheap
    /// to go through all strings in order.
    pub fn read(&mut self, input: &[char]) -> Result<(), Rejection> {
        let shared = self.tokens.iter().zip(input).take_while(|(old, new)| old == new).count();
        self.tokens.truncate(shared);
        self.sets.truncate(shared + 1);
        for &token in &input[shared..] {
            let items = self.advance(&self.sets[self.tokens.len()], Symbol::Terminal(token));
            if items.is_empty() {
                return Err(self.rejection());
            }
            self.tokens.push(token);
            self.add_set(items);
        }
        if self.is_at_sentence() { Ok(()) } else { Err(self.rejection()) }
    }

    /// The items of `nonterminal` that are complete at `end`.
    pub(super) fn matches(&self, nonterminal: usize, end: usize) -> impl Iterator<Item = Item> {
        let items = self.sets[end].iter().copied();
        items.filter(move |item| item.nonterminal == nonterminal && self.next(*item).is_none())
    }

    pub(super) fn symbols(&self, item: Item) -> &'a [Symbol] {
        &self.bnf.nonterminals[item.nonterminal].productions[item.production]
    }

    fn next(&self, item: Item) -> Option<Symbol> {
        self.symbols(item).get(item.dot).copied()
    }

    fn is_at_sentence(&self) -> bool {
        self.matches(0, self.tokens.len()).any(|item| item.start == 0)
    }

    fn rejection(&self) -> Rejection {
        let position = self.tokens.len();
        let terminals = self.sets[position].iter().filter_map(|item| match self.next(*item)? {
            Symbol::Terminal(terminal) => Some(spelling(terminal)),
            Symbol::Nonterminal(_) => None,
        });
        let end = self.is_at_sentence().then(|| "end of input".to_owned());
        let expected: BTreeSet<String> = terminals.chain(end).collect();
        Rejection { position, expected: expected.into_iter().collect() }
    }

    fn predictions(&self, nonterminal: usize, start: usize) -> impl Iterator<Item = Item> + use<> {
        let productions = 0..self.bnf.nonterminals[nonterminal].productions.len();
        productions.map(move |production| Item { nonterminal, production, dot: 0, start })
    }

    fn advance(&self, items: &[Item], symbol: Symbol) -> Vec<Item> {
        let waiting = items.iter().filter(|item| self.next(**item) == Some(symbol));
        waiting.map(|item| item.advanced()).collect()
    }

    /// Adds the set that follows from these items.
    fn add_set(&mut self, items: Vec<Item>) {
        let here = self.sets.len();
        self.sets.push(items);
        let mut done = 0;
        while let Some(&item) = self.sets[here].get(done) {
            done += 1;
            let found = match self.next(item) {
                Some(Symbol::Terminal(_)) => continue,
                Some(Symbol::Nonterminal(inner)) => {
                    // An empty match may have been completed before this item came to wait for it.
                    let is_done = self.matches(inner, here).any(|item| item.start == here);
                    self.predictions(inner, here).chain(is_done.then(|| item.advanced())).collect()
                }
                None => self.advance(&self.sets[item.start], Symbol::Nonterminal(item.nonterminal)),
            };
            for item in found {
                if !self.sets[here].contains(&item) {
                    self.sets[here].push(item);
                }
            }
        }
    }
}
