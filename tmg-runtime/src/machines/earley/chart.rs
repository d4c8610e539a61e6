//! The recognizer.
//!
//! An item's origin is a *call*: a nonterminal at a position, with the items that wait for it. So
//! completing needs no search, and a set needs no hashing: the items of one call are chained, and the
//! grammar bounds their number. An item joins a set only if the next symbol may come at its dot. A call
//! that can match nothing is stepped over at once (Aycock and Horspool).

use alloc::vec;
use alloc::vec::Vec;

mod merging;

use super::{EarleyGrammar, NONE, Next};

/// Why a run has stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fault {
    /// Nothing goes on at this offset.
    Rejected(usize),
    TooMuchWork(usize),
    OutOfMemory,
}

#[derive(Clone, Copy)]
pub(super) struct EarleyItem {
    pub(super) dot: u32,
    pub(super) call: u32,
    /// The item of the same call that came before it, if that may be in the same set.
    sibling: u32,
}

pub(super) struct Call {
    pub(super) start: u32,
    /// The latest item that waits for it.
    pub(super) waiter: u32,
    /// Leo: if one item waits for it, and ends with it, the last waiter of that chain of ends.
    pub(super) top: u32,
    /// Its latest item.
    latest: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Waiter {
    pub(super) dot: u32,
    pub(super) call: u32,
    pub(super) item: u32,
    next: u32,
}

/// How an item has come about. With no `child`, it is the item `from` moved over a symbol or an empty
/// match. Otherwise it is the waiter `from`, or the top of its chain, moved over that complete item.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) from: u32,
    pub(super) child: u32,
}

/// One that `KEEPS` has all items with their links. Any other has those of the current set.
pub(super) struct Chart<'c, const KEEPS: bool> {
    pub(super) grammar: &'c EarleyGrammar<'c>,
    pub(super) items: Vec<EarleyItem>,
    /// How many items have been dropped, and the number of the first of the current set.
    dropped: u32,
    pub(super) first: u32,
    pub(super) calls: Vec<Call>,
    pub(super) waiters: Vec<Waiter>,
    /// For each nonterminal, its latest call.
    latest_calls: Vec<u32>,
    pub(super) links: Vec<Link>,
    /// For the items that have come about in another way too.
    pub(super) second_links: Vec<(u32, Link)>,
    /// For each item, whether it is among those.
    has_second_link: Vec<bool>,
    /// Each call of the current set: its nonterminal, and the call of that before it.
    fresh: Vec<(u32, u32)>,
    /// Those that stand for the same as that earlier one.
    is_merged: Vec<bool>,
    /// How many waiters the current set has added.
    fresh_waiters: usize,
    /// For a profile, the steps taken for the items of each dot.
    pub(super) steps_by_dot: Vec<usize>,
    /// For each set that is kept, its offset and its first item.
    pub(super) sets: Vec<(u32, u32)>,
    /// The class of the next symbol, unless every item is to join.
    lookahead: Option<usize>,
    pub(super) steps: usize,
    is_exhausted: bool,
}

/// Gives the index of the new element. If there is no room, the run ends with this set.
#[inline(always)]
fn push<T>(elements: &mut Vec<T>, element: T, is_exhausted: &mut bool) -> Option<u32> {
    if elements.len() == elements.capacity() && !grow(elements) {
        *is_exhausted = true;
        return None;
    }
    elements.push(element);
    Some(elements.len() as u32 - 1)
}

#[cold]
fn grow<T>(elements: &mut Vec<T>) -> bool {
    let more = (elements.len() / 2).max(64);
    elements.len() + more < NONE as usize / 2 && elements.try_reserve_exact(more).is_ok()
}

impl<'c, const KEEPS: bool> Chart<'c, KEEPS> {
    pub(super) fn new(grammar: &'c EarleyGrammar<'c>) -> Self {
        let (items, calls, waiters, links, second_links, sets) = Default::default();
        let latest_calls = vec![NONE; grammar.nonterminals.len()];
        Self {
            grammar,
            items,
            dropped: 0,
            first: 0,
            calls,
            waiters,
            latest_calls,
            links,
            second_links,
            has_second_link: Vec::new(),
            fresh: Vec::new(),
            is_merged: Vec::new(),
            fresh_waiters: 0,
            steps_by_dot: Vec::new(),
            sets,
            lookahead: None,
            steps: 0,
            is_exhausted: false,
        }
    }

    /// Gives the item that ends the alternative at the dot `start`. At the offset `last`, it makes the set
    /// with every item, and stops.
    pub(super) fn run(
        &mut self,
        start: u32,
        input: &[u8],
        last: Option<usize>,
    ) -> Result<u32, Fault> {
        let (grammar, mut at, mut scanned) = (self.grammar, 0, Vec::new());
        if input.len() >= NONE as usize {
            return Err(Fault::OutOfMemory);
        }
        self.calls.push(Call { start: 0, waiter: NONE, top: NONE, latest: NONE });
        scanned.push((start, 0, NONE));
        loop {
            let next = grammar.classes.at(input, at).filter(|_| last != Some(at));
            self.lookahead =
                (last != Some(at)).then(|| next.map_or(grammar.classes.count, |(class, _)| class));
            self.open_set(at);
            for (dot, call, from) in scanned.drain(..) {
                self.add(dot, call, Link { from, child: NONE });
            }
            let accepted = self.close_set(at, &mut scanned)?;
            match next {
                Some((_, end)) if !scanned.is_empty() => at = end,
                None if at == input.len() && last.is_none() => {
                    self.second_links.sort_unstable_by_key(|&(item, _)| item);
                    return accepted.ok_or(Fault::Rejected(at));
                }
                _ => return Err(Fault::Rejected(at)),
            }
        }
    }

