//! A map from a key and a position to a value. It uses no hashing, so no input can force
//! collisions.
//!
//! Each position has a linked list with one element for each key stored there, so the size of the
//! grammar bounds the length of a list. The heads of the lists lie in pages of [`PAGE`] positions,
//! which are allocated only where something is stored.

use alloc::vec::Vec;

use crate::base::memory::try_push;

const PAGE: usize = 64;

/// One more than an index, so that zero means none.
type Link = u32;

pub(crate) struct Table<V> {
    /// For each page of positions, its place in `pages`.
    directory: Vec<Link>,
    /// For each position, the head of its list in `entries`.
    pages: Vec<[Link; PAGE]>,
    entries: Vec<Stored<V>>,
}

struct Stored<V> {
    value: V,
    key: u32,
    next: Link,
}

impl<V: Copy> Table<V> {
    pub(crate) const fn new() -> Self {
        Self { directory: Vec::new(), pages: Vec::new(), entries: Vec::new() }
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn get(&self, key: u32, at: usize) -> Option<V> {
        let page = self.directory.get(at / PAGE)?.checked_sub(1)?;
        let mut link = self.pages[page as usize][at % PAGE];
        loop {
            let entry = &self.entries[link.checked_sub(1)? as usize];
            if entry.key == key {
                return Some(entry.value);
            }
            link = entry.next;
        }
    }

    /// Gives `None` if there is no memory for the entry.
    pub(crate) fn insert(&mut self, key: u32, at: usize, value: V) -> Option<()> {
        let slot = at / PAGE;
        if slot >= self.directory.len() {
            self.directory.try_reserve(slot + 1 - self.directory.len()).ok()?;
            self.directory.resize(slot + 1, 0);
        }
        if self.directory[slot] == 0 {
            self.directory[slot] = push(&mut self.pages, [0; PAGE])?;
        }
        let head = &mut self.pages[self.directory[slot] as usize - 1][at % PAGE];
        *head = push(&mut self.entries, Stored { value, key, next: *head })?;
        Some(())
    }
}

fn push<T>(items: &mut Vec<T>, item: T) -> Option<Link> {
    let link = Link::try_from(items.len() + 1).ok()?;
    try_push(items, item).ok().map(|()| link)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn agrees_with_a_map() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut table = Table::new();
        let mut map = BTreeMap::new();
        for value in 0..20_000 {
            let key = rng.u32(..5);
            let at = rng.usize(..3_000);
            assert_eq!(table.get(key, at), map.get(&(key, at)).copied());
            if rng.bool() {
                table.insert(key, at, value).unwrap();
                map.insert((key, at), value);
            }
        }
    }

    #[test]
    fn a_position_past_all_memory_is_refused() {
        assert_eq!(Table::new().insert(0, usize::MAX, ()), None);
    }
}
