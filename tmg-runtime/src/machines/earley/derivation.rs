//! A derivation, from the links of the items.
//!
//! First links never form a cycle. An input has another derivation just if some step of the first could
//! have gone another way: an item with a second link, or a second way to match nothing.

use alloc::vec::Vec;
use core::ops::Range;

use super::chart::{Chart, Fault, Link};
use super::{NONE, Next};
use crate::tree::{Nodes, Records};

enum Task {
    /// The alternative that this item ends, at this offset.
    Item(u32, usize),
    /// A nonterminal that matches nothing here.
    Empty(u32, usize),
    /// A match of a nonterminal starts, or the latest that has started ends, with its span.
    Open,
    Close(u32, Range<usize>),
}

pub(super) struct Derivation {
    pub(super) records: Records,
    /// The rule and the span of the first step that could have gone another way.
    pub(super) fork: Option<(u32, Range<usize>)>,
}

struct Walk<'w> {
    chart: &'w Chart<'w, true>,
    input: &'w [u8],
    /// Whether to go the other way at the first fork.
    turns: bool,
    fork: Option<(u32, Range<usize>)>,
    /// The next is last, so the parts of an alternative are added from right to left.
    tasks: Vec<Task>,
}

impl Chart<'_, true> {
    /// Of the `accepted` item. One that `turns` differs from one that does not, if there is a fork.
    #[inline]
    pub(super) fn derive(
        &self,
        accepted: u32,
        input: &[u8],
        turns: bool,
    ) -> Result<Derivation, Fault> {
        let tasks = Vec::from([Task::Item(accepted, input.len())]);
        let mut walk = Walk { chart: self, input, turns, fork: None, tasks };
        let mut nodes = Nodes::new(input.len()).map_err(|_| Fault::OutOfMemory)?;
        let (mut firsts, mut steps) = (Vec::new(), 0);
        while let Some(task) = walk.tasks.pop() {
            steps += 1;
            if steps > self.grammar.step_limit(input.len()) {
                return Err(Fault::TooMuchWork(0));
            }
            // The root is a node, whatever its name.
            let is_node = |own: u32, depth: usize| {
                self.grammar.nonterminals[own as usize].is_node || depth == 0
            };
            match task {
                Task::Item(item, end) => walk.item(item, end)?,
                Task::Empty(nonterminal, at) => walk.empty(nonterminal, at)?,
                Task::Open => {
                    firsts.try_reserve(1).map_err(|_| Fault::OutOfMemory)?;
                    firsts.push(nodes.first());
                }
                Task::Close(own, span) => {
                    let first = firsts.pop().unwrap_or(0);
                    if is_node(own, firsts.len()) {
                        let rule = self.grammar.nonterminals[own as usize].rule;
                        nodes.close(rule, first, span).map_err(|_| Fault::OutOfMemory)?;
                    }
                }
            }
        }
        Ok(Derivation {
            records: nodes.into_preorder().map_err(|_| Fault::OutOfMemory)?,
            fork: walk.fork,
        })
    }
}

impl Walk<'_> {
    #[inline]
    fn add(&mut self, task: Task) -> Result<(), Fault> {
        self.tasks.try_reserve(1).map_err(|_| Fault::OutOfMemory)?;
        self.tasks.push(task);
        Ok(())
    }

    #[inline]
    fn next(&self, dot: u32) -> Next {
        self.chart.grammar.dots[dot as usize].0
    }

    /// The nonterminals from `dot` to the end of its alternative, which match nothing, and its own.
    #[inline]
    fn rest(&self, dot: u32) -> (Range<u32>, u32) {
        let end = (dot..).find_map(|end| {
            if let Next::End(own) = self.next(end) { Some((dot..end, own)) } else { None }
        });
        end.unwrap_or((dot..dot, 0))
    }

    #[inline]
    fn add_empties(&mut self, dots: Range<u32>, at: usize) -> Result<(), Fault> {
        dots.rev().try_for_each(|dot| match self.next(dot) {
            Next::Call(callee) | Next::Tail(callee) => self.add(Task::Empty(callee, at)),
            _ => Ok(()),
        })
    }

    /// Notes a fork, and tells whether to take the other way there.
    #[inline]
    fn forks(&mut self, nonterminal: u32, span: Range<usize>) -> bool {
        let is_first = self.fork.is_none();
        self.fork.get_or_insert((self.chart.grammar.nonterminals[nonterminal as usize].rule, span));
        is_first && self.turns
    }

    #[inline]
    fn empty(&mut self, nonterminal: u32, at: usize) -> Result<(), Fault> {
        let [first, second] = self.chart.grammar.nonterminals[nonterminal as usize].empty;
        let dot = if second != NONE && self.forks(nonterminal, at..at) { second } else { first };
        self.add(Task::Close(nonterminal, at..at))?;
        self.add_empties(self.rest(dot).0, at)?;
        self.add(Task::Open)
    }

    /// Adds what lies before the dot of an item.
    #[inline]
    fn item(&mut self, mut number: u32, mut end: usize) -> Result<(), Fault> {
        let chart = self.chart;
        loop {
            let (item, mut link) = (chart.items[number as usize], chart.links[number as usize]);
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

    /// Adds the match that a `child` ends, inside those that Leo's chain has passed over. Gives the item
    /// that has waited for them all, and where.
    #[inline]
    fn completion(&mut self, from: u32, child: u32, end: usize) -> Result<(u32, usize), Fault> {
        let (chart, inner) = (self.chart, self.chart.items[child as usize]);
        let start = |call: u32| chart.calls[call as usize].start as usize;
        // Each waiter of the chain, from the innermost, with the start of what it waits for.
        let mut chain = Vec::from([(from, start(inner.call))]);
        let top = chart.calls[inner.call as usize].top;
        while let Some(&(waiter, _)) =
            chain.last().filter(|&&(waiter, _)| top != NONE && waiter != top)
        {
            let call = chart.waiters[waiter as usize].call;
            chain.try_reserve(1).map_err(|_| Fault::OutOfMemory)?;
            chain.push((chart.calls[call as usize].waiter, start(call)));
        }
        let (outermost, waited_at) = chain.pop().unwrap_or((from, end));
        for &(waiter, _) in chain.iter().rev() {
            let waiter = chart.waiters[waiter as usize];
            let (rest, own) = self.rest(waiter.dot + 1);
            self.add(Task::Close(own, start(waiter.call)..end))?;
            self.add_empties(rest, end)?;
        }
        let own = self.rest(inner.dot).1;
        self.add(Task::Close(own, start(inner.call)..end))?;
        self.add(Task::Item(child, end))?;
        self.add(Task::Open)?;
        for &(waiter, at) in &chain {
            let waiter = chart.waiters[waiter as usize];
            self.add(Task::Item(waiter.item, at))?;
            self.add(Task::Open)?;
        }
        Ok((chart.waiters[outermost as usize].item, waited_at))
    }
}
