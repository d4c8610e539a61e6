//! Groups the symbols that some sets cannot tell apart, so that a table needs a column for each
//! group and not for each symbol. Such a group is called a class, but it need not be any class
//! `[…]` that the user wrote. For the sets `['a'..='z']` and `['x' | '0']`, the classes are: `0`;
//! `x`; the other letters; and all the rest.

use super::SymbolSet;
use crate::base::collections::{IntoVec, Set, sort_by_key};

/// The most classes that a table may have.
pub const MAX_CLASSES: usize = 4_096;

/// The alphabet, cut into *stretches* of consecutive symbols that each lie in one class.
#[derive(Clone)]
pub struct Partition {
    /// The first symbol of each stretch, ascending from 0.
    pub starts: Vec<u32>,
    /// The class of each stretch.
    pub classes: Vec<usize>,
    /// The members of each class. Class 0 holds the symbols of no set, and may be empty.
    pub members: Vec<SymbolSet>,
}

impl Partition {
    /// The coarsest partition of `all` in which each of the `sets` is a union of classes.
    pub fn new<'s>(all: &SymbolSet, sets: impl IntoIterator<Item = &'s SymbolSet>) -> Self {
        let mut distinct = Set::new();
        for set in sets {
            distinct.insert(set);
        }
        Self::of_distinct(all, distinct.items())
    }

    fn of_distinct(all: &SymbolSet, sets: &[&SymbolSet]) -> Self {
        let mut starts = vec![0];
        for set in sets {
            starts.extend_from_slice(set.flips());
        }
        sort_by_key(&mut starts, |&start| start);
        starts.dedup();
        let mut partition = Self { classes: vec![0; starts.len()], starts, members: Vec::new() };

        // Each set splits every class in two. The part inside the set gets a new number.
        let mut count = 1;
        for set in sets {
            let mut split = Set::new();
            for stretch in partition.stretches(set) {
                partition.classes[stretch] = count + split.number(partition.classes[stretch]);
            }
            count += split.items().len();
        }

        // Many of those numbers have fallen out of use, so the classes are numbered again.
        let mut used = Set::new();
        used.insert(0);
        let mut ranges = vec![Vec::new()];
        for stretch in 0..partition.starts.len() {
            let class = used.number(partition.classes[stretch]);
            partition.classes[stretch] = class;
            ranges.resize(used.items().len(), Vec::new());
            let end = partition.starts.get(stretch + 1).copied().unwrap_or(u32::MAX);
            ranges[class].push((partition.starts[stretch], end - 1));
        }
        for ranges in ranges {
            partition.members.push(SymbolSet::of(ranges).intersection(all));
        }
        partition
    }

    /// The stretches that make up one of the sets.
    fn stretches(&self, set: &SymbolSet) -> Vec<usize> {
        let index = |symbol: u32| self.starts.partition_point(|&start| start < symbol);
        let mut stretches = Vec::new();
        for (low, high) in set.ranges() {
            stretches.extend(index(low)..index(high + 1));
        }
        stretches
    }

    /// The classes that make up one of the sets, ascending.
    pub fn classes_of(&self, set: &SymbolSet) -> Vec<usize> {
        let mut classes =
            self.stretches(set).iter().map(|&stretch| self.classes[stretch]).into_vec();
        sort_by_key(&mut classes, |&class| class);
        classes.dedup();
        classes
    }

    /// The number of classes.
    pub fn len(&self) -> usize {
        self.members.len()
    }
}
