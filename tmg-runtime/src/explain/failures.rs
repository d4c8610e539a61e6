//! What failed, and where.
//!
//! Recording a failure twice changes nothing. That is why a memo hit may skip a second recording.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

/// The failures at one position.
#[derive(Default)]
pub(super) struct Place {
    pub(super) at: usize,
    pub(super) nodes: Vec<u32>,
    /// The longest match there of an expression under `!`.
    pub(super) refused: usize,
    /// The longest part of a literal that did match there.
    pub(super) partial: usize,
    /// The parse has recovered from an error here, so what fails later is not its cause.
    is_closed: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Failure {
    pub(super) node: u32,
    pub(super) at: usize,
    pub(super) refused: usize,
    pub(super) partial: usize,
}

impl Place {
    fn add(&mut self, failure: Failure, is_new: bool) {
        self.nodes.extend(is_new.then_some(failure.node));
        self.refused = self.refused.max(failure.refused);
        self.partial = self.partial.max(failure.partial);
    }
}

pub(super) struct Failures {
    pub(super) farthest: Place,
    /// For each node, one more than the position where it last joined `farthest`.
    listed: Vec<usize>,
    /// The places of the errors that an earlier run recovered from.
    pub(super) watched: BTreeMap<usize, Place>,
}

impl Failures {
    pub(super) fn new(nodes: usize, watched: impl Iterator<Item = usize>) -> Self {
        Self {
            farthest: Place::default(),
            listed: vec![0; nodes],
            watched: watched.map(|at| (at, Place { at, ..Place::default() })).collect(),
        }
    }

    #[inline]
    pub(super) fn record(&mut self, failure: Failure) {
        let Failure { node, at, .. } = failure;
        if let Some(place) = self.watched.get_mut(&at).filter(|place| !place.is_closed) {
            place.add(failure, !place.nodes.contains(&node));
        }
        let farthest = &mut self.farthest;
        if at > farthest.at {
            (farthest.at, farthest.refused, farthest.partial) = (at, 0, 0);
            farthest.nodes.clear();
        }
        if at == farthest.at {
            farthest.add(
                failure,
                core::mem::replace(&mut self.listed[node as usize], at + 1) != at + 1,
            );
        }
    }

    pub(super) fn close(&mut self, at: usize) {
        if let Some(place) = self.watched.get_mut(&at) {
            place.is_closed = true;
        }
    }
}
