//! A set of small numbers, with one bit for each.

/// The last word is never zero, so equal sets have equal words.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Bits(Vec<u64>);

impl Bits {
    pub fn of(members: &[usize]) -> Self {
        let mut set = Self::default();
        for &member in members {
            set.insert(member);
        }
        set
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, member: usize) -> bool {
        self.word(member / 64) >> (member % 64) & 1 == 1
    }

    /// The bits of the 64 numbers from `64 * index` on, with the least number lowest.
    pub fn word(&self, index: usize) -> u64 {
        if index < self.0.len() { self.0[index] } else { 0 }
    }

    /// Adds `member`, and tells whether it is new.
    pub fn insert(&mut self, member: usize) -> bool {
        let is_new = !self.contains(member);
        self.0.resize(self.0.len().max(member / 64 + 1), 0);
        self.0[member / 64] |= 1 << (member % 64);
        is_new
    }

    /// Adds the members of `other`, and tells whether any of them is new.
    pub fn insert_all(&mut self, other: &Self) -> bool {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        let mut new = 0;
        for (index, word) in other.0.iter().enumerate() {
            new |= word & !self.0[index];
            self.0[index] |= word;
        }
        new != 0
    }

    /// The least number that is in both sets.
    pub fn first_common(&self, other: &Self) -> Option<usize> {
        for (index, word) in self.0.iter().enumerate() {
            let common = word & other.word(index);
            if common != 0 {
                return Some(64 * index + common.trailing_zeros() as usize);
            }
        }
        None
    }

    /// The members in ascending order.
    pub fn members(&self) -> Vec<usize> {
        let mut members = Vec::new();
        for (index, &(mut rest)) in self.0.iter().enumerate() {
            while rest != 0 {
                members.push(64 * index + rest.trailing_zeros() as usize);
                rest &= rest - 1;
            }
        }
        members
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn agrees_with_the_standard_set() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let mut draw = || Vec::from_iter((0..rng.usize(..12)).map(|_| rng.usize(..200)));
            let lists = [draw(), draw()];
            let [mut ours, more] = lists.each_ref().map(|list| Bits::of(list));
            let [first, second] = lists.map(BTreeSet::from_iter);
            assert_eq!(ours.first_common(&more), first.intersection(&second).next().copied());
            assert_eq!(ours.insert_all(&more), !second.is_subset(&first));
            assert_eq!(ours.members(), Vec::from_iter(&first | &second));
            assert!(ours == Bits::of(&ours.members()));
        }
    }
}
