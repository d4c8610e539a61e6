//! The errors that `#[pure]` actions have returned while conditions and counts were evaluated.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::base::memory::try_push;
use crate::error::ActionError;
use crate::memo::Table;

/// Keeps each error until it is known whether the stop that it caused ends up as an error.
pub(super) struct ActionErrors {
    /// For a hook's node and a position, the index in `errors`.
    indices: Table<usize>,
    errors: Vec<Option<Box<ActionError>>>,
}

impl ActionErrors {
    pub(super) fn new() -> Self {
        Self { indices: Table::new(), errors: Vec::new() }
    }

    /// Keeps the error that the hook of `node` gave at `at`. Gives `None` if memory runs out.
    pub(super) fn insert(&mut self, node: u32, at: usize, error: Box<ActionError>) -> Option<()> {
        if let Some(index) = self.indices.get(node, at) {
            self.errors[index] = Some(error);
            return Some(());
        }
        try_push(&mut self.errors, Some(error)).ok()?;
        self.indices.insert(node, at, self.errors.len() - 1)
    }

    pub(super) fn remove(&mut self, node: u32, at: usize) -> Option<Box<ActionError>> {
        self.errors[self.indices.get(node, at)?].take()
    }
}
