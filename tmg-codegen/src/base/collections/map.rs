//! A hash map and a hash set that keep their items in the order of insertion. So whatever is generated
//! by going through one is the same in every run.

use std::borrow::Borrow;
use std::hash::{Hash, Hasher};
use std::ops::Index;

/// A map from which nothing is removed. Each key has a *place*: the number of keys inserted before it.
#[derive(Clone)]
pub struct Map<K, V> {
    items: Vec<(K, V)>,
    places: Places,
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K, V> Map<K, V> {
    pub fn new() -> Self {
        Self { items: Vec::new(), places: Places::default() }
    }

    /// The keys and their values, by their places.
    pub fn items(&self) -> &[(K, V)] {
        &self.items
    }
}

impl<K: Hash + Eq, V> Map<K, V> {
    pub fn place_of<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        self.places.find(hash(key), &|place| self.items[place].0.borrow() == key)
    }

    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        Some(&self.items[self.place_of(key)?].1)
    }

    pub fn contains_key(&self, key: &K) -> bool {
        self.place_of(key).is_some()
    }

    /// Gives the value that the key had before, if it had one.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        let Some(place) = self.place_of(&key) else {
            self.push(key, value);
            return None;
        };
        Some(std::mem::replace(&mut self.items[place].1, value))
    }

    /// The value of the key. If it has none yet, it gets the one that `make` gives.
    pub fn get_or_insert_with(&mut self, key: K, make: impl FnOnce() -> V) -> &mut V {
        let place = match self.place_of(&key) {
            Some(place) => place,
            None => self.push(key, make()),
        };
        &mut self.items[place].1
    }

    /// Adds a key that is known to be new, and gives its place.
    fn push(&mut self, key: K, value: V) -> usize {
        self.places.push(hash(&key));
        self.items.push((key, value));
        self.items.len() - 1
    }
}

impl<K: Hash + Eq + Borrow<Q>, Q: Hash + Eq + ?Sized, V> Index<&Q> for Map<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the key has been inserted")
    }
}

/// A set from which nothing is removed. It also serves to number things as they come.
#[derive(Clone)]
pub struct Set<T> {
    items: Vec<T>,
    places: Places,
}

impl<T> Default for Set<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Set<T> {
    pub fn new() -> Self {
        Self { items: Vec::new(), places: Places::default() }
    }

    /// The members, by their places.
    pub fn items(&self) -> &[T] {
        &self.items
    }
}

impl<T: Hash + Eq> Set<T> {
    /// How many members were inserted before this one.
    pub fn place_of<Q: Hash + Eq + ?Sized>(&self, item: &Q) -> Option<usize>
    where
        T: Borrow<Q>,
    {
        self.places.find(hash(item), &|place| self.items[place].borrow() == item)
    }

    pub fn contains<Q: Hash + Eq + ?Sized>(&self, item: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.place_of(item).is_some()
    }

    /// Tells whether the item is new.
    pub fn insert(&mut self, item: T) -> bool {
        let count = self.items.len();
        self.number(item) == count
    }

    /// Inserts the item unless it is a member, and gives its place.
    pub fn number(&mut self, item: T) -> usize {
        if let Some(place) = self.place_of(&item) {
            return place;
        }
        self.places.push(hash(&item));
        self.items.push(item);
        self.items.len() - 1
    }
}

/// Finds the place of an item by its hash. It knows nothing of the item's type, so all maps share its code.
#[derive(Clone, Default)]
struct Places {
    /// For each bucket, the latest place whose hash falls into it. The number of buckets is a power of two.
    buckets: Vec<Option<usize>>,
    /// For each place, its hash and the place before it in the same bucket.
    links: Vec<(usize, Option<usize>)>,
}

impl Places {
    fn find(&self, hash: usize, is_sought: &dyn Fn(usize) -> bool) -> Option<usize> {
        let mut place = self.buckets[hash & self.buckets.len().checked_sub(1)?]?;
        while self.links[place].0 != hash || !is_sought(place) {
            place = self.links[place].1?;
        }
        Some(place)
    }

    fn push(&mut self, hash: usize) {
        let mut unlinked = self.links.len();
        if self.links.len() == self.buckets.len() {
            self.buckets = vec![None; (4 * self.buckets.len()).max(8)];
            unlinked = 0;
        }
        self.links.push((hash, None));
        for place in unlinked..self.links.len() {
            let bucket = self.links[place].0 & (self.buckets.len() - 1);
            self.links[place].1 = self.buckets[bucket].replace(place);
        }
    }
}

fn hash<T: Hash + ?Sized>(item: &T) -> usize {
    let mut mixer = Mixer(0);
    item.hash(&mut mixer);
    mixer.finish() as usize
}

/// A multiplicative hash. The generator runs unoptimized, where the standard hash is many times slower.
struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.write_u64(byte as u64);
        }
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn write_u64(&mut self, word: u64) {
        // 2⁶⁴ divided by the golden ratio. The product mixes best into its high half, which the shift
        // then folds into the low bits that pick a bucket.
        let product = (self.0 ^ word).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        self.0 = product ^ (product >> 32);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;

    #[test]
    fn agrees_with_the_standard_map_and_keeps_the_order() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut map, mut set) = (Map::new(), Set::new());
        let (mut theirs, mut order) = (HashMap::new(), Vec::new());
        for value in 0..5_000 {
            let key = (rng.usize(..60), rng.u8(..30).to_string());
            assert_eq!(map.get(&key), theirs.get(&key));
            let old = theirs.insert(key.clone(), value);
            assert_eq!(map.insert(key.clone(), value), old);
            assert_eq!(set.insert(key.clone()), old.is_none());
            order.extend(old.is_none().then_some(key));
        }
        assert_eq!(set.items(), order);
        assert!(map.items().iter().map(|(key, _)| key).eq(&order));
    }

    #[test]
    fn regular_keys_spread_over_the_buckets() {
        for stride in [1, 8, 1 << 16, 1 << 24] {
            let mut set = Set::new();
            (0..100_usize)
                .for_each(|a| (0..80_usize).for_each(|b| _ = set.insert((a * stride, b))));
            assert!(set.places.buckets.iter().flatten().count() > 4_000, "{stride}");
        }
    }
}
