//! Reads a derivation off the chart of a sentence.
//!
//! Every item in a chart has a derivation. So a sentence has a second one exactly when the walk
//! down from its root comes to a fork.

use std::ops::Range;

use super::bnf::Symbol;
use super::chart::{Chart, Item};
use super::is_token_rule;
use crate::model::{Node, normal};

/// The number and the span of each action that ran.
pub type Log = Vec<(usize, Range<usize>)>;

#[derive(Default)]
pub struct Derivation {
    pub nodes: Vec<Node>,
    pub actions: Log,
}

impl Chart<'_> {
    /// The derivation of the sentence just read, unless it has several.
    pub fn only_derivation(&self) -> Option<Derivation> {
        self.derivation(false)
    }

    /// The derivation that takes the first alternative written, from the top down. The grammar must
    /// be plain, or the walk may not end.
    pub fn first_derivation(&self) -> Derivation {
        self.derivation(true).expect("without a conflict, an alternative fits in only one way")
    }

    fn derivation(&self, takes_first: bool) -> Option<Derivation> {
        let mut walk = Walk { chart: self, takes_first, found: Derivation::default() };
        walk.nonterminal(0, 0..self.tokens.len())?;
        Some(walk.found)
    }

    /// What each symbol of a complete item covers, unless that can be settled in several ways.
    fn split(&self, item: Item, mut end: usize) -> Option<Vec<Range<usize>>> {
        let mut spans = Vec::new();
        for (dot, symbol) in self.symbols(item).iter().enumerate().rev() {
            let start = match *symbol {
                Symbol::Terminal(_) => end - 1,
                Symbol::Nonterminal(inner) => {
                    let starts = self.matches(inner, end).map(|inner| inner.start);
                    only(starts.filter(|&start| self.sets[start].contains(&Item { dot, ..item })))?
                }
            };
            spans.push(start..end);
            end = start;
        }
        spans.reverse();
        Some(spans)
    }
}

struct Walk<'a> {
    chart: &'a Chart<'a>,
    takes_first: bool,
    found: Derivation,
}

impl Walk<'_> {
    /// Adds the nodes and the actions of a match, or gives up at a fork.
    fn nonterminal(&mut self, index: usize, span: Range<usize>) -> Option<()> {
        let chart = self.chart;
        let items = chart.matches(index, span.end).filter(|item| item.start == span.start);
        let item =
            if self.takes_first { items.min_by_key(|item| item.production) } else { only(items) }?;

        let first = self.found.nodes.len();
        for (symbol, span) in chart.symbols(item).iter().zip(chart.split(item, span.end)?) {
            match *symbol {
                Symbol::Nonterminal(inner) => self.nonterminal(inner, span)?,
                Symbol::Terminal(letter) if is_token_rule(letter) => {
                    self.found.nodes.push(Node::new(letter, span, 0));
                }
                Symbol::Terminal(_) => {}
            }
        }

        let (nonterminal, nodes) = (&chart.bnf.nonterminals[index], &mut self.found.nodes);
        if let Some(name) = &nonterminal.node {
            nodes.insert(first, Node::new(name, span.clone(), nodes.len() - first));
        }
        self.found.actions.extend(nonterminal.action.map(|id| (id, normal(span))));
        Some(())
    }
}

/// The value that all of these have, if they agree.
fn only<T: PartialEq>(mut values: impl Iterator<Item = T>) -> Option<T> {
    values.next().filter(|first| values.all(|other| other == *first))
}
