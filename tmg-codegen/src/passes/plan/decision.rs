//! Choices and loops: how a builder picks an alternative, or decides on another turn, before it
//! builds anything of it.

use super::planner::{Goal, Planner};
use super::step::*;
use crate::base::collections::IntoVec;
use crate::base::symbols::Next;
use crate::check::Gives;
use crate::check::clause::{Clause, ClauseKind, Origin, Repetition};

/// One way to go on at a choice.
pub(super) struct Way<'g> {
    /// What it reads.
    pub parts: Vec<&'g Clause>,
    /// What may come after that.
    pub follow: Next,
}

impl<'g> Planner<'_, '_, 'g> {
    /// The test for whether to take `parts`, where something else could lead to a parse on the bytes in
    /// `instead`. Only on those does it need a probe. There is no test if the parts are always taken.
    pub(super) fn test(&mut self, parts: &[&'g Clause], instead: Next) -> Option<Test> {
        let first = self.survey.lookahead.of_sequence(self.checked, self.home, parts);
        let viable = first.viable();
        let skipping = self.checked.grammar.instances[self.home].skipping;
        let mut test = Test::default();
        if viable != Next::ALL {
            test.next = Some(viable);
            test.moves = first.starts_with_token() && skipping.is_some();
        }
        let mut deciding = self.deciding_parts(parts);
        if !deciding.is_empty() && viable.meets(instead) {
            // Finding the next byte has done the skipping, so the probe need not do it again.
            if test.next.is_some()
                && deciding[0].is_after_skipping()
                && let [skip, token] = deciding[0].children()[..]
                && skip.callee() == skipping
            {
                deciding[0] = token;
                test.probes_next_token = true;
            }
            test.probe = Some(self.leaf(&deciding, Next::NONE, true));
        }
        (test.next.is_some() || test.probe.is_some()).then_some(test)
    }

    /// As much of `parts` as can fail, which is all that a probe has to match. For `"if" ^ condition`
    /// that is `"if"`.
    fn deciding_parts(&self, parts: &[&'g Clause]) -> Vec<&'g Clause> {
        const MAX_CALLS: usize = 4;
        let mut parts = parts.to_vec();
        let mut calls = 0;
        while let Some(last) = parts.pop() {
            match &last.kind {
                ClauseKind::Empty
                | ClauseKind::SignEnd(_)
                | ClauseKind::Commit(_)
                | ClauseKind::Stop(_)
                | ClauseKind::Unwind(_)
                | ClauseKind::Repeat { min: 0, .. } => {}
                ClauseKind::Sequence(_) | ClauseKind::Action { .. } | ClauseKind::Bind { .. }
                    if !last.is_after_skipping() =>
                {
                    parts.extend(last.children())
                }
                &ClauseKind::Call(callee) if calls < MAX_CALLS && self.commits(callee) => {
                    calls += 1;
                    parts.push(&self.checked.grammar.instances[callee].body);
                }
                _ => {
                    parts.push(last);
                    break;
                }
            }
        }
        parts
    }

    /// Whether an instance is one sequence with a `^`, and its body can stand in for a call of it.
    /// It cannot if the instance is left-recursive, or if a `fail(rule)` unwinds to it.
    fn commits(&self, id: usize) -> bool {
        let instance = &self.checked.grammar.instances[id];
        let body = if let ClauseKind::Action { body, .. } = &instance.body.kind {
            body
        } else {
            &instance.body
        };
        let is_target =
            instance.origin == Origin::Rule && self.checked.targets.contains(&instance.definition);
        let ClauseKind::Sequence(parts) = &body.kind else { return false };
        matches!(parts[parts.len() - 1].kind, ClauseKind::Commit(_))
            && !is_target
            && self.checked.cycle_of(id).is_none()
    }

    /// The leaf that skips to the next byte, if a test `looks_at_next` and the rule skips.
    pub(super) fn skip_if(&mut self, looks_at_next: bool) -> Option<Leaf> {
        let skipping = self.checked.grammar.instances[self.home].skipping?;
        looks_at_next.then(|| self.skip_leaf(&[skipping]))
    }

    /// For each of `ways`, the bytes on which a later one, or what comes `instead` of them all, may
    /// lead to a parse.
    pub(super) fn insteads(&self, ways: &[Way<'g>], mut instead: Next) -> Vec<Next> {
        let mut insteads = Vec::new();
        for Way { parts, follow } in ways.iter().rev() {
            insteads.push(instead);
            let first = self.survey.lookahead.of_sequence(self.checked, self.home, parts);
            instead = instead | first.before(*follow);
        }
        insteads.reverse();
        insteads
    }

    /// Takes the first of `ways` that matches, or else a last way that may start with `instead`. `plan`
    /// gives the step for a way by its index, which for the last way is the number of the others.
    pub(super) fn first_of(
        &mut self,
        ways: &[Way<'g>],
        instead: Next,
        goal: Goal<'_>,
        plan: &dyn Fn(&mut Self, usize, Goal<'_>) -> Step<'g>,
    ) -> Step<'g> {
        let mut arms = Vec::new();
        let mut looks_at_next = false;
        for (way, instead) in ways.iter().zip(self.insteads(ways, instead)) {
            // A way that needs no test is the last.
            let Some(mut test) = self.test(&way.parts, instead) else { break };
            test.moves &= !goal.is_skipped;
            looks_at_next |= test.next.is_some();
            let is_skipped = goal.is_skipped || test.moves;
            arms.push((test, plan(self, arms.len(), Goal { is_skipped, ..goal })));
        }
        let last = plan(self, arms.len(), goal);
        if arms.is_empty() {
            return last;
        }
        Step::Choice {
            skip: self.skip_if(looks_at_next && !goal.is_skipped),
            arms,
            last: Box::new(last),
        }
    }

    fn before(&self, clause: &Clause, follow: Next) -> Next {
        self.survey.lookahead.first(self.checked, self.home, clause).before(follow)
    }

    /// The last alternative needs no test: if it is not the one, it fails by itself.
    pub(super) fn choice(&mut self, alternatives: &'g [Clause], goal: Goal<'_>) -> Step<'g> {
        if let Some((chosen, goal)) = goal.chosen() {
            return self.step(&alternatives[chosen], goal);
        }
        let (last, tested) = alternatives.split_last().expect("a choice has alternatives");
        let ways =
            tested.iter().map(|clause| Way { parts: vec![clause], follow: goal.follow }).into_vec();
        self.first_of(&ways, self.before(last, goal.follow), goal, &|planner, way, goal| {
            planner.step(&alternatives[way], goal)
        })
    }

    pub(super) fn conditional(
        &mut self,
        [condition, then, otherwise]: &'g [Clause; 3],
        goal: Goal<'_>,
    ) -> Step<'g> {
        let ways = [Way { parts: vec![condition], follow: self.before(then, goal.follow) }];
        self.first_of(&ways, self.before(otherwise, goal.follow), goal, &|planner, way, goal| {
            if way == 1 {
                return planner.step(otherwise, goal);
            }
            let both = [condition, then];
            let gives = planner.checked.values.of_sequence(&both);
            let plan = |planner: &mut Self, goal: Goal<'_>| planner.sequence(&both, None, goal);
            if goal.wants_value && gives.is_slice() {
                planner.sliced(&gives, condition, then.loc, goal, &plan)
            } else {
                plan(planner, goal)
            }
        })
    }

    pub(super) fn optional(
        &mut self,
        body: &'g Clause,
        form: Repetition,
        goal: Goal<'_>,
    ) -> Step<'g> {
        let plan =
            |planner: &mut Self, way: usize, goal: Goal<'_>| match (way, goal.wants_value, form) {
                (0, true, Repetition::Option) => Step::Present(Box::new(planner.item(body, goal))),
                (0, ..) => planner.step(body, goal),
                (_, false, _) => Step::Nothing,
                (_, true, Repetition::Option) => {
                    Step::Absent(Some(planner.checked.values.gives(body)).filter(Gives::is_known))
                }
                (_, true, _) => Step::NoItems,
            };
        match goal.chosen() {
            Some((chosen, goal)) => plan(self, chosen, goal),
            None => {
                let ways = [Way { parts: vec![body], follow: goal.follow }];
                self.first_of(&ways, goal.follow, goal, &plan)
            }
        }
    }

    /// The value inside an `Option`, which has a type even if it never matches.
    fn item(&mut self, body: &'g Clause, goal: Goal<'_>) -> Step<'g> {
        match self.checked.values.gives(body) {
            Gives::Never => Step::Slice(
                Start::Here,
                Box::new(self.step(body, Goal { wants_value: false, ..goal })),
                body.loc,
            ),
            _ => self.step(body, goal),
        }
    }

    /// A loop over `body`, after which `after` may come. It takes another turn if `tested` matches.
    pub(super) fn repeat(
        &mut self,
        (body, after): (&'g Clause, Next),
        tested: &[&'g Clause],
        goal: Goal<'_>,
        turns: Turns<'g>,
    ) -> Step<'g> {
        self.has_loop = true;
        let test = self.test(tested, goal.follow).unwrap_or_default();
        // The test moves the cursor, so the body can count on that only if every turn has the test.
        let is_skipped = test.moves && matches!(turns, Turns::Between(0, _));
        let body = self.step(body, Goal { is_skipped, ..Goal::new(after, goal.wants_value) });
        let skip = self.skip_if(test.next.is_some());
        Step::Repeat(Box::new(Repeat { turns, body, skip, test, collects: goal.wants_value }))
    }
}
