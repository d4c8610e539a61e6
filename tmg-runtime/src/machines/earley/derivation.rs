//! Finds a derivation by following the links of the items, backwards from the accepting one.
//!
//! The first links never form a cycle, so the walk ends. A *fork* is a step of this walk that could
//! have gone another way: an item with a second link, or a nonterminal with a second way to match
//! nothing. The input is ambiguous exactly if the walk meets a fork.

use alloc::vec::Vec;
use core::ops::Range;

use super::chart::{Chart, EarleyFault, Link};
use super::{NONE, Next};
use crate::base::memory::try_push;
use crate::tree::{Nodes, Records};

/// A part of the derivation that is still to be walked.
enum Pending {
    /// The alternative that this complete item stands for, which ends at this position.
    Item(u32, usize),
    /// A nonterminal that matches nothing at this position.
    Empty(u32, usize),
    /// The start of a match of a nonterminal.
    Open,
    /// The end of the innermost match that has started, with its nonterminal and its span.
    Close(u32, Range<usize>),
}

pub(super) struct Derivation {
    pub(super) records: Records,
    /// The rule and the span of the first fork, if there is one.
    pub(super) fork: Option<(u32, Range<usize>)>,
}

struct Walk<'w> {
    chart: &'w Chart<'w, true>,
    input: &'w [u8],
    /// Whether to go the other way at the first fork.
    takes_fork: bool,
    fork: Option<(u32, Range<usize>)>,
    /// A stack, so the parts of an alternative are pushed from right to left.
    tasks: Vec<Pending>,
}

impl Chart<'_, true> {
    /// The derivation of the `accepted` item. With `takes_fork`, it goes the other way at the first
    /// fork.
    #[inline]
    pub(super) fn derive(
        &self,
        accepted: u32,
        input: &[u8],
        takes_fork: bool,
    ) -> Result<Derivation, EarleyFault> {
        let tasks = Vec::from([Pending::Item(accepted, input.len())]);
        let mut walk = Walk { chart: self, input, takes_fork, fork: None, tasks };
        let mut nodes = Nodes::new(input.len())?;
        // For each match that has started, the index of its first descendant.
        let mut firsts = Vec::new();
        let mut steps = 0;
        while let Some(task) = walk.tasks.pop() {
            steps += 1;
            if steps > self.grammar.step_limit(input.len()) {
                return Err(EarleyFault::TooMuchWork(0));
            }
            match task {
                Pending::Item(item, end) => walk.item(item, end)?,
                Pending::Empty(nonterminal, at) => walk.empty(nonterminal, at)?,
                Pending::Open => try_push(&mut firsts, nodes.first())?,
                Pending::Close(nonterminal, span) => {
                    let first = firsts.pop().unwrap_or(0);
                    let nonterminal = &self.grammar.nonterminals[nonterminal as usize];
                    // The root is a node even if its rule is hidden.
                    if nonterminal.is_node || firsts.is_empty() {
                        nodes.close(nonterminal.rule, first, span)?;
                    }
                }
            }
        }
        Ok(Derivation { records: nodes.into_preorder()?, fork: walk.fork })
    }
}

