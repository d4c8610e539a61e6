//! The plain rules as finite automata, whose states are called *items*.
//!
//! An edge takes at most one operand, and then a terminal or the end of the rule. So
//! `e = e "+" t | t` has two items and three edges:
//!
//! ```text
//! start ── e "+" ──▶ item ── t, end
//! start ── t, end
//! ```

use std::ops::Range;

use super::lexicon::{END, TerminalId};
use super::operations::{MarkAt, Operation, Operations};
use crate::base::collections::{Bits, IntoVec};
use crate::base::diagnostic::Loc;
use crate::base::graph;
use crate::check::clause::InstanceId;

/// An index into [`Network::rules`].
pub type PlainRuleId = usize;
/// Item `n` is the start of rule `n`. The others follow a terminal.
pub type ItemId = usize;
/// An index into [`Network::edges`].
pub type EdgeId = usize;

pub struct Network {
    pub rules: Vec<InstanceId>,
    /// The *goals*: the rule of each entry.
    pub goals: Vec<PlainRuleId>,
    /// The number of items.
    pub items: usize,
    /// Sorted by the items that they leave, and then in the order of the text.
    pub edges: Vec<Edge>,
}

/// A step in a rule: perhaps an operand, and then a terminal or the end of the rule.
#[derive(Clone)]
pub struct Edge {
    pub rule: PlainRuleId,
    pub from: ItemId,
    /// The *slot*: the rule that the operand must match, if there is an operand.
    pub slot: Option<PlainRuleId>,
    /// [`END`] at the end of the rule.
    pub terminal: TerminalId,
    /// The item that it leads to. At the end of the rule, the start of that rule.
    pub to: ItemId,
    /// Where errors show it: at the last terminal or call that the rule has read with it.
    pub loc: Loc,
    /// Orders the edges of a rule as they are written. Where an input has two derivations, its tree
    /// takes the edge of lower rank.
    pub rank: usize,
    /// What runs once the operand has been built, before the terminal is read.
    pub before: Vec<Operation>,
    /// What runs right after the terminal, because it cannot wait for the next operand.
    pub after: Vec<Operation>,
}

impl Edge {
    pub fn starts_rule(&self) -> bool {
        self.from == self.rule
    }

    pub fn ends_rule(&self) -> bool {
        self.terminal == END
    }

    /// Whether it is a whole alternative with no terminal, for which the automaton makes no move.
    pub fn is_renaming(&self) -> bool {
        self.starts_rule() && self.ends_rule()
    }

    /// Whether it can be taken without a look at the next token: it ends its rule, has no operand,
    /// and does not mark where that token starts.
    pub fn needs_no_token(&self) -> bool {
        self.ends_rule()
            && self.slot.is_none()
            && !self.before.contains(&Operation::Mark(MarkAt::NextToken))
    }

    /// Whether it runs an action of a plain rule.
    pub fn has_action(&self, operations: &Operations) -> bool {
        let is_action = |operation: &Operation| match *operation {
            Operation::Action(index) => !operations.actions[index].is_in_token,
            _ => false,
        };
        self.before.iter().any(is_action) || self.after.iter().any(is_action)
    }
}

impl Network {
    pub fn edges_from(&self, item: ItemId) -> Range<EdgeId> {
        let first = |item: ItemId| self.edges.partition_point(|edge| edge.from < item);
        first(item)..first(item + 1)
    }

    /// The edges that open a handle, by reading the first terminal of a rule.
    pub fn opening_edges(&self) -> Vec<EdgeId> {
        let opens = |&id: &EdgeId| self.edges[id].starts_rule() && !self.edges[id].ends_rule();
        (0..self.edges.len()).filter(opens).into_vec()
    }

    /// Finds a fixpoint: runs `step` on all edges until it no longer reports a change. Some facts
    /// flow up a chain of rules and others down, so the sweeps go both ways.
    pub fn settle<'n>(&'n self, step: &mut dyn FnMut(&'n Edge) -> bool) {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for edge in self.edges.iter().rev() {
                has_changed |= step(edge);
            }
            for edge in &self.edges {
                has_changed |= step(edge);
            }
        }
    }

    /// The rules that can match nothing.
    pub fn nullable(&self) -> Bits {
        let mut nullable = Bits::default();
        self.settle(&mut |edge| {
            edge.is_renaming()
                && edge.slot.is_none_or(|slot| nullable.contains(slot))
                && nullable.insert(edge.rule)
        });
        nullable
    }

    /// For each item, the terminals on the edges that lead to it.
    pub fn latest_terminals(&self) -> Vec<Bits> {
        let mut latest = vec![Bits::default(); self.items];
        for edge in &self.edges {
            if !edge.ends_rule() {
                latest[edge.to].insert(edge.terminal);
            }
        }
        latest
    }

    /// The number of rules that are not recursive.
    pub fn flat_rules(&self) -> usize {
        let mut calls = vec![Vec::new(); self.rules.len()];
        for edge in &self.edges {
            calls[edge.rule].extend(edge.slot);
        }
        self.rules.len() - graph::cycles(&calls).concat().len()
    }

    /// Drops the edges that no accepted input uses. Gives the rules that match no input at all.
    pub fn prune(&mut self) -> Vec<PlainRuleId> {
        let mut can_end = Bits::default();
        let is_productive = |edge: &Edge, can_end: &Bits| {
            edge.slot.is_none_or(|slot| can_end.contains(slot))
                && (edge.ends_rule() || can_end.contains(edge.to))
        };
        self.settle(&mut |edge| is_productive(edge, &can_end) && can_end.insert(edge.from));
        let mut reached = Bits::of(&self.goals);
        self.settle(&mut |edge| {
            (reached.contains(edge.from) && is_productive(edge, &can_end))
                && (reached.insert(edge.to) | edge.slot.is_some_and(|slot| reached.insert(slot)))
        });
        self.edges.retain(|edge| reached.contains(edge.from) && is_productive(edge, &can_end));
        (0..self.rules.len()).filter(|&rule| !can_end.contains(rule)).into_vec()
    }
}

/// A step for [`Network::settle`]: adds the set at `from`, if there is such an index, to the set at
/// `to`. Tells whether that has grown.
pub fn inherit(sets: &mut [Bits], to: usize, from: Option<usize>) -> bool {
    let Some(from) = from else { return false };
    // The set is moved out so that the other can be borrowed. If `from == to`, that other is then
    // empty, and nothing changes.
    let mut heir = std::mem::take(&mut sets[to]);
    let has_grown = heir.insert_all(&sets[from]);
    sets[to] = heir;
    has_grown
}
