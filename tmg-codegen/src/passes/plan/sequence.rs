//! Sequences, with their bindings and actions.

use super::planner::{Goal, Planner};
use super::step::*;
use crate::base::collections::Set;
use crate::check::capture::{bound_by, mentions_inside};
use crate::check::clause::{BindingId, Clause, ClauseKind};

use crate::syntax::ast::{Name, Rust};

impl<'g> Planner<'_, '_, 'g> {
    pub(super) fn action(
        &mut self,
        clause: &'g Clause,
        body: &'g Clause,
        code: &'g Rust,
        goal: Goal<'_>,
    ) -> Step<'g> {
        if self.product == Product::Tree {
            return self.step(body, goal);
        }
        let parts = if body.is_after_skipping() { vec![body] } else { body.parts() };
        let start = self.start(clause, goal);
        let step = self.sequence(&parts, Some((code, start)), goal);
        if goal.wants_value { step } else { Step::Discard(Box::new(step)) }
    }

    pub(super) fn sequence(
        &mut self,
        clauses: &[&'g Clause],
        action: Option<(&'g Rust, Start)>,
        goal: Goal<'_>,
    ) -> Step<'g> {
        let giving = self
            .checked
            .values
            .giving_part(clauses)
            .filter(|_| goal.wants_value && action.is_none());
        let mut mentions =
            if self.product == Product::Tree { Set::new() } else { mentions_inside(clauses) };
        let are_deferred =
            !bound_by(self.checked.grammar, clauses).iter().any(|name| mentions.contains(name));
        if let Some((code, _)) = action {
            code.add_mentions(&mut mentions);
        }
        let (outer, mut parts, mut gives) = (self.in_scope.len(), Vec::new(), Yield::Nothing);
        // Parts with nothing to build are read together.
        let mut unread: Option<(Vec<&'g Clause>, Goal<'_>)> = None;
        for (index, (clause, follow)) in self
            .survey
            .lookahead
            .in_sequence(self.checked, self.site, clauses, goal.follow)
            .into_iter()
            .enumerate()
        {
            let goal = Goal {
                wants_value: giving == Some(index),
                follow,
                way: goal.way.filter(|_| index == 0),
                is_skipped: goal.is_skipped && index == usize::from(clauses[0].is_left_operand()),
            };
            let names = if let ClauseKind::Bind { binding, .. } = clause.kind {
                self.names(binding, &mentions, action.is_some())
                    .map(|names| Names { are_deferred, ..names })
            } else {
                None
            };
            if names.is_none() && !goal.wants_value && goal.way.is_none() && !self.has_work(clause)
            {
                let (clauses, first) = unread.get_or_insert((Vec::new(), goal));
                clauses.push(clause);
                first.follow = follow;
                continue;
            }
            parts.extend(
                unread
                    .take()
                    .map(|(clauses, goal)| Part { step: self.read(&clauses, goal), names: None }),
            );
            if goal.wants_value {
                gives = Yield::Part(parts.len());
            }
            parts.push(match names {
                Some(names) => self.bound(names, goal),
                None => Part { step: self.step(clause, goal), names: None },
            });
        }
        parts.extend(
            unread.map(|(clauses, goal)| Part { step: self.read(&clauses, goal), names: None }),
        );
        self.in_scope.truncate(outer);
        Step::Sequence(parts, action.map_or(gives, |(code, start)| Yield::Action(code, start)))
    }

    /// The variables to make of a binding. One that nothing at all uses is made, so that rustc
    /// warns.
    fn names(&self, id: BindingId, mentions: &Set<String>, has_action: bool) -> Option<Names> {
        let binding = &self.checked.grammar.bindings[id];
        let is_wanted = |name: &Option<Name>| {
            name.as_ref().is_some_and(|name| {
                mentions.contains(&name.text) || (has_action && !binding.is_early)
            })
        };
        let pattern =
            binding.pattern.iter().flat_map(Rust::binders).any(|name| mentions.contains(&name));
        let names = Names {
            binding: id,
            span: is_wanted(&binding.span),
            value: is_wanted(&binding.value),
            pattern,
            are_deferred: false,
        };
        (names.span || names.value || names.pattern || binding.is_early).then_some(names)
    }

    fn bound(&mut self, names: Names, goal: Goal<'_>) -> Part<'g> {
        let binding = &self.checked.grammar.bindings[names.binding];
        let goal = Goal { wants_value: goal.wants_value || names.value, ..goal };
        let (start, goal) = match self.checked.skipping_before(self.site, &binding.body) {
            // The span must be the one that the recognizer gives its hooks.
            Some(skipping) if binding.is_early => (
                Start::Skipped { skip: self.skip_leaf(&[skipping]), moves: true },
                Goal { is_skipped: true, ..goal },
            ),
            _ if !binding.is_early && (names.span || names.pattern) => {
                self.spanned(&binding.body, goal)
            }
            _ => (Start::Here, goal),
        };
        let step = self.step(&binding.body, goal);
        self.in_scope.extend(binding.is_early.then_some(names.binding));
        Part { step, names: Some((names, start)) }
    }
}
