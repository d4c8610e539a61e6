//! From clauses to steps.

use super::planner::{Goal, Piece, Planner};
use super::step::*;
use crate::check::Gives;
use crate::check::clause::{Clause, ClauseKind, InstanceId, Repetition};

impl<'g> Planner<'_, '_, 'g> {
    pub fn step(&mut self, clause: &'g Clause, mut goal: Goal<'_>) -> Step<'g> {
        goal.way = goal.way.filter(|&(ways, has_head)| has_head || !ways.is_empty());
        let no_value = Goal { wants_value: false, ..goal };
        match goal.wants_value.then(|| self.checked.values.gives(clause)) {
            Some(Gives::Never) => {
                let parts = [self.step(clause, no_value), Step::Fail]
                    .map(|step| Part { step, names: None });
                return Step::Sequence(parts.into(), Yield::Part(1));
            }
            Some(Gives::Slice) => {
                let (start, goal) = self.spanned(clause, no_value);
                return Step::Slice(start, Box::new(self.step(clause, goal)), clause.loc);
            }
            None if goal.way.is_none() && !self.has_work(clause) => {
                return self.read(&[clause], goal);
            }
            _ => {}
        }
        let inside = self.survey.lookahead.inside(self.checked, self.site, clause, goal.follow);
        match &clause.kind {
            ClauseKind::Call(callee) => self.call(clause, *callee, goal),
            ClauseKind::Choice(alternatives) => match goal.way {
                Some((&[way, ref ways @ ..], has_head)) => {
                    self.step(&alternatives[way], Goal { way: Some((ways, has_head)), ..goal })
                }
                _ => self.choice(alternatives, goal),
            },
            ClauseKind::If(clauses) => self.conditional(clauses, goal),
            &ClauseKind::Repeat {
                ref body,
                form: form @ (Repetition::Option | Repetition::EmptyList),
                ..
            } => self.optional(body, form, goal),
            &ClauseKind::Repeat { min, max, .. } if Some(min) == max => {
                self.repeat(inside[0], &[], goal, |_| Turns::Between(min, max))
            }
            &ClauseKind::Repeat { min, max, .. } => {
                self.repeat(inside[0], &[inside[0].0], goal, |_| Turns::Between(min, max))
            }
            ClauseKind::List { item, separator } => {
                self.repeat(inside[0], &[separator, item], goal, |planner| {
                    Turns::Separated(planner.step(separator, Goal::new(inside[1].1, false)))
                })
            }
            &ClauseKind::Counted { hook, .. } => {
                let spans =
                    self.checked.grammar.hooks[hook].uses.iter().map(|used| used.binding).collect();
                self.repeat(inside[0], &[], goal, |_| Turns::Counted(hook, spans))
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

    /// A token, or a call of another block, or else `$`.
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
        let parts = [Step::Read(skip), step].map(|step| Part { step, names: None });
        Step::Sequence(parts.into(), if goal.wants_value { Yield::Part(1) } else { Yield::Nothing })
    }

    fn call(&mut self, clause: &'g Clause, callee: InstanceId, goal: Goal<'_>) -> Step<'g> {
        let head = || if goal.wants_value { Step::Previous } else { Step::Nothing };
        if !self.node_of(callee) {
            return if goal.way.is_some() {
                head()
            } else {
                self.unwrapped_call(clause, callee, goal)
            };
        }
        let (start, goal) = self.spanned(clause, goal);
        let step =
            if goal.way.is_some() { head() } else { self.unwrapped_call(clause, callee, goal) };
        self.node(callee, start, step)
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
            let (site, in_scope) =
                (std::mem::replace(&mut self.site, callee), std::mem::take(&mut self.in_scope));
            let step = self.step(
                &self.checked.grammar.instances[callee].body,
                Goal::new(self.survey.lookahead.follow(callee), goal.wants_value),
            );
            (self.site, self.in_scope) = (site, in_scope);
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