impl Walk<'_> {
    #[inline]
    fn add(&mut self, task: Pending) -> Result<(), EarleyFault> {
        Ok(try_push(&mut self.tasks, task)?)
    }

    #[inline]
    fn next(&self, dot: u32) -> Next {
        self.chart.grammar.dots[dot as usize].0
    }

    /// The dots from `dot` to the end of its alternative, and the nonterminal that the alternative
    /// belongs to.
    #[inline]
    fn rest(&self, dot: u32) -> (Range<u32>, u32) {
        let mut end = dot;
        loop {
            match self.next(end) {
                Next::End(nonterminal) => return (dot..end, nonterminal),
                _ => end += 1,
            }
        }
    }

    /// Pushes an empty match at `at` for each nonterminal after one of the `dots`.
    #[inline]
    fn add_empties(&mut self, dots: Range<u32>, at: usize) -> Result<(), EarleyFault> {
        dots.rev().try_for_each(|dot| match self.next(dot) {
            Next::Call(callee) | Next::Tail(callee) => self.add(Pending::Empty(callee, at)),
            _ => Ok(()),
        })
    }

    /// Notes a fork, and tells whether to take the other way there.
    #[inline]
    fn forks(&mut self, nonterminal: u32, span: Range<usize>) -> bool {
        let is_first = self.fork.is_none();
        self.fork.get_or_insert((self.chart.grammar.nonterminals[nonterminal as usize].rule, span));
        is_first && self.takes_fork
    }

    #[inline]
    fn empty(&mut self, nonterminal: u32, at: usize) -> Result<(), EarleyFault> {
        let [first, second] = self.chart.grammar.nonterminals[nonterminal as usize].empty;
        let dot = if second != NONE && self.forks(nonterminal, at..at) { second } else { first };
        self.add(Pending::Close(nonterminal, at..at))?;
        self.add_empties(self.rest(dot).0, at)?;
        self.add(Pending::Open)
    }

    /// Pushes all that lies before the dot of the item `number`, whose match ends at `end`.
    #[inline]
    fn item(&mut self, mut number: u32, mut end: usize) -> Result<(), EarleyFault> {
        let chart = self.chart;
        loop {
            let item = chart.items[number as usize];
            let mut link = chart.links[number as usize];
            if let Ok(index) = chart.second_links.binary_search_by_key(&number, |&(item, _)| item)
                && self.forks(
                    self.rest(item.dot).1,
                    chart.calls[item.call as usize].start as usize..end,
                )
            {
                link = chart.second_links[index].1;
            }
            (number, end) = match link {
                Link { from: NONE, .. } => return Ok(()),
                Link { from, child: NONE }
                    if matches!(self.next(item.dot - 1), Next::Letter(_)) =>
                {
                    (from, chart.grammar.classes.before(self.input, end, 1))
                }
                Link { from, child: NONE } => {
                    self.add_empties(item.dot - 1..item.dot, end)?;
                    (from, end)
                }
                Link { from, child } => self.completion(from, child, end)?,
            };
        }
    }

    /// Pushes the match that the complete item `child` stands for, inside the matches that Leo's
    /// shortcut has passed over. Gives the item that waited for the outermost of them, and the
    /// position at which it waited.
    #[inline]
    fn completion(
        &mut self,
        from: u32,
        child: u32,
        end: usize,
    ) -> Result<(u32, usize), EarleyFault> {
        let chart = self.chart;
        let inner = self.chart.items[child as usize];
        let start = |call: u32| chart.calls[call as usize].start as usize;
        // Each waiter of the chain, from the innermost, with the start of what it waits for.
        let mut chain = Vec::from([(from, start(inner.call))]);
        let top = chart.calls[inner.call as usize].top;
        while let Some(&(waiter, _)) =
            chain.last().filter(|&&(waiter, _)| top != NONE && waiter != top)
        {
            let call = chart.waiters[waiter as usize].call;
            try_push(&mut chain, (chart.calls[call as usize].waiter, start(call)))?;
        }
        let (outermost, waited_at) = chain.pop().unwrap_or((from, end));
        for &(waiter, _) in chain.iter().rev() {
            let waiter = chart.waiters[waiter as usize];
            let (rest, nonterminal) = self.rest(waiter.dot + 1);
            self.add(Pending::Close(nonterminal, start(waiter.call)..end))?;
            self.add_empties(rest, end)?;
        }
        let nonterminal = self.rest(inner.dot).1;
        self.add(Pending::Close(nonterminal, start(inner.call)..end))?;
        self.add(Pending::Item(child, end))?;
        self.add(Pending::Open)?;
        for &(waiter, at) in &chain {
            let waiter = chart.waiters[waiter as usize];
            self.add(Pending::Item(waiter.item, at))?;
            self.add(Pending::Open)?;
        }
        Ok((chart.waiters[outermost as usize].item, waited_at))
    }
}
