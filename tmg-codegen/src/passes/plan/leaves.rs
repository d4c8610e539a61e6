//! What a builder leaves to the recognizer: reading, probing, and finding where a span starts.

use super::lookahead::Foreign;
use super::planner::{Goal, Planner};
use super::step::*;
use crate::base::symbols::Next;
use crate::check::clause::{Clause, InstanceId};
use crate::ir;

impl Planner<'_, '_, '_> {
    /// A leaf for a sequence of `clauses`. `follow` is what may come after any skipping. What a probe
    /// reads is read again by whatever builds it.
    pub fn leaf(&mut self, clauses: &[&Clause], follow: Next, is_probe: bool) -> Leaf {
        let skipping = self.checked.grammar.instances[self.home].skipping;
        let blanks = skipping.map_or(Next::NONE, |skipping| self.survey.lookahead.blanks(skipping));
        let body = self.lowering.sequence_in(self.home, &self.in_scope, clauses);
        self.leaf_of(body, follow | blanks, is_probe)
    }

    pub fn skip_leaf(&mut self, skippings: &[InstanceId]) -> Leaf {
        let body = self.lowering.skippings(skippings);
        self.leaf_of(body, Next::ALL, true)
    }

    pub fn leaf_of(&mut self, body: ir::Id, follow: Next, is_reread: bool) -> Leaf {
        // A hook may rebuild a value at the same place many times, and in any run.
        let is_pure = self.product == Product::PureValue;
        let rule = self.lowering.leaf(self.home, body, follow, is_reread || is_pure, !is_pure);
        let spans =
            self.in_scope[self.in_scope.len() - self.lowering.program.rules[rule].slots..].to_vec();
        Leaf { rule, spans }
    }

    /// Where the span of `clause` starts.
    pub fn start(&mut self, clause: &Clause, goal: Goal<'_>) -> Start {
        if goal.entered.is_some() {
            return Start::Seed;
        }
        let first = self.survey.lookahead.first(self.checked, self.home, clause);
        let mut skippings = Vec::new();
        if let Some(skipping) = self.checked.skipping_before(self.home, clause)
            && !goal.is_skipped
        {
            skippings.push(skipping);
        }
        // A rule of another block starts after that block's skipping too.
        let mut moves = first.starts_with_token();
        if let Foreign::Always(foreign) = first.foreign {
            skippings.push(foreign);
            moves = false;
        }
        if skippings.is_empty() {
            return Start::Here;
        }
        Start::Skipped { skip: self.skip_leaf(&skippings), moves }
    }

    /// The start of `clause`, and the goal for it once that has been found.
    pub fn spanned<'w>(&mut self, clause: &Clause, goal: Goal<'w>) -> (Start, Goal<'w>) {
        let start = self.start(clause, goal);
        let is_skipped = goal.is_skipped || matches!(start, Start::Skipped { moves: true, .. });
        (start, Goal { is_skipped, ..goal })
    }
}
