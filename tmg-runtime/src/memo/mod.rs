//! Memoization that is paid for only on a revisit.
//!
//! Each memoized site has a [`Mark`]. An entry past the mark is certainly new, and runs with no
//! lookup and no store. Any other entry asks the [`Memo`], and on a miss runs and stores. So a site
//! runs at most twice at each position.

mod scan;
mod table;

use alloc::vec::Vec;

pub(crate) use scan::ScanMark;
pub(crate) use table::Table;

/// The first position past every entry of a site so far.
#[derive(Clone, Copy)]
pub struct Mark(usize);

impl Mark {
    pub(crate) const NEW: Self = Self(0);

    /// Notes an entry at `at`, and tells whether it may be a revisit.
    #[inline(always)]
    pub(crate) fn revisits(&mut self, at: usize) -> bool {
        let revisit = at < self.0;
        if !revisit {
            self.0 = at + 1;
        }
        revisit
    }
}

/// The results of revisits, and the revisits that still await theirs.
pub(crate) struct Memo<V> {
    table: Table<V>,
    /// A stack. Each running site owns a stretch of it: a rule one entry, a loop one for each turn.
    waiting: Vec<(u32, usize)>,
    exhausted: bool,
}

impl<V: Copy> Memo<V> {
    pub(crate) const fn new() -> Self {
        Self { table: Table::new(), waiting: Vec::new(), exhausted: false }
    }

    pub(crate) fn entries(&self) -> usize {
        self.table.len()
    }

    /// Whether memory ran out. The run is then no longer linear, and must end.
    pub(crate) fn is_exhausted(&self) -> bool {
        self.exhausted
    }

    pub(crate) fn exhaust(&mut self) {
        self.exhausted = true;
    }

    /// Where the stretch of a site that starts now begins.
    #[inline(always)]
    pub(crate) fn waiting(&self) -> usize {
        self.waiting.len()
    }

    /// The stored result. If there is none, the entry waits for [`Self::settle`].
    pub(crate) fn recall(&mut self, key: u32, at: usize) -> Option<V> {
        let known = self.table.get(key, at);
        if known.is_none() {
            match self.waiting.try_reserve(1) {
                Ok(()) => self.waiting.push((key, at)),
                Err(_) => self.exhausted = true,
            }
        }
        known
    }

    /// Stores a result, given its position, for each entry that has waited since `base`, latest
    /// first.
    pub(crate) fn settle(&mut self, base: usize, mut result: impl FnMut(usize) -> V) {
        for (key, at) in self.waiting.drain(base..).rev() {
            self.exhausted = self.exhausted || self.table.insert(key, at, result(at)).is_none();
        }
    }
}
