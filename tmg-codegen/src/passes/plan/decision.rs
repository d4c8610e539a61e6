//! Choices and loops: how a builder finds the way without trying any.

use super::planner::{Goal, Planner};
use super::step::*;
use crate::base::symbols::Next;
use crate::check::Gives;
use crate::check::clause::{Clause, ClauseKind, Origin, Repetition};

impl<'g> Planner<'_, '_, 'g> {
    /// The test for `parts`, where something else could lead to a parse on the bytes in `instead`.
    /// There is none if they are always taken.
    pub(super) fn test(&mut self, parts: &[&'g Clause], instead: Next) -> Option<Test> {
        let first = self.survey.lookahead.of_sequence(self.checked, self.site, parts);
        let viable = first.viable();
        let skipping = self.checked.grammar.instances[self.site].skipping;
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

    /// The start of `parts` that can fail. Once that has matched, nothing else will be tried.
    fn deciding_parts(&self, parts: &[&'g Clause]) -> Vec<&'g Clause> {
        const MAX_CALLS: usize = 4;
        let (mut parts, mut calls) = (parts.to_vec(), 0);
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

    /// Whether an instance is one sequence with a `^`, and means just what its body says.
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

    /// The skipping that comes before the byte that tests look at.
    pub(super) fn skip_for<'t>(
        &mut self,
        mut tests: impl Iterator<Item = &'t Test>,
        goal: Goal<'_>,
    ) -> Option<Leaf> {
        let skipping = self.checked.grammar.instances[self.site].skipping?;
        (!goal.is_skipped && tests.any(|test| test.next.is_some()))
            .then(|| self.skip_leaf(&[skipping]))
    }

    /// For each of `ways`, the bytes on which a later one, or what comes `instead` of them all, may
    /// lead to a parse.
    pub(super) fn insteads(
        &self,
        ways: &[(Vec<&'g Clause>, Next)],
        mut instead: Next,
    ) -> Vec<Next> {
        let mut insteads = Vec::new();
        for (parts, after) in ways.iter().rev() {
            insteads.push(instead);
            instead = instead
                | self.survey.lookahead.of_sequence(self.checked, self.site, parts).before(*after);
        }
        insteads.reverse();
        insteads
    }

    /// The first of `ways` that matches, each planned by `plan`, or else `last`. `after` is what
    /// may follow a way, and `instead` what `last` may start with.
    pub(super) fn first_of(
        &mut self,
        ways: &[(Vec<&'g Clause>, Next)],
        instead: Next,
        goal: Goal<'_>,
        mut plan: impl FnMut(&mut Self, usize, Goal<'_>) -> Step<'g>,
    ) -> Step<'g> {
        let mut arms = Vec::new();
        for ((parts, _), instead) in ways.iter().zip(self.insteads(ways, instead)) {
            let Some(mut test) = self.test(parts, instead) else { break };
            test.moves &= !goal.is_skipped;
            let step =
                plan(self, arms.len(), Goal { is_skipped: goal.is_skipped || test.moves, ..goal });
            arms.push((test, step));
        }
        let last = plan(self, arms.len(), goal);
        if arms.is_empty() {
            return last;
        }
        Step::Choice {
            skip: self.skip_for(arms.iter().map(|(test, _)| test), goal),
            arms,
            last: Box::new(last),
        }
    }

    fn before(&self, clause: &Clause, follow: Next) -> Next {
        self.survey.lookahead.first(self.checked, self.site, clause).before(follow)
    }

    /// The last alternative needs no test: if it is not the one, it fails by itself.
    pub(super) fn choice(&mut self, alternatives: &'g [Clause], goal: Goal<'_>) -> Step<'g> {
        let (last, tested) = alternatives.split_last().expect("a choice has alternatives");
        let ways: Vec<(Vec<&Clause>, Next)> =
            tested.iter().map(|clause| (vec![clause], goal.follow)).collect();
        self.first_of(&ways, self.before(last, goal.follow), goal, |planner, way, goal| {
            planner.step(&alternatives[way], goal)
        })
    }

    pub(super) fn conditional(
        &mut self,
        [condition, then, otherwise]: &'g [Clause; 3],
        goal: Goal<'_>,
    ) -> Step<'g> {
        let ways = [(vec![condition], self.before(then, goal.follow))];
        self.first_of(&ways, self.before(otherwise, goal.follow), goal, |planner, way, goal| {
            match way {
                0 if goal.wants_value
                    && planner.checked.values.of_sequence(&[condition, then]).is_slice() =>
                {
                    planner.sliced(condition, then, goal)
                }
                0 => planner.sequence(&[condition, then], None, goal),
                _ => planner.step(otherwise, goal),
            }
        })
    }

    /// `condition then`, where a value is wanted and neither gives one.
    fn sliced(&mut self, condition: &'g Clause, then: &'g Clause, goal: Goal<'_>) -> Step<'g> {
        let (start, goal) = self.spanned(condition, Goal { wants_value: false, ..goal });
        let step = self.sequence(&[condition, then], None, goal);
        match self.checked.values.of_sequence(&[condition, then]) {
            Gives::Never => Step::Sequence(
                [step, Step::Fail].map(|step| Part { step, names: None }).into(),
                Yield::Part(1),
            ),
            _ => Step::Slice(start, Box::new(step), then.loc),
        }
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
        match goal.way {
            Some((&[way, ref ways @ ..], has_head)) => {
                plan(self, way, Goal { way: Some((ways, has_head)), ..goal })
            }
            _ => self.first_of(&[(vec![body], goal.follow)], goal.follow, goal, plan),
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

    /// A loop over `body`, with what may follow that. It takes another turn if `tested` matches.
    pub(super) fn repeat(
        &mut self,
        (body, after): (&'g Clause, Next),
        tested: &[&'g Clause],
        goal: Goal<'_>,
        turns: impl FnOnce(&mut Self) -> Turns<'g>,
    ) -> Step<'g> {
        self.has_loop = true;
        let (turns, mut test) = (turns(self), self.test(tested, goal.follow).unwrap_or_default());
        // A turn that needs no test has not been skipped to.
        let is_skipped = test.moves && matches!(turns, Turns::Between(0, _));
        test.moves &= !matches!(turns, Turns::Counted(..));
        let body = self.step(body, Goal { is_skipped, ..Goal::new(after, goal.wants_value) });
        let skip = self.skip_for([&test].into_iter(), Goal::new(after, false));
        Step::Repeat(Box::new(Repeat { turns, body, skip, test, collects: goal.wants_value }))
    }
}
