//! Sorting for cold code.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

/// `items` in ascending order, without duplicates.
///
/// This is a heapsort because the standard sorts compile to thousands of lines for each element
/// type, and every clean build of the runtime would pay for them.
pub(crate) fn sorted_set<T: Ord>(items: Vec<T>) -> Vec<T> {
    let mut sorted = BinaryHeap::from(items).into_sorted_vec();
    sorted.dedup();
    sorted
}
