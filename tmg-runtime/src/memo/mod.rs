//! Memoization that costs almost nothing until input is really read again.
//!
//! A *site* is a rule or a loop that the generator has chosen to memoize, and a *visit* is one
//! start of a site at some position. Each site has a [`Mark`], which lies past all its visits so
//! far. A visit at or past the mark is certainly new, so it runs with no lookup and no store. Any
//! other is a *revisit*: it asks the [`Memo`], and if nothing is there, runs and stores its result
//! as an *entry*. So a site runs at most twice at each position.

mod scan;
mod table;

use alloc::vec::Vec;

pub(crate) use scan::ScanMark;
pub(crate) use table::Table;

use crate::base::memory::try_push;

/// The first position past every visit of a site so far.
#[derive(Clone, Copy)]
pub struct Mark(usize);

impl Mark {
    pub(crate) const NEW: Self = Self(0);

    /// Notes a visit at `at`, and tells whether the site may have been visited there before.
    #[inline(always)]
    pub(crate) fn revisits(&mut self, at: usize) -> bool {
        let revisit = at < self.0;
        if !revisit {
            self.0 = at + 1;
        }
        revisit
    }
}

/// The stored results of revisits, and the revisits that are still running.
pub(crate) struct Memo<V> {
    table: Table<V>,
    /// The keys and positions of the running revisits, as a stack. A rule pushes one. A loop pushes
    /// one for each turn, since the loop from any of its turns on ends at the same place.
    waiting: Vec<(u32, usize)>,
    exhausted: bool,
}

impl<V: Copy> Memo<V> {
    pub(crate) const fn new() -> Self {
        Self { table: Table::new(), waiting: Vec::new(), exhausted: false }
    }

    /// The number of stored results.
    pub(crate) fn entries(&self) -> usize {
        self.table.len()
    }

    /// Whether memory has run out. Without its memo a run is no longer linear, so it must end.
    pub(crate) fn is_exhausted(&self) -> bool {
        self.exhausted
    }

    /// Ends the run, because memory for something else that it needs has run out.
    pub(crate) fn exhaust(&mut self) {
        self.exhausted = true;
    }

    /// The height of the stack of running revisits. A site notes it at its start, and passes it to
    /// [`Self::settle`] at its end.
    #[inline(always)]
    pub(crate) fn waiting(&self) -> usize {
        self.waiting.len()
    }

    /// The stored result. If there is none, the revisit is pushed, and waits for [`Self::settle`].
    pub(crate) fn recall(&mut self, key: u32, at: usize) -> Option<V> {
        let known = self.table.get(key, at);
        if known.is_none() && try_push(&mut self.waiting, (key, at)).is_err() {
            self.exhausted = true;
        }
        known
    }

    /// Pops the revisits above the height `base`, latest first, and stores for each the `result` of
    /// its position.
    pub(crate) fn settle(&mut self, base: usize, mut result: impl FnMut(usize) -> V) {
        for (key, at) in self.waiting.drain(base..).rev() {
            self.exhausted = self.exhausted || self.table.insert(key, at, result(at)).is_none();
        }
    }
}
