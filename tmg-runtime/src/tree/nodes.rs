//! A tree under construction.
//!
//! A node is added when it ends, after its descendants. That suits left recursion, where it is not
//! known at a node's start how many others will be wrapped around it.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::{FLAG_BITS, IS_APPLICATION, IS_ERROR, Record, Records, Sign};
use crate::base::outcome::{Miss, OUT_OF_MEMORY};

/// The nodes so far, each after its descendants.
pub struct Nodes(Records);

impl Nodes {
    /// Whether a tree can describe an input of this length. Positions are kept in 32 bits, which
    /// halves the size of a tree.
    fn can_hold(input_length: usize) -> bool {
        u32::try_from(input_length).is_ok()
    }

    pub(crate) fn new(input_length: usize) -> Result<Self, Miss> {
        if Self::can_hold(input_length) { Ok(Self(Records::default())) } else { Err(OUT_OF_MEMORY) }
    }

    /// A tree whose only node is an error node over the whole input. If the input is too long for a
    /// tree, the node is empty.
    pub(crate) fn lone_error(rule: u32, input_length: usize) -> Records {
        let end = u32::try_from(input_length).unwrap_or(0);
        let root = Record { start: 0, end, descendants: 0, kind: rule << FLAG_BITS | IS_ERROR };
        Records { nodes: vec![root], signs: Vec::new() }
    }

    /// The index that the first descendant of a node that starts now will have.
    #[inline(always)]
    #[must_use]
    pub fn first(&self) -> usize {
        self.0.nodes.len()
    }

    /// Adds a node of `rule`, whose descendants are the nodes from the index `first` on.
    #[inline(always)]
    pub fn close(&mut self, rule: u32, first: usize, span: Range<usize>) -> Result<(), Miss> {
        self.push(rule << FLAG_BITS, first, span)
    }

    /// Like [`Self::close`], for a call of an operator table. If the whole call is one application
    /// of an operator, that node stands for the call, and none is added.
    #[inline]
    pub fn close_table(&mut self, rule: u32, first: usize, span: Range<usize>) -> Result<(), Miss> {
        let is_there = self.0.nodes[first..].last().is_some_and(|last| {
            last.kind == rule << FLAG_BITS | IS_APPLICATION
                && (last.start as usize..last.end as usize) == span
        });
        if is_there { Ok(()) } else { self.close(rule, first, span) }
    }

    /// Like [`Self::close`], for an application of the operator whose first token has the span
    /// `sign`.
    #[inline]
    pub fn apply(
        &mut self,
        rule: u32,
        first: usize,
        span: Range<usize>,
        sign: Range<usize>,
    ) -> Result<(), Miss> {
        let narrow = |span: &Range<usize>| span.start as u32..span.end as u32;
        // All empty signs are stored alike, so that equal trees compare equal however they were
        // built.
        let sign = if sign.is_empty() { 0..0 } else { narrow(&sign) };
        self.0.signs.try_reserve(1).map_err(|_| OUT_OF_MEMORY)?;
        self.0.signs.push(Sign { application: narrow(&span), span: sign });
        self.push(rule << FLAG_BITS | IS_APPLICATION, first, span)
    }

    pub(crate) fn close_error(
        &mut self,
        rule: u32,
        first: usize,
        span: Range<usize>,
    ) -> Result<(), Miss> {
        self.push(rule << FLAG_BITS | IS_ERROR, first, span)
    }

    #[inline(always)]
    fn push(&mut self, kind: u32, first: usize, span: Range<usize>) -> Result<(), Miss> {
        if self.0.nodes.len() == self.0.nodes.capacity() {
            self.grow()?;
        }
        let descendants = (self.0.nodes.len() - first) as u32;
        self.0.nodes.push(Record {
            start: span.start as u32,
            end: span.end as u32,
            descendants,
            kind,
        });
        Ok(())
    }

    /// Grows the vector by half, which wastes less memory than doubling.
    #[cold]
    fn grow(&mut self) -> Result<(), Miss> {
        let more = (self.0.nodes.len() / 2).max(16);
        let fits = u32::try_from(self.0.nodes.len() + more).is_ok()
            && self.0.nodes.try_reserve_exact(more).is_ok();
        if fits { Ok(()) } else { Err(OUT_OF_MEMORY) }
    }

    /// Finishes a tree whose nodes were added from right to left.
    pub(crate) fn into_reversed(mut self) -> Records {
        self.0.nodes.reverse();
        self.0
    }

    /// Finishes a tree, by moving each node before its descendants, in place.
    ///
    /// Both reading and writing go from the end. A parent is read before its descendants, and is
    /// held back until they have been written. So the writing never overtakes the reading.
    pub(crate) fn into_preorder(self) -> Result<Records, Miss> {
        let Records { nodes: mut records, signs } = self.0;
        let mut waiting: Vec<(Record, usize)> = Vec::new();
        let mut unwritten = records.len();
        for index in (0..records.len()).rev() {
            let mut record = records[index];
            // An empty node stands at the next token, unless its parent ends before that.
            if let Some((parent, _)) = waiting.last() {
                let inside = |at: u32| at.max(parent.start).min(parent.end);
                record.start = inside(record.start);
                record.end = inside(record.end);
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
        Ok(Records { nodes: records, signs })
    }
}
