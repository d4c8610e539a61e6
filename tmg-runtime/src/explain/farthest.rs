//! The failures at the farthest position so far.
//!
//! Recording a failure twice changes nothing. That is why a memo hit may skip a second recording.

use alloc::vec;
use alloc::vec::Vec;

pub(super) struct Farthest {
    pub(super) at: usize,
    /// The nodes that failed there.
    pub(super) nodes: Vec<u32>,
    /// The longest match there of an expression under `!`.
    pub(super) refused: usize,
    /// The longest part of a literal that did match there.
    pub(super) partial: usize,
    /// For each node, one more than the position where it last joined `nodes`.
    listed: Vec<usize>,
}

impl Farthest {
    pub(super) fn new(nodes: usize) -> Self {
        Self { at: 0, nodes: Vec::new(), refused: 0, partial: 0, listed: vec![0; nodes] }
    }

    /// Tells whether `at` is the farthest position.
    #[inline]
    pub(super) fn record(&mut self, node: u32, at: usize) -> bool {
        if at < self.at {
            return false;
        }
        if at > self.at {
            (self.at, self.refused, self.partial) = (at, 0, 0);
            self.nodes.clear();
        }
        if core::mem::replace(&mut self.listed[node as usize], at + 1) != at + 1 {
            self.nodes.push(node);
        }
        true
    }
}
