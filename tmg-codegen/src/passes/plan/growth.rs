//! Left recursion. A *branch* is one alternative of a rule of the cycle, and becomes a function of
//! the value of the stage before. `check::stages` defines the terms.

use super::decision::Way;
use super::planner::{Goal, Piece, Planner};
use super::step::*;
use crate::base::symbols::Next;
use crate::check::Cycle;
use crate::check::clause::InstanceId;
use crate::check::stages::{BranchId, Stage};

impl<'g> Planner<'_, '_, 'g> {
    pub(super) fn grow(&mut self, cycle: &Cycle<'g>, called: InstanceId) -> Step<'g> {
        self.has_loop = true;
        let stages = cycle.stages(called);
        let start =
            self.start(&self.checked.grammar.instances[called].body, Goal::new(Next::NONE, false));
        // Where some stage does not count, an extension that matches may still be given up. A builder
        // cannot go back, so it first asks the recognizer where the whole rule ends.
        let end = stages[1..].iter().any(|stage| stage.finish.is_none()).then(|| {
            let call = self.lowering.call(called);
            self.leaf_of(call, Next::NONE, true)
        });
        let is_skipped = matches!(start, Start::Skipped { moves: true, .. });
        let seed = self.stage(cycle, &stages[0], None, is_skipped);
        let mut later = Vec::new();
        for stage in &stages[1..] {
            let step = if end.is_some() {
                let arms = vec![(
                    Test { is_grown: true, ..Test::default() },
                    self.finish_at(cycle, stage),
                )];
                let last = Box::new(self.stage(cycle, stage, None, false));
                Step::Choice { skip: None, arms, last }
            } else {
                self.stage(cycle, stage, Some(self.survey.lookahead.follow(called)), false)
            };
            later.push((stage.owner.and_then(|owner| self.gives_of(owner)), step));
        }
        Step::Grow(Box::new(Grow { start, end, seed, stages: later }))
    }

    /// Ends the left recursion at `stage`.
    fn finish_at(&mut self, cycle: &Cycle<'g>, stage: &Stage) -> Step<'g> {
        let Some(renamings) = &stage.finish else { return Step::Fail };
        Step::Finish(Box::new(self.branches(cycle, renamings, Step::Previous)))
    }

    /// Takes the first step of `stage` that matches. If none does, it fails, unless the rule may end
    /// here: then `follow` is what may come after the rule.
    fn stage(
        &mut self,
        cycle: &Cycle<'g>,
        stage: &Stage,
        follow: Option<Next>,
        is_skipped: bool,
    ) -> Step<'g> {
        let after = self.survey.lookahead.after_stage(self.checked, cycle);
        let mut ways = Vec::new();
        for step in &stage.steps {
            ways.push(Way { parts: cycle.branches[step.branch].rest.clone(), follow: after });
        }
        let plan = |planner: &mut Self, way: usize, _: Goal<'_>| {
            let Some(step) = stage.steps.get(way) else {
                return if follow.is_some() { planner.finish_at(cycle, stage) } else { Step::Fail };
            };
            let previous = if stage.owner.is_some() { Step::Previous } else { Step::Nothing };
            let renamed = planner.branches(cycle, &step.renamings, previous);
            Step::Stage(step.next, Box::new(planner.branches(cycle, &[step.branch], renamed)))
        };
        let goal = Goal { is_skipped, ..Goal::new(after, false) };
        let mut choice = self.first_of(&ways, follow.unwrap_or(Next::NONE), goal, &plan);
        // The span of the stage before is taken inside the branch, so the cursor must stay at its end.
        if let (Step::Choice { arms, .. }, Some(_)) = (&mut choice, stage.owner) {
            for (test, _) in arms {
                test.moves = false;
            }
        }
        choice
    }

    /// Applies each branch in turn, the first to the value of `step`.
    fn branches(
        &mut self,
        cycle: &Cycle<'g>,
        branches: &[BranchId],
        mut step: Step<'g>,
    ) -> Step<'g> {
        for &branch in branches {
            let function = self.function(cycle.branches[branch].owner, Piece::Branch(branch));
            step = Step::Branch(function, Box::new(step));
        }
        step
    }
}
