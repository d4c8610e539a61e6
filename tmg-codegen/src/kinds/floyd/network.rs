//! The rules as finite automata. Their states are *items*, and item `n` starts rule `n`.

use std::ops::Range;

use super::lexicon::{END, TerminalId};
use super::operations::{Operation, Operations, Place};
use crate::base::collections::IntoVec;
use crate::base::diagnostic::Loc;
use crate::base::graph;
use crate::check::clause::InstanceId;

/// An index into [`Network::rules`].
pub type RuleId = usize;
pub type ItemId = usize;
/// An index into [`Network::edges`].
pub type EdgeId = usize;

pub struct Network {
    pub rules: Vec<InstanceId>,
    /// The rule of each entry.
    pub goals: Vec<RuleId>,
    pub items: usize,
    /// In the order of the items that they leave, and then as written.
    pub edges: Vec<Edge>,
}

/// An operand, and then a terminal or the end of the rule.
#[derive(Clone)]
pub struct Edge {
    pub rule: RuleId,
    pub from: ItemId,
    /// The operand's rule, if there is one.
    pub slot: Option<RuleId>,
    pub terminal: TerminalId,
    /// At the end of the rule, its start.
    pub to: ItemId,
    /// Of the last thing that has been read with it.
    pub loc: Loc,
    /// Orders the ends of one rule as they are written.
    pub rank: usize,
    /// What runs before the terminal is read, and what runs right after.
    pub before: Vec<Operation>,
    pub after: Vec<Operation>,
}

impl Edge {
    pub fn starts_rule(&self) -> bool {
        self.from == self.rule
    }

    pub fn ends_rule(&self) -> bool {
        self.terminal == END
    }

    /// Whether it is a whole alternative with no terminal, so that the automaton makes no move.
    pub fn is_renaming(&self) -> bool {
        self.starts_rule() && self.ends_rule()
    }

    /// Whether it ends its rule with no operand, and with no use for the place of the next token.
    pub fn only_ends_rule(&self) -> bool {
        self.ends_rule()
            && self.slot.is_none()
            && !self.before.contains(&Operation::Mark(Place::NextToken))
    }
    /// Whether it runs an action of a plain rule.
    pub fn has_action(&self, operations: &Operations) -> bool {
        let mut own = self.before.iter().chain(&self.after);
        own.any(|&operation| matches!(operation, Operation::Action(action) if !operations.actions[action].is_in_token))
    }
}

impl Network {
    pub fn edges_from(&self, item: ItemId) -> Range<EdgeId> {
        let first = |item: ItemId| self.edges.partition_point(|edge| edge.from < item);
        first(item)..first(item + 1)
    }

    /// Runs `step` on every edge until it changes nothing. Facts flow both ways along a chain of
    /// rules, so the sweeps do too.
    pub fn settle<'n>(&'n self, mut step: impl FnMut(&'n Edge) -> bool) {
        let sweep = || self.edges.iter().rev().chain(&self.edges);
        while sweep().fold(false, |has_changed, edge| step(edge) | has_changed) {}
    }

    /// For each rule, whether it can match nothing.
    pub fn nullable(&self) -> Vec<bool> {
        let mut nullable = vec![false; self.rules.len()];
        self.settle(|edge| {
            edge.is_renaming()
                && edge.slot.is_none_or(|slot| nullable[slot])
                && raise(&mut nullable[edge.rule])
        });
        nullable
    }

    /// How many rules cannot hold a match of themselves.
    pub fn flat_rules(&self) -> usize {
        let mut calls = vec![Vec::new(); self.rules.len()];
        self.edges.iter().for_each(|edge| calls[edge.rule].extend(edge.slot));
        self.rules.len() - graph::cycles(&calls).iter().map(Vec::len).sum::<usize>()
    }

    /// Drops the edges that no sentence uses. Gives the rules that have no sentence at all.
    pub(super) fn prune(&mut self) -> Vec<RuleId> {
        let mut can_end = vec![false; self.items];
        let is_productive = |edge: &Edge, can_end: &[bool]| {
            edge.slot.is_none_or(|slot| can_end[slot]) && (edge.ends_rule() || can_end[edge.to])
        };
        self.settle(|edge| is_productive(edge, &can_end) && raise(&mut can_end[edge.from]));
        self.edges.retain(|edge| is_productive(edge, &can_end));
        let mut is_reached = vec![false; self.items];
        self.goals.iter().for_each(|&goal| is_reached[goal] = true);
        self.settle(|edge| {
            is_reached[edge.from]
                && (raise(&mut is_reached[edge.to])
                    | edge.slot.is_some_and(|slot| raise(&mut is_reached[slot])))
        });
        self.edges.retain(|edge| is_reached[edge.from]);
        (0..self.rules.len()).filter(|&rule| !can_end[rule]).into_vec()
    }
}

/// Tells whether that changed it.
fn raise(flag: &mut bool) -> bool {
    !std::mem::replace(flag, true)
}
