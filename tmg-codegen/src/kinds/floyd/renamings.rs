//! Alternatives with no terminal, by which the match of one rule, or of nothing, counts as another's.

use std::collections::BTreeMap;

use super::bits::Bits;
use super::network::{EdgeId, Network, RuleId};
use super::{Checks, check_size};
use crate::base::collections::IntoVec;

pub struct Renamings {
    /// For each rule: what counts as it, with the first edge written that takes that a step closer.
    pub steps: Vec<BTreeMap<Option<RuleId>, EdgeId>>,
    /// For each rule, all that it counts as, itself included.
    pub above: Vec<Bits>,
    /// For each edge that ends a handle: each rule that this counts as, and how many such edges come
    /// before it among that rule's alternatives.
    pub preferences: Vec<Vec<(RuleId, usize)>>,
    /// An edge that leads from a rule to something that counts as it already.
    pub detour: Option<(RuleId, EdgeId)>,
    pub cells: usize,
}

impl Renamings {
    pub(super) fn new(network: &Network) -> Checks<Self> {
        let rules = network.rules.len();
        let mut ends: Vec<Vec<EdgeId>> = vec![Vec::new(); rules];
        (network.edges.iter().enumerate())
            .filter(|(_, edge)| edge.ends_rule())
            .for_each(|(id, edge)| ends[edge.rule].push(id));
        ends.iter_mut().for_each(|ends| ends.sort_by_key(|&id| network.edges[id].rank));
        let mut all = Self {
            steps: vec![BTreeMap::new(); rules],
            above: vec![Bits::default(); rules],
            preferences: vec![Vec::new(); network.edges.len()],
            detour: None,
            cells: 0,
        };
        for wanted in 0..rules {
            all.above[wanted].insert(wanted);
            let mut open: Vec<EdgeId> = ends[wanted].iter().rev().copied().into_vec();
            while let Some(id) = open.pop() {
                let edge = &network.edges[id];
                all.cells += 1;
                if !edge.is_renaming() {
                    all.preferences[id].push((wanted, all.cells));
                } else if edge.slot == Some(wanted) || all.steps[wanted].contains_key(&edge.slot) {
                    all.detour.get_or_insert((wanted, id));
                } else {
                    all.steps[wanted].insert(edge.slot, id);
                    edge.slot.into_iter().for_each(|slot| _ = all.above[slot].insert(wanted));
                    open.extend(edge.slot.into_iter().flat_map(|slot| ends[slot].iter().rev()));
                }
            }
            check_size(all.cells, 0)?;
        }
        Ok(all)
    }
}
