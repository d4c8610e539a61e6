//! Follows the *renamings*: the alternatives that have no terminal.
//!
//! With `e = t | ();` a match of `t` *counts as* a match of `e`, and so does the empty match. The
//! automaton makes no move for that, so its tables must know all that an operand counts as.

use super::limits::{Refusal, check_size};
use super::network::{EdgeId, Network, PlainRuleId};
use crate::base::collections::{Bits, sort_by_key};

pub struct Renamings {
    /// For each rule: the other rules that count as it, in ascending order, and then `None` if the
    /// empty match does. Each comes with the innermost edge of the first chain of renamings that
    /// leads there.
    pub sources: Vec<Vec<(Option<PlainRuleId>, EdgeId)>>,
    /// For each rule, all the rules that it counts as, itself included.
    pub counts_as: Vec<Bits>,
    /// For each edge that ends a handle, the rules that this handle counts as. Each comes with a
    /// rank: of two edges that give the same rule, the one that the text leads to first ranks
    /// lower.
    pub preferences: Vec<Vec<(PlainRuleId, usize)>>,
    /// A rule, and a renaming that is a second way for something to count as it. That is an
    /// ambiguity.
    pub detour: Option<(PlainRuleId, EdgeId)>,
    /// The size of all this, which counts towards the limit on the tables.
    pub cells: usize,
}

impl Renamings {
    pub fn new(network: &Network) -> Result<Self, Refusal> {
        let rules = network.rules.len();
        // The edges that end each rule, with the first written last, as a stack needs them.
        let mut ends: Vec<Vec<EdgeId>> = vec![Vec::new(); rules];
        for (id, edge) in network.edges.iter().enumerate() {
            if edge.ends_rule() {
                ends[edge.rule].push(id);
            }
        }
        for ends in &mut ends {
            sort_by_key(ends, |&id| network.edges[id].rank);
            ends.reverse();
        }
        let mut renamings = Self {
            sources: Vec::new(),
            counts_as: vec![Bits::default(); rules],
            preferences: vec![Vec::new(); network.edges.len()],
            detour: None,
            cells: 0,
        };
        for wanted in 0..rules {
            renamings.search(network, &ends, wanted);
            check_size(renamings.cells, 0)?;
        }
        Ok(renamings)
    }

    /// Finds all that counts as the rule `wanted`, depth first in the order of the text.
    fn search(&mut self, network: &Network, ends: &[Vec<EdgeId>], wanted: PlainRuleId) {
        self.counts_as[wanted].insert(wanted);
        let mut sources = Vec::new();
        let mut is_nullable = false;
        let mut open = ends[wanted].clone();
        while let Some(id) = open.pop() {
            let edge = &network.edges[id];
            self.cells += 1;
            if !edge.is_renaming() {
                self.preferences[id].push((wanted, self.cells));
                continue;
            }
            let is_new = match edge.slot {
                Some(slot) => self.counts_as[slot].insert(wanted),
                None => !std::mem::replace(&mut is_nullable, true),
            };
            if !is_new {
                self.detour = self.detour.or(Some((wanted, id)));
                continue;
            }
            sources.push((edge.slot, id));
            if let Some(slot) = edge.slot {
                open.extend_from_slice(&ends[slot]);
            }
        }
        sort_by_key(&mut sources, |(source, _)| source.unwrap_or(usize::MAX));
        self.sources.push(sources);
    }

    /// The edge by which `source` counts as `wanted`, if it is among the [`Self::sources`] of that.
    pub fn edge(&self, wanted: PlainRuleId, source: Option<PlainRuleId>) -> Option<EdgeId> {
        Some(self.sources[wanted].iter().find(|(known, _)| *known == source)?.1)
    }
}
