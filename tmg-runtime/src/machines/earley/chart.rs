//! The recognizer, which fills the sets of items one position after another.
//!
//! Where an item began is kept not as a position but as a *call*: one nonterminal at one position,
//! with the list of items that wait for it. So when an item is *complete*, with its dot at the end,
//! no search is needed to find the items that move on. A set needs no hashing either, since the items
//! of one call are chained, and the grammar bounds their number.
//!
//! An item joins a set only if the next symbol of the input may come at its dot. A call that can
//! match nothing is stepped over at once, as Aycock and Horspool propose.

use alloc::vec;
use alloc::vec::Vec;

mod merging;

use super::{EarleyGrammar, NONE, Next};
use crate::base::outcome::Miss;

/// Why a run has not accepted its input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum EarleyFault {
    /// No item can go on at this position.
    Rejected(usize),
    /// The limit on work was passed at this position.
    TooMuchWork(usize),
    OutOfMemory,
}

/// The only miss of a vector or a tree that grows is a lack of memory.
impl From<Miss> for EarleyFault {
    #[inline]
    fn from(_: Miss) -> Self {
        Self::OutOfMemory
    }
}

/// A dot, in a match of an alternative that began at `call`. Items are numbered through all sets.
#[derive(Clone, Copy)]
pub(super) struct EarleyItem {
    pub(super) dot: u32,
    pub(super) call: u32,
    /// The previous item of the same call. Following these links finds a duplicate in the current
    /// set.
    sibling: u32,
}

/// One nonterminal at one position. Call 0 is the start symbol's.
pub(super) struct Call {
    pub(super) start: u32,
    /// The latest of the waiters for it, which are chained.
    pub(super) waiter: u32,
    /// Leo's shortcut, or [`NONE`]. If the call has only one waiter, whose alternative ends with
    /// the call, then completing the call completes the waiter's call too, and so on. This is the
    /// last waiter of that chain.
    pub(super) top: u32,
    /// The latest item that began at this call.
    latest: u32,
}

/// An item whose dot stands before a call, and moves on when that call completes.
#[derive(Clone, Copy)]
pub(super) struct Waiter {
    pub(super) dot: u32,
    pub(super) call: u32,
    pub(super) item: u32,
    /// The previous waiter for the same call.
    next: u32,
}

/// How an item came about, for finding a derivation later.
///
/// Without a `child`, the item numbered `from` was moved over a symbol or an empty match. With one,
/// the waiter numbered `from`, or the top of its chain, was moved over the complete item `child`.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) from: u32,
    pub(super) child: u32,
}

/// The state of one run. With `KEEPS`, it keeps every item and its links, as a derivation needs.
/// Without, it keeps only the items of the current set.
pub(super) struct Chart<'c, const KEEPS: bool> {
    pub(super) grammar: &'c EarleyGrammar<'c>,
    pub(super) items: Vec<EarleyItem>,
    /// The number of items that are no longer in `items`, and so the number of the first that is.
    dropped: u32,
    /// The number of the first item of the current set.
    pub(super) first: u32,
    pub(super) calls: Vec<Call>,
    pub(super) waiters: Vec<Waiter>,
    /// For each nonterminal, its latest call.
    latest_calls: Vec<u32>,
    /// For each item, the first way in which it came about.
    pub(super) links: Vec<Link>,
    /// The items that came about in a second way too, which shows an ambiguity, with that way.
    pub(super) second_links: Vec<(u32, Link)>,
    /// For each item, whether it is in `second_links`.
    has_second_link: Vec<bool>,
    /// For each call that the current set has made, its nonterminal, and the previous call of that
    /// nonterminal.
    fresh: Vec<(u32, u32)>,
    /// For each of those, whether it is merged with that previous call.
    is_merged: Vec<bool>,
    /// How many waiters the current set has added.
    fresh_waiters: usize,
    /// For a profile, the steps taken for the items of each dot.
    pub(super) steps_by_dot: Vec<usize>,
    /// For each set that is kept, its position and the number of its first item.
    pub(super) sets: Vec<(u32, u32)>,
    /// The class of the next symbol. With `None` every item joins the set, as an error message
    /// needs.
    lookahead: Option<usize>,
    pub(super) steps: usize,
    is_exhausted: bool,
}

/// Pushes `element`, and gives its index. Without the memory for it, this sets `is_exhausted`,
/// which ends the run after the current set.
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
        let latest_calls = vec![NONE; grammar.nonterminals.len()];
        Self {
            grammar,
            items: Vec::new(),
            dropped: 0,
            first: 0,
            calls: Vec::new(),
            waiters: Vec::new(),
            latest_calls,
            links: Vec::new(),
            second_links: Vec::new(),
            has_second_link: Vec::new(),
            fresh: Vec::new(),
            is_merged: Vec::new(),
            fresh_waiters: 0,
            steps_by_dot: Vec::new(),
            sets: Vec::new(),
            lookahead: None,
            steps: 0,
            is_exhausted: false,
        }
    }

    /// Parses `input` from the dot `start`, and gives the number of the item that accepts it.
    ///
    /// If `last` is given, the run fills the set at that position without lookahead and stops, so
    /// that the set shows all that could come there.
    pub(super) fn run(
        &mut self,
        start: u32,
        input: &[u8],
        last: Option<usize>,
    ) -> Result<u32, EarleyFault> {
        let grammar = self.grammar;
        let mut at = 0;
        let mut scanned = Vec::new();
        if input.len() >= NONE as usize {
            return Err(EarleyFault::OutOfMemory);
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
                    return accepted.ok_or(EarleyFault::Rejected(at));
                }
                _ => return Err(EarleyFault::Rejected(at)),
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

    /// Predicts and completes until the current set is closed, and gives the accepting item if
    /// there is one. The items that read the next symbol go to `scanned`, each as its new dot, its
    /// call and its old number.
    #[inline(always)]
    fn close_set(
        &mut self,
        at: usize,
        scanned: &mut Vec<(u32, u32, u32)>,
    ) -> Result<Option<u32>, EarleyFault> {
        let grammar = self.grammar;
        let first_call = self.calls.len() as u32;
        let allowed = self.grammar.step_limit(at);
        let mut number = self.first;
        let mut accepted = None;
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
                return Err(EarleyFault::TooMuchWork(at));
            }
        }
        if self.is_exhausted {
            return Err(EarleyFault::OutOfMemory);
        }
        if !KEEPS {
            self.merge_calls(first_call, scanned);
        }
        // Sets Leo's shortcuts. A call is made after the call of its first waiter, so one pass in
        // order does it.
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

    /// Makes `waiter` wait for `callee` at `at`. If the current set has no such call yet, it adds
    /// one, with an item for each alternative.
    #[inline(always)]
    fn predict(&mut self, callee: u32, waiter: Waiter, at: usize, first_call: u32) {
        let nonterminal = &self.grammar.nonterminals[callee as usize];
        let mut call = self.latest_calls[callee as usize];
        if call == NONE || call < first_call {
            let new = Call { start: at as u32, waiter: NONE, top: NONE, latest: NONE };
            let Some(index) = push(&mut self.calls, new, &mut self.is_exhausted) else { return };
            if !KEEPS {
                push(&mut self.fresh, (callee, call), &mut self.is_exhausted);
            }
            call = index;
            self.latest_calls[callee as usize] = index;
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

    /// Moves the waiters of `call` over its complete item `child`.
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
    fn admits(&self, dot: u32) -> bool {
        self.lookahead.is_none_or(|class| self.grammar.allows(dot, class))
    }

    /// Adds an item to the current set, unless it is there already or the next symbol rules it out.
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
