//! From terms to steps.

use super::planner::{Goal, Piece, Planner};
use super::step::*;
use crate::check::Gives;
use crate::check::term::{InstanceId, Repetition, Term, TermKind};

impl<'g> Planner<'_, '_, 'g> {
    pub fn step(&mut self, term: &'g Term, mut goal: Goal<'_>) -> Step<'g> {
        goal.way = goal.way.filter(|&(ways, has_head)| has_head || !ways.is_empty());
        let no_value = Goal { wants_value: false, ..goal };
        match goal.wants_value.then(|| self.checked.values.gives(term)) {
            Some(Gives::Never) => {
                let parts =
                    [self.step(term, no_value), Step::Fail].map(|step| Part { step, names: None });
                return Step::Sequence(parts.into(), Yield::Part(1));
            }
            Some(Gives::Slice) => {
                let (start, goal) = self.spanned(term, no_value);
                return Step::Slice(start, Box::new(self.step(term, goal)), term.loc);
            }
            None if goal.way.is_none() && !self.has_work(term) => return self.read(&[term], goal),
            _ => {}
        }
        let inside = self.survey.lookahead.inside(self.checked, self.site, term, goal.follow);
        match &term.kind {
            TermKind::Call(callee) => self.call(term, *callee, goal),
            TermKind::Choice(alternatives) => match goal.way {
                Some((&[way, ref ways @ ..], has_head)) => {
                    self.step(&alternatives[way], Goal { way: Some((ways, has_head)), ..goal })
                }
                _ => self.choice(alternatives, goal),
            },
            TermKind::If(terms) => self.conditional(terms, goal),
            &TermKind::Repeat {
                ref body,
                form: form @ (Repetition::Option | Repetition::EmptyList),
                ..
            } => self.optional(body, form, goal),
            &TermKind::Repeat { min, max, .. } if Some(min) == max => {
                self.repeat(inside[0], &[], goal, |_| Turns::Between(min, max))
            }
            &TermKind::Repeat { min, max, .. } => {
                self.repeat(inside[0], &[inside[0].0], goal, |_| Turns::Between(min, max))
            }
            TermKind::List { item, separator } => {
                self.repeat(inside[0], &[separator, item], goal, |planner| {
                    Turns::Separated(planner.step(separator, Goal::new(inside[1].1, false)))
                })
            }
            &TermKind::Counted { hook, .. } => {
                let spans =
                    self.checked.grammar.hooks[hook].uses.iter().map(|used| used.binding).collect();
                self.repeat(inside[0], &[], goal, |_| Turns::Counted(hook, spans))
            }
            TermKind::Action { body, code } => self.action(term, body, code, goal),
            TermKind::Bind { body, .. } => self.step(body, goal),
            TermKind::Table(table) => self.whole_table(table.instance, goal),
            &TermKind::Operand(table, operand) => self.operand(table, operand, goal),
            TermKind::SignEnd(_) => Step::SignEnd,
            _ if term.is_after_skipping() => self.after_skipping(term, goal),
            _ => self.sequence(&term.parts(), None, goal),
        }
    }

    pub fn read(&mut self, terms: &[&'g Term], goal: Goal<'_>) -> Step<'g> {
        let mut terms = terms.to_vec();
        if goal.is_skipped && terms[0].is_after_skipping() {
            terms[0] = terms[0].children()[1];
        }
        if terms.iter().all(|term| matches!(term.kind, TermKind::Empty | TermKind::SignEnd(_))) {
            Step::Nothing
        } else {
            Step::Read(self.leaf(&terms, goal.follow, false))
        }
    }

    /// A token, or a call of another block, or else `$`.
    fn after_skipping(&mut self, term: &'g Term, goal: Goal<'_>) -> Step<'g> {
        let [skip, token] = term.children()[..] else {
            unreachable!("skipping comes before one term")
        };
        let step = self.step(token, Goal { is_skipped: true, ..goal });
        if goal.is_skipped {
            return step;
        }
        let skip = self.skip_leaf(skip.callee().as_slice());
        if self.checked.is_hollow(term) {
            return Step::Hollow(skip, Box::new(step));
        }
        let parts = [Step::Read(skip), step].map(|step| Part { step, names: None });
        Step::Sequence(parts.into(), if goal.wants_value { Yield::Part(1) } else { Yield::Nothing })
    }

    fn call(&mut self, term: &'g Term, callee: InstanceId, goal: Goal<'_>) -> Step<'g> {
        let head = || if goal.wants_value { Step::Previous } else { Step::Nothing };
        if !self.node_of(callee) {
            return if goal.way.is_some() {
                head()
            } else {
                self.unwrapped_call(term, callee, goal)
            };
        }
        let (start, goal) = self.spanned(term, goal);
        let step =
            if goal.way.is_some() { head() } else { self.unwrapped_call(term, callee, goal) };
        self.node(callee, start, step)
    }

    /// A call, without its node.
    pub fn unwrapped_call(
        &mut self,
        term: &'g Term,
        callee: InstanceId,
        goal: Goal<'_>,
    ) -> Step<'g> {
        if !goal.wants_value && !self.callee_has_work(callee) {
            return self.read(&[term], goal);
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
        self.used_as(goal, function, Step::Call(function, term.loc))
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
