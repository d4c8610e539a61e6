//! A set of small numbers.

/// It has no zero word at its end, so equal sets are equal.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Bits(Vec<u64>);

impl Bits {
    pub fn contains(&self, member: usize) -> bool {
        self.0.get(member / 64).is_some_and(|word| word >> (member % 64) & 1 == 1)
    }

    /// Tells whether it is new.
    pub fn insert(&mut self, member: usize) -> bool {
        let is_new = !self.contains(member);
        self.0.resize(self.0.len().max(member / 64 + 1), 0);
        self.0[member / 64] |= 1 << (member % 64);
        is_new
    }

    /// Tells whether any is new.
    pub fn insert_all(&mut self, other: &Self) -> bool {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        let mut new = 0;
        for (own, other) in self.0.iter_mut().zip(&other.0) {
            new |= other & !*own;
            *own |= other;
        }
        new != 0
    }

    /// The least member of both.
    pub fn first_common(&self, other: &Self) -> Option<usize> {
        let mut words = self.0.iter().zip(&other.0).map(|(own, other)| own & other).enumerate();
        words
            .find(|&(_, word)| word != 0)
            .map(|(index, word)| 64 * index + word.trailing_zeros() as usize)
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().flat_map(|(index, &word)| {
            let rests =
                std::iter::successors(Some(word), |&rest| Some(rest & rest.wrapping_sub(1)));
            rests
                .take_while(|&rest| rest != 0)
                .map(move |rest| 64 * index + rest.trailing_zeros() as usize)
        })
    }
}

/// Adds the set at `from`, if any, to the one at `to`, and tells whether that grew.
pub fn inherit(sets: &mut [Bits], to: usize, from: Option<usize>) -> bool {
    let both = from.and_then(|from| sets.get_disjoint_mut([to, from]).ok());
    both.is_some_and(|[to, from]| to.insert_all(from))
}
