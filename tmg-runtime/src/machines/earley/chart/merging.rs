//! Merges calls that differ only in where they start.
//!
//! All that a call does later is to move its waiters on. So if it has the same waiters as the
//! previous call of its nonterminal, that call can stand for it, provided that no tree needs its
//! start. Two loops side by side, such as the `ws ws` of many RFCs, then take linear time, and a
//! long run of one loop takes no memory.

use super::{Chart, NONE};

impl<const KEEPS: bool> Chart<'_, KEEPS> {
    /// Merges the calls of the set that has just been closed, which are numbered from `first`.
    ///
    /// A waiter may itself belong to one of these calls, so whether two calls are equal can depend
    /// on other merges. Hence every call starts out as merged, and is unmerged when its waiters
    /// differ, until nothing changes.
    #[inline(always)]
    pub(super) fn merge_calls(&mut self, first: u32, scanned: &mut [(u32, u32, u32)]) {
        self.is_merged.clear();
        self.is_merged.extend(self.fresh.iter().map(|&(_, previous)| previous != NONE));
        let mut has_changed = true;
        while core::mem::take(&mut has_changed) {
            for index in 0..self.fresh.len() {
                if self.is_merged[index] && !self.has_same_waiters(first, index) {
                    self.is_merged[index] = false;
                    has_changed = true;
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

    /// The call that stands for `call`.
    #[inline(always)]
    fn merged(&self, first: u32, call: u32) -> u32 {
        let index = call.wrapping_sub(first) as usize;
        if self.is_merged.get(index) == Some(&true) { self.fresh[index].1 } else { call }
    }

    #[inline(always)]
    fn has_same_waiters(&mut self, first: u32, index: usize) -> bool {
        let mut newer = self.calls[first as usize + index].waiter;
        let mut older = self.calls[self.fresh[index].1 as usize].waiter;
        while let (Some(one), Some(two)) =
            (self.waiters.get(newer as usize), self.waiters.get(older as usize))
        {
            self.steps += 1;
            if one.dot != two.dot || self.merged(first, one.call) != two.call {
                return false;
            }
            newer = one.next;
            older = two.next;
        }
        newer == older
    }
}
