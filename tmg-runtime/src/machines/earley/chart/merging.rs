//! Calls that differ only in where they start.
//!
//! All that a call does later is to move its waiters on. So one whose waiters are those of the previous
//! call of its nonterminal can be that call, where no tree needs its start. Then two loops side by side,
//! such as the `ws ws` of many RFCs, take linear time, and a long run of one loop takes no memory.

use super::{Chart, NONE};

impl<const KEEPS: bool> Chart<'_, KEEPS> {
    /// At the end of a set, whose calls start at `first`. Waiters may wait in one another's calls, so it
    /// takes every call for merged until its waiters show otherwise.
    #[inline(always)]
    pub(super) fn merge_calls(&mut self, first: u32, scanned: &mut [(u32, u32, u32)]) {
        self.is_merged.clear();
        self.is_merged.extend(self.fresh.iter().map(|&(_, previous)| previous != NONE));
        let mut has_changed = true;
        while core::mem::take(&mut has_changed) {
            for index in 0..self.fresh.len() {
                if self.is_merged[index] && !self.has_same_waiters(first, index) {
                    (self.is_merged[index], has_changed) = (false, true);
                }
            }
        }
        if self.is_merged.contains(&true) {
            scanned.iter_mut().for_each(|(_, call, _)| *call = self.merged(first, *call));
            let start = self.waiters.len() - self.fresh_waiters;
            for index in start..self.waiters.len() {
                self.waiters[index].call = self.merged(first, self.waiters[index].call);
            }
            for (&(nonterminal, previous), _) in
                self.fresh.iter().zip(&self.is_merged).filter(|&(_, &is_merged)| is_merged)
            {
                self.latest_calls[nonterminal as usize] = previous;
            }
            if !self.is_merged.contains(&false) {
                self.calls.truncate(first as usize);
                self.waiters.truncate(start);
            }
        }
        self.fresh.clear();
        self.fresh_waiters = 0;
    }

    #[inline(always)]
    fn merged(&self, first: u32, call: u32) -> u32 {
        let index = call.wrapping_sub(first) as usize;
        if self.is_merged.get(index) == Some(&true) { self.fresh[index].1 } else { call }
    }

    #[inline(always)]
    fn has_same_waiters(&mut self, first: u32, index: usize) -> bool {
        let (mut own, mut other) = (
            self.calls[first as usize + index].waiter,
            self.calls[self.fresh[index].1 as usize].waiter,
        );
        while let (Some(one), Some(two)) =
            (self.waiters.get(own as usize), self.waiters.get(other as usize))
        {
            self.steps += 1;
            if one.dot != two.dot || self.merged(first, one.call) != two.call {
                return false;
            }
            (own, other) = (one.next, two.next);
        }
        own == other
    }
}
