//! Collects the nodes that failed at the positions where an error may stand.
//!
//! Recording a failure twice changes nothing. That is why a memo hit, which stands for running a
//! node again, need not record that node's failures again.

use alloc::vec;
use alloc::vec::Vec;

/// One failure of one node.
#[derive(Clone, Copy, Default)]
pub(super) struct Failure {
    pub(super) node: u32,
    pub(super) at: usize,
    /// If the node is `!e`, the length of what `e` matched.
    pub(super) refused: usize,
    /// If the node is a literal, the length of the part that did match.
    pub(super) partial: usize,
}

/// All the failures at one position.
#[derive(Default)]
pub(super) struct FailuresAt {
    pub(super) at: usize,
    pub(super) nodes: Vec<u32>,
    /// The greatest [`Failure::refused`].
    pub(super) refused: usize,
    /// The greatest [`Failure::partial`].
    pub(super) partial: usize,
    /// The parse has recovered from an error here, so what fails here later is not its cause.
    is_closed: bool,
}

impl FailuresAt {
    fn add(&mut self, failure: Failure, is_new: bool) {
        if is_new {
            self.nodes.push(failure.node);
        }
        self.refused = self.refused.max(failure.refused);
        self.partial = self.partial.max(failure.partial);
    }
}

pub(super) struct Failures {
    /// The failures at the farthest position where anything has failed.
    pub(super) farthest: FailuresAt,
    /// For each node, one more than the position at which it was last added to `farthest`. This
    /// finds duplicates without a search.
    listed: Vec<usize>,
    /// The failures at the positions of the errors that an earlier run recovered from, ascending.
    pub(super) watched: Vec<FailuresAt>,
}

impl Failures {
    /// For a grammar of `node_count` nodes.
    pub(super) fn new(node_count: usize) -> Self {
        Self { farthest: FailuresAt::default(), listed: vec![0; node_count], watched: Vec::new() }
    }

    /// Collects the failures at `at` too, which must lie after every position watched so far.
    pub(super) fn watch(&mut self, at: usize) {
        self.watched.push(FailuresAt { at, ..FailuresAt::default() });
    }

    #[inline]
    pub(super) fn record(&mut self, failure: Failure) {
        let Failure { node, at, .. } = failure;
        if let Some(watched) = self.watched_at(at)
            && !watched.is_closed
        {
            watched.add(failure, !watched.nodes.contains(&node));
        }
        let farthest = &mut self.farthest;
        if at > farthest.at {
            farthest.at = at;
            farthest.refused = 0;
            farthest.partial = 0;
            farthest.nodes.clear();
        }
        if at == farthest.at {
            let is_new = core::mem::replace(&mut self.listed[node as usize], at + 1) != at + 1;
            farthest.add(failure, is_new);
        }
    }

    /// Stops collecting at `at`, because the parse has recovered from the error there.
    pub(super) fn close(&mut self, at: usize) {
        if let Some(watched) = self.watched_at(at) {
            watched.is_closed = true;
        }
    }

    #[inline]
    fn watched_at(&mut self, at: usize) -> Option<&mut FailuresAt> {
        if self.watched.is_empty() {
            return None;
        }
        let index = self.watched.binary_search_by(|watched| watched.at.cmp(&at)).ok()?;
        Some(&mut self.watched[index])
    }
}
