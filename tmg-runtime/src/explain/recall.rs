//! The explainer's memoization. It works like that of generated code, but a stored result also
//! carries everything else that running the node again would change.

use alloc::vec;
use alloc::vec::Vec;

use super::Trace;
use super::explainer::{Explainer, Verdict};
use super::log::{Event, Head};
use crate::base::memory::try_push;
use crate::memo::{Mark, Memo};

/// A stored result.
#[derive(Clone, Copy)]
pub(super) struct Known {
    verdict: Verdict,
    /// The stretch of the log that the node added.
    events: (Head, Head),
    /// The position of the farthest failure inside the node.
    reach: usize,
}

/// What a result depends on, beside the position: the node, the stage of left recursion, and the
/// key of the mode.
type Site = (u32, usize, (Option<u32>, bool));

pub(super) struct Recall {
    /// One for each node.
    marks: Vec<Mark>,
    pub(super) memo: Memo<Known>,
    /// The sites that have been revisited, sorted, each with its key in the memo. The grammar
    /// bounds their number.
    keys: Vec<(Site, u32)>,
    /// For each revisit that waits in the memo, the log's head and the explainer's reach when it
    /// began.
    beginnings: Vec<(Head, usize)>,
}

impl Recall {
    pub(super) fn new(nodes: usize) -> Self {
        Self {
            marks: vec![Mark::NEW; nodes],
            memo: Memo::new(),
            keys: Vec::new(),
            beginnings: Vec::new(),
        }
    }

    /// Whether a visit of `node` at `at` is certainly new, and needs no look at the memo.
    #[inline]
    pub(super) fn is_new(&self, node: u32, at: usize) -> bool {
        !{ self.marks[node as usize] }.revisits(at)
    }

    fn key_of(&mut self, site: Site) -> u32 {
        match self.keys.binary_search_by(|(known, _)| known.cmp(&site)) {
            Ok(index) => self.keys[index].1,
            Err(index) => {
                let key = self.keys.len() as u32;
                self.keys.insert(index, (site, key));
                key
            }
        }
    }
}

impl Explainer<'_> {
    /// Visits `node` at `at`, and gives its verdict if that is stored. A revisit that finds nothing
    /// waits for [`Self::settle`].
    #[inline]
    pub(super) fn recall(&mut self, node: u32, stage: usize, at: usize) -> Option<Verdict> {
        let recall = &mut self.recall;
        if !recall.marks[node as usize].revisits(at) || recall.memo.is_exhausted() {
            return None;
        }
        let key = recall.key_of((node, stage, self.mode.key(at)));
        let Some(Known { verdict, events: (from, to), reach }) = recall.memo.recall(key, at) else {
            let beginning = (self.log.head(), core::mem::take(&mut self.reach));
            if try_push(&mut recall.beginnings, beginning).is_err() {
                recall.memo.exhaust();
            }
            return None;
        };
        if to > from {
            self.log.push(Event::Replay(from, to));
        }
        self.reach = self.reach.max(reach);
        self.tell(Trace::Recall(at));
        Some(verdict)
    }

    /// Stores `verdict` for the revisits that have waited since the height `base`, and gives it
    /// back. A revisit that lies past the end of the match belongs to a stage of left recursion that
    /// led nowhere, so it is stored as a failure.
    #[inline]
    pub(super) fn settle(&mut self, base: usize, verdict: Verdict) -> Verdict {
        if self.recall.memo.waiting() > base {
            let Recall { memo, beginnings, .. } = &mut self.recall;
            let head = self.log.pin();
            memo.settle(base, |at| {
                let (beginning, outer_reach) = beginnings.pop().unwrap_or_default();
                let reach = self.reach;
                self.reach = reach.max(outer_reach);
                match verdict {
                    Verdict::Match(end) if end < at => {
                        Known { verdict: Verdict::Fail, events: (0, 0), reach }
                    }
                    _ => Known { verdict, events: (beginning, head), reach },
                }
            });
        }
        verdict
    }
}
