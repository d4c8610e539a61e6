//! Maps, sorting and collecting that are cheap to compile.
//!
//! Every user's clean build compiles the generator, and most of that time would go into instances of
//! the standard library's generics: each `sort_by_key` is a sort of its own, each `HashMap` type a hash
//! table, and each `collect` a dozen specializations. Here the real work is done once, on indices, and
//! only a thin layer is generic. Code that the macro needs should use these, or a plain loop.

mod bits;
mod map;

use std::cmp::Ordering;

pub use bits::Bits;
pub use map::{Map, Set};

/// `collect` for a `Vec`.
pub trait IntoVec: Iterator + Sized {
    fn into_vec(self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        for item in self {
            items.push(item);
        }
        items
    }
}

impl<I: Iterator> IntoVec for I {}

/// Sorts `items` by a key. Items with equal keys keep their order.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    sort_by(items, &|a, b| key(a).cmp(&key(b)));
}

/// Sorts `items` by a comparison. Equal items keep their order.
pub fn sort_by<T>(items: &mut [T], compare: &dyn Fn(&T, &T) -> Ordering) {
    for (a, b) in sorting_swaps(items.len(), &|a, b| compare(&items[a], &items[b])) {
        items.swap(a, b);
    }
}

/// The swaps that sort `count` items. `compare` takes the indices that two items have before any
/// swap.
fn sorting_swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    let mut sources = (0..count).into_vec();
    sources.sort_by(|&a, &b| compare(a, b));
    // `sources[place]` is the index of the item that belongs at `place`. That is a permutation, and
    // it is applied one cycle at a time: each swap puts one item in its place, and moves the
    // cycle's first item on.
    let mut swaps = Vec::new();
    for first in 0..count {
        let mut place = first;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == first {
                break;
            }
            swaps.push((place, source));
            place = source;
        }
    }
    swaps
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sorts_as_the_standard_library_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        for length in 0..200 {
            let mut ours = (0..length).map(|place| (rng.u8(..20), place)).into_vec();
            let mut theirs = ours.clone();
            sort_by_key(&mut ours, |item| item.0);
            theirs.sort_by_key(|item| item.0);
            assert_eq!(ours, theirs);
        }
    }
}
