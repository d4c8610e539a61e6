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
        let wants_part = goal.wants_value && action.is_none();
        let giving = if wants_part { self.checked.values.giving_part(clauses) } else { None };
        // The names that the user's Rust mentions, inside the sequence and then in its action.
        let mut mentions =
            if self.product == Product::Tree { Set::new() } else { mentions_inside(clauses) };
        let are_deferred =
            !bound_by(self.checked.grammar, clauses).iter().any(|name| mentions.contains(name));
        if let Some((code, _)) = action {
            code.add_mentions(&mut mentions);
        }
        let outer_scope = self.in_scope.len();
        let mut parts = Vec::new();
        let mut gives = Yield::Nothing;
        // Neighbours with nothing to build are read together, by one leaf.
        let mut unread: Vec<&'g Clause> = Vec::new();
        let mut unread_goal = goal;
        let follows =
            self.survey.lookahead.in_sequence(self.checked, self.home, clauses, goal.follow);
        for (index, &(clause, follow)) in follows.iter().enumerate() {
            let goal = Goal {
                wants_value: giving == Some(index),
                follow,
                entered: if index == 0 { goal.entered } else { None },
                // A left operand has been read already, so the cursor stands at the part after it.
                is_skipped: goal.is_skipped && index == usize::from(clauses[0].is_left_operand()),
            };
            let names = match clause.kind {
                ClauseKind::Bind { binding, .. } => {
                    self.names(binding, &mentions, action.is_some())
                }
                _ => None,
            };
            if names.is_none()
                && !goal.wants_value
                && goal.entered.is_none()
                && !self.has_work(clause)
            {
                unread_goal = if unread.is_empty() { goal } else { Goal { follow, ..unread_goal } };
                unread.push(clause);
                continue;
            }
            if !unread.is_empty() {
                parts.push(Part { step: self.read(&unread, unread_goal), names: None });
                unread.clear();
            }
            if goal.wants_value {
                gives = Yield::Part(parts.len());
            }
            parts.push(match names {
                Some(names) => self.bound(Names { are_deferred, ..names }, goal),
                None => Part { step: self.step(clause, goal), names: None },
            });
        }
        if !unread.is_empty() {
            parts.push(Part { step: self.read(&unread, unread_goal), names: None });
        }
        self.in_scope.truncate(outer_scope);
        if let Some((code, start)) = action {
            gives = Yield::Action(code, start);
        }
        Step::Sequence(parts, gives)
    }

    /// The variables to declare for a binding, or `None` if it needs neither a variable nor its
    /// span. In a sequence with an action, a variable that nothing uses is declared too, so that
    /// rustc warns of it.
    fn names(&self, id: BindingId, mentions: &Set<String>, has_action: bool) -> Option<Names> {
        let binding = &self.checked.grammar.bindings[id];
        let is_wanted = |name: &Option<Name>| {
            name.as_ref().is_some_and(|name| {
                mentions.contains(&name.text) || (has_action && !binding.is_early)
            })
        };
        let pattern = binding
            .pattern
            .as_ref()
            .is_some_and(|pattern| pattern.binders().iter().any(|name| mentions.contains(name)));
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
        let (start, goal) = match self.checked.skipping_before(self.home, &binding.body) {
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
        if binding.is_early {
            self.in_scope.push(names.binding);
        }
        Part { step, names: Some((names, start)) }
    }
}