    fn open_set(&mut self, at: usize) {
        self.first = self.dropped + self.items.len() as u32;
        self.is_exhausted |= self.first > NONE / 2;
        if KEEPS {
            push(&mut self.sets, (at as u32, self.first), &mut self.is_exhausted);
        } else {
            self.items.clear();
            self.dropped = self.first;
        }
    }

    pub(super) fn current_set(&self) -> &[EarleyItem] {
        &self.items[(self.first - self.dropped) as usize..]
    }

    /// Predicts and completes. `scanned` gets the start of the next set, as dot, call and item before.
    #[inline(always)]
    fn close_set(
        &mut self,
        at: usize,
        scanned: &mut Vec<(u32, u32, u32)>,
    ) -> Result<Option<u32>, Fault> {
        let (grammar, first_call, allowed) =
            (self.grammar, self.calls.len() as u32, self.grammar.step_limit(at));
        let (mut number, mut accepted) = (self.first, None);
        while let Some(&EarleyItem { dot, call, .. }) =
            self.items.get((number - self.dropped) as usize)
        {
            let before = self.steps;
            match grammar.dots[dot as usize].0 {
                Next::Letter(_) => {
                    _ = push(scanned, (dot + 1, call, number), &mut self.is_exhausted)
                }
                Next::Call(callee) | Next::Tail(callee) => self.predict(
                    callee,
                    Waiter { dot, call, item: number, next: NONE },
                    at,
                    first_call,
                ),
                Next::End(_) if call == 0 => accepted = Some(number),
                Next::End(_) if call < first_call => self.complete(call, number),
                Next::End(_) => {}
            }
            number += 1;
            if let Some(steps) = self.steps_by_dot.get_mut(dot as usize) {
                *steps += self.steps - before;
            }
            if self.steps > allowed {
                return Err(Fault::TooMuchWork(at));
            }
        }
        if self.is_exhausted {
            return Err(Fault::OutOfMemory);
        }
        if !KEEPS {
            self.merge_calls(first_call, scanned);
        }
        // A call comes after that of its first waiter.
        for call in first_call as usize..self.calls.len() {
            let index = self.calls[call].waiter;
            let Waiter { dot, call: outer, next, .. } = self.waiters[index as usize];
            if next == NONE && matches!(grammar.dots[dot as usize].0, Next::Tail(_)) {
                self.calls[call].top = Some(self.calls[outer as usize].top)
                    .filter(|&top| top != NONE)
                    .unwrap_or(index);
            }
        }
        Ok(accepted)
    }

    #[inline(always)]
    fn predict(&mut self, callee: u32, waiter: Waiter, at: usize, first_call: u32) {
        let (nonterminal, mut call) =
            (&self.grammar.nonterminals[callee as usize], self.latest_calls[callee as usize]);
        if call == NONE || call < first_call {
            let new = Call { start: at as u32, waiter: NONE, top: NONE, latest: NONE };
            let Some(index) = push(&mut self.calls, new, &mut self.is_exhausted) else { return };
            if !KEEPS {
                push(&mut self.fresh, (callee, call), &mut self.is_exhausted);
            }
            (call, self.latest_calls[callee as usize]) = (index, index);
            for &dot in nonterminal.alternatives {
                if self.admits(dot) {
                    self.push_item(dot, call, Link { from: NONE, child: NONE });
                }
            }
        }
        let next = self.calls[call as usize].waiter;
        let Some(index) =
            push(&mut self.waiters, Waiter { next, ..waiter }, &mut self.is_exhausted)
        else {
            return;
        };
        self.calls[call as usize].waiter = index;
        self.fresh_waiters += 1;
        if nonterminal.empty[0] != NONE {
            self.add(waiter.dot + 1, waiter.call, Link { from: waiter.item, child: NONE });
        }
    }

    #[inline(always)]
    fn complete(&mut self, call: u32, child: u32) {
        let Call { waiter: mut from, top, .. } = self.calls[call as usize];
        if top != NONE {
            let Waiter { dot, call, .. } = self.waiters[top as usize];
            return self.add(dot + 1, call, Link { from, child });
        }
        while let Some(&Waiter { dot, call, next, .. }) = self.waiters.get(from as usize) {
            self.add(dot + 1, call, Link { from, child });
            from = next;
        }
    }

    #[inline(always)]
    fn admits(&mut self, dot: u32) -> bool {
        self.lookahead.is_none_or(|class| self.grammar.allows(dot, class))
    }

    #[inline(always)]
    fn add(&mut self, dot: u32, call: u32, link: Link) {
        self.steps += 1;
        if !self.admits(dot) {
            return;
        }
        let mut number = self.calls[call as usize].latest;
        while number != NONE && number >= self.first {
            let item = self.items[(number - self.dropped) as usize];
            if item.dot == dot {
                if KEEPS
                    && self
                        .has_second_link
                        .get_mut(number as usize)
                        .is_some_and(|has| !core::mem::replace(has, true))
                {
                    push(&mut self.second_links, (number, link), &mut self.is_exhausted);
                }
                return;
            }
            self.steps += 1;
            number = item.sibling;
        }
        self.push_item(dot, call, link);
    }

    #[inline(always)]
    fn push_item(&mut self, dot: u32, call: u32, link: Link) {
        self.steps += 1;
        let latest = &mut self.calls[call as usize].latest;
        if let Some(index) = push(
            &mut self.items,
            EarleyItem { dot, call, sibling: *latest },
            &mut self.is_exhausted,
        ) {
            *latest = self.dropped + index;
        }
        if KEEPS {
            push(&mut self.links, link, &mut self.is_exhausted);
            push(&mut self.has_second_link, false, &mut self.is_exhausted);
        }
    }
}
