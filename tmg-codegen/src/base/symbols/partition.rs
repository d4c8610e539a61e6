//! The classes of symbols that some sets cannot tell apart.

use std::collections::{HashMap, HashSet};

use super::SymbolSet;
use crate::base::collections::IntoVec;

/// The most classes that a table may have.
pub const MAX_CLASSES: usize = 4_096;

#[derive(Clone)]
pub struct Partition {
    /// The first symbol of each stretch, ascending from 0, and the class of the stretch.
    pub starts: Vec<u32>,
    pub classes: Vec<usize>,
    /// The members of each class. Class 0 holds those of no set, and may be empty.
    pub members: Vec<SymbolSet>,
}

impl Partition {
    /// Of the symbols in `all`.
    pub fn new<'s>(all: &SymbolSet, sets: impl IntoIterator<Item = &'s SymbolSet>) -> Self {
        let mut seen = HashSet::new();
        let sets: Vec<&SymbolSet> = sets.into_iter().filter(|&set| seen.insert(set)).into_vec();
        let mut starts: Vec<u32> = sets.iter().flat_map(|set| set.flips()).copied().into_vec();
        starts.push(0);
        starts.sort_unstable();
        starts.dedup();
        let mut partition = Self { classes: vec![0; starts.len()], starts, members: Vec::new() };
        let mut count = 1;
        for set in sets {
            let mut inside = HashMap::new();
            for stretch in partition.stretches(set) {
                let fresh = count + inside.len();
                let class = &mut partition.classes[stretch];
                *class = *inside.entry(*class).or_insert(fresh);
            }
            count += inside.len();
        }
        let (mut numbers, mut ranges) = (HashMap::from([(0, 0)]), vec![Vec::new()]);
        for (stretch, class) in partition.classes.iter_mut().enumerate() {
            let fresh = numbers.len();
            *class = *numbers.entry(*class).or_insert(fresh);
            ranges.resize(numbers.len(), Vec::new());
            let end = partition.starts.get(stretch + 1).copied().unwrap_or(u32::MAX);
            ranges[*class].push((partition.starts[stretch], end - 1));
        }
        partition.members =
            ranges.into_iter().map(|ranges| SymbolSet::of(ranges).intersection(all)).into_vec();
        partition
    }

    fn stretches(&self, set: &SymbolSet) -> Vec<usize> {
        let index = |symbol: u32| self.starts.partition_point(|&start| start < symbol);
        set.ranges().flat_map(|(low, high)| index(low)..index(high + 1)).into_vec()
    }

    /// The classes that make up one of the sets, ascending.
    pub fn classes_of(&self, set: &SymbolSet) -> Vec<usize> {
        let mut classes: Vec<usize> =
            self.stretches(set).into_iter().map(|stretch| self.classes[stretch]).into_vec();
        classes.sort_unstable();
        classes.dedup();
        classes
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }
}
