//! A tree under construction. A node is added when it ends, which suits left recursion too.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::Record;
use crate::outcome::{Miss, OUT_OF_MEMORY};

/// The nodes so far, each after its descendants.
pub struct Nodes(Vec<Record>);

impl Nodes {
    /// Positions are kept in 32 bits, which halves the size of a tree.
    fn can_hold(input_length: usize) -> bool {
        u32::try_from(input_length).is_ok()
    }

    pub(crate) fn new(input_length: usize) -> Result<Self, Miss> {
        if Self::can_hold(input_length) { Ok(Self(Vec::new())) } else { Err(OUT_OF_MEMORY) }
    }

    /// A tree that is one error node, over as much of the input as it can hold.
    pub(crate) fn lone_error(rule: u32, input_length: usize) -> Vec<Record> {
        vec![Record {
            start: 0,
            end: u32::try_from(input_length).unwrap_or(0),
            descendants: 0,
            kind: 2 * rule + 1,
        }]
    }

    /// The index that the first descendant of a node that starts now will have.
    #[inline(always)]
    #[must_use]
    pub fn first(&self) -> usize {
        self.0.len()
    }

    /// Adds the parent of the nodes from `first` on.
    #[inline(always)]
    pub fn close(&mut self, rule: u32, first: usize, span: Range<usize>) -> Result<(), Miss> {
        self.close_as(rule, first, span, false)
    }

    #[inline(always)]
    pub(crate) fn close_as(
        &mut self,
        rule: u32,
        first: usize,
        span: Range<usize>,
        is_error: bool,
    ) -> Result<(), Miss> {
        if self.0.len() == self.0.capacity() {
            self.grow()?;
        }
        let descendants = (self.0.len() - first) as u32;
        self.0.push(Record {
            start: span.start as u32,
            end: span.end as u32,
            descendants,
            kind: 2 * rule + u32::from(is_error),
        });
        Ok(())
    }

    /// By half, which wastes less than doubling.
    #[cold]
    fn grow(&mut self) -> Result<(), Miss> {
        let more = (self.0.len() / 2).max(16);
        let fits =
            u32::try_from(self.0.len() + more).is_ok() && self.0.try_reserve_exact(more).is_ok();
        if fits { Ok(()) } else { Err(OUT_OF_MEMORY) }
    }

    /// Puts each node before its descendants, in place. Going backwards, a node waits until its
    /// descendants have been written, so the writing never overtakes the reading.
    pub(crate) fn into_preorder(self) -> Result<Vec<Record>, Miss> {
        let mut records = self.0;
        let mut waiting: Vec<(Record, usize)> = Vec::new();
        let mut unwritten = records.len();
        for index in (0..records.len()).rev() {
            let mut record = records[index];
            // An empty node stands at the next token, unless its parent ends before that.
            if let Some((parent, _)) = waiting.last() {
                let inside = |at: u32| at.max(parent.start).min(parent.end);
                (record.start, record.end) = (inside(record.start), inside(record.end));
            }
            if record.descendants > 0 {
                waiting.try_reserve(1).map_err(|_| OUT_OF_MEMORY)?;
                waiting.push((record, index - record.descendants as usize));
                continue;
            }
            let mut finished = Some(record);
            while let Some(record) = finished {
                unwritten -= 1;
                records[unwritten] = record;
                finished = waiting.pop_if(|(_, first)| *first == index).map(|(parent, _)| parent);
            }
        }
        Ok(records)
    }
}
