//! Left recursion: each branch is a function of the value of the stage before.

use super::planner::{Goal, Piece, Planner};
use super::step::*;
use crate::base::symbols::Next;
use crate::check::Cycle;
use crate::check::clause::{Clause, InstanceId};
use crate::check::stages::{BranchId, Stage};

impl<'g> Planner<'_, '_, 'g> {
    pub(super) fn grow(&mut self, cycle: &Cycle<'g>, called: InstanceId) -> Step<'g> {
        self.has_loop = true;
        let stages = cycle.stages(called);
        let start =
            self.start(&self.checked.grammar.instances[called].body, Goal::new(Next::NONE, false));
        // Where some stage does not count, an extension that matches may still be given up.
        let end = stages[1..].iter().any(|stage| stage.finish.is_none()).then(|| {
            let call = self.lowering.call(called);
            self.leaf_of(call, Next::NONE, true)
        });
        let is_skipped = matches!(start, Start::Skipped { moves: true, .. });
        let seed = self.stage(cycle, &stages[0], Next::NONE, is_skipped, |_| Step::Fail);
        let gives: Vec<_> = stages[1..]
            .iter()
            .map(|stage| stage.owner.and_then(|owner| self.gives_of(owner)))
            .collect();
        let steps = stages[1..].iter().map(|stage| {
            let finish = |planner: &mut Self| match &stage.finish {
                Some(renamings) => {
                    Step::Finish(Box::new(planner.branches(cycle, renamings, Step::Previous)))
                }
                None => Step::Fail,
            };
            if end.is_none() {
                return self.stage(
                    cycle,
                    stage,
                    self.survey.lookahead.follow(called),
                    false,
                    finish,
                );
            }
            let arms = vec![(Test { is_grown: true, ..Test::default() }, finish(self))];
            Step::Choice {
                skip: None,
                arms,
                last: Box::new(self.stage(cycle, stage, Next::NONE, false, |_| Step::Fail)),
            }
        });
        Step::Grow(Box::new(Grow {
            stages: gives.into_iter().zip(steps).collect(),
            start,
            end,
            seed,
        }))
    }

    /// The first step of `stage` that matches, or `otherwise`, which may go on with `instead`.
    fn stage(
        &mut self,
        cycle: &Cycle<'g>,
        stage: &Stage,
        instead: Next,
        is_skipped: bool,
        otherwise: impl Fn(&mut Self) -> Step<'g>,
    ) -> Step<'g> {
        let after = self.survey.lookahead.after_stage(self.checked, cycle);
        let ways: Vec<(Vec<&'g Clause>, Next)> = stage
            .steps
            .iter()
            .map(|step| (cycle.branches[step.branch].rest.clone(), after))
            .collect();
        let mut choice = self.first_of(
            &ways,
            instead,
            Goal { is_skipped, ..Goal::new(after, false) },
            |planner, way, _| {
                let Some(step) = stage.steps.get(way) else { return otherwise(planner) };
                let previous = if stage.owner.is_some() { Step::Previous } else { Step::Nothing };
                Step::Stage(
                    step.next,
                    Box::new(planner.branches(
                        cycle,
                        &[&step.renamings[..], &[step.branch]].concat(),
                        previous,
                    )),
                )
            },
        );
        // The span of the stage before is taken later, so it must still end at the cursor.
        if let (Step::Choice { arms, .. }, Some(_)) = (&mut choice, stage.owner) {
            arms.iter_mut().for_each(|(test, _)| test.moves = false);
        }
        choice
    }

    /// Applies each branch in turn, the first to `previous`.
    fn branches(
        &mut self,
        cycle: &Cycle<'g>,
        branches: &[BranchId],
        previous: Step<'g>,
    ) -> Step<'g> {
        branches.iter().fold(previous, |previous, &branch| {
            Step::Branch(
                self.function(cycle.branches[branch].owner, Piece::Branch(branch)),
                Box::new(previous),
            )
        })
    }
}
