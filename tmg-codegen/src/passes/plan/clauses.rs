//! Plans a clause: the dispatch over its kinds, and calls.

use super::planner::{Goal, Piece, Planner};
use super::step::*;
use crate::base::collections::IntoVec;
use crate::base::diagnostic::Loc;
use crate::check::Gives;
use crate::check::clause::{Clause, ClauseKind, InstanceId, Repetition};

impl<'g> Planner<'_, '_, 'g> {
    pub fn step(&mut self, clause: &'g Clause, mut goal: Goal<'_>) -> Step<'g> {
        goal.entered = goal.entered.filter(|entered| entered.has_head || !entered.path.is_empty());
        if goal.wants_value {
            let gives = self.checked.values.gives(clause);
            if gives.is_slice() {
                let plan = |planner: &mut Self, goal: Goal<'_>| planner.step(clause, goal);
                return self.sliced(&gives, clause, clause.loc, goal, &plan);
            }
        } else if goal.entered.is_none() && !self.has_work(clause) {
            return self.read(&[clause], goal);
        }
        let inside = self.survey.lookahead.inside(self.checked, self.home, clause, goal.follow);
        match &clause.kind {
            ClauseKind::Call(callee) => self.call(clause, *callee, goal),
            ClauseKind::Choice(alternatives) => self.choice(alternatives, goal),
            ClauseKind::If(clauses) => self.conditional(clauses, goal),
            &ClauseKind::Repeat {
                ref body,
                form: form @ (Repetition::Option | Repetition::EmptyList),
                ..
            } => self.optional(body, form, goal),
            &ClauseKind::Repeat { min, max, .. } if Some(min) == max => {
                self.repeat(inside[0], &[], goal, Turns::Between(min, max))
            }
            &ClauseKind::Repeat { min, max, .. } => {
                self.repeat(inside[0], &[inside[0].0], goal, Turns::Between(min, max))
            }
            ClauseKind::List { item, separator } => {
                let between = self.step(separator, Goal::new(inside[1].1, false));
                self.repeat(inside[0], &[separator, item], goal, Turns::Separated(between))
            }
            &ClauseKind::Counted { hook, .. } => {
                let spans = self.checked.grammar.hooks[hook]
                    .uses
                    .iter()
                    .map(|used| used.binding)
                    .into_vec();
                self.repeat(inside[0], &[], goal, Turns::Counted(hook, spans))
            }
            ClauseKind::Action { body, code } => self.action(clause, body, code, goal),
            ClauseKind::Bind { body, .. } => self.step(body, goal),
            ClauseKind::Table(table) => self.whole_table(table.instance, goal),
            &ClauseKind::Operand(table, operand) => self.operand(table, operand, goal),
            ClauseKind::SignEnd(_) => Step::SignEnd,
            _ if clause.is_after_skipping() => self.after_skipping(clause, goal),
            _ => self.sequence(&clause.parts(), None, goal),
        }
    }

    /// The step for the value of something with no action or type of its own. That value is the
    /// input that it reads, unless `gives` says that it never matches. `first` is the clause that
    /// it starts with, and `plan` gives the step that reads it. A type error is shown at `loc`.
    pub(super) fn sliced(
        &mut self,
        gives: &Gives,
        first: &'g Clause,
        loc: Loc,
        goal: Goal<'_>,
        plan: &dyn Fn(&mut Self, Goal<'_>) -> Step<'g>,
    ) -> Step<'g> {
        let goal = Goal { wants_value: false, ..goal };
        if let Gives::Never = gives {
            return Step::chain(vec![plan(self, goal), Step::Fail], Some(1));
        }
        let (start, goal) = self.spanned(first, goal);
        Step::Slice(start, Box::new(plan(self, goal)), loc)
    }

    /// Moves over `clauses`, which build nothing.
    pub fn read(&mut self, clauses: &[&'g Clause], goal: Goal<'_>) -> Step<'g> {
        let mut clauses = clauses.to_vec();
        if goal.is_skipped && clauses[0].is_after_skipping() {
            clauses[0] = clauses[0].children()[1];
        }
        if clauses
            .iter()
            .all(|clause| matches!(clause.kind, ClauseKind::Empty | ClauseKind::SignEnd(_)))
        {
            Step::Nothing
        } else {
            Step::Read(self.leaf(&clauses, goal.follow, false))
        }
    }

    /// Skipping and then one clause: a token, a call of another block, or `$`.
    fn after_skipping(&mut self, clause: &'g Clause, goal: Goal<'_>) -> Step<'g> {
        let [skip, token] = clause.children()[..] else {
            unreachable!("skipping comes before one clause")
        };
        let step = self.step(token, Goal { is_skipped: true, ..goal });
        if goal.is_skipped {
            return step;
        }
        let skip = self.skip_leaf(skip.callee().as_slice());
        if self.checked.is_hollow(clause) {
            return Step::Hollow(skip, Box::new(step));
        }
        Step::chain(vec![Step::Read(skip), step], goal.wants_value.then_some(1))
    }

    fn call(&mut self, clause: &'g Clause, callee: InstanceId, goal: Goal<'_>) -> Step<'g> {
        let (start, goal) = if self.makes_node(callee) {
            let (start, goal) = self.spanned(clause, goal);
            (Some(start), goal)
        } else {
            (None, goal)
        };
        let step = match goal.entered {
            // The call is the head of a branch of left recursion, so the stage before has read it.
            Some(_) if goal.wants_value => Step::Previous,
            Some(_) => Step::Nothing,
            None => self.unwrapped_call(clause, callee, goal),
        };
        match start {
            Some(start) => self.node(callee, start, step),
            None => step,
        }
    }

    /// A call, without its node.
    pub fn unwrapped_call(
        &mut self,
        clause: &'g Clause,
        callee: InstanceId,
        goal: Goal<'_>,
    ) -> Step<'g> {
        if !goal.wants_value && !self.callee_has_work(callee) {
            return self.read(&[clause], goal);
        }
        let gives = self.checked.values.of_instance(callee);
        if self.product != Product::Tree && gives.is_inferred() {
            // No type is written for the callee, so it cannot be a function, and is planned in place.
            let home = std::mem::replace(&mut self.home, callee);
            let in_scope = std::mem::take(&mut self.in_scope);
            let goal = Goal::new(self.survey.lookahead.follow(callee), goal.wants_value);
            let step = self.step(&self.checked.grammar.instances[callee].body, goal);
            self.home = home;
            self.in_scope = in_scope;
            return step;
        }
        let function = self.function(callee, Piece::Whole);
        self.used_as(goal, function, Step::Call(function, clause.loc))
    }

    /// A `call` of `function`, which drops its value unless that is wanted.
    pub fn used_as(&self, goal: Goal<'_>, function: FunctionId, call: Step<'g>) -> Step<'g> {
        if goal.wants_value || self.functions[function].gives.is_none() {
            call
        } else {
            Step::Discard(Box::new(call))
        }
    }
}
