//! Left recursion as a loop: a seed, then extensions.

use super::lower::Lowering;
use super::{Expr, Id, Stage};
use crate::check::term::InstanceId;
use crate::check::{Branch, Cycle};

impl Lowering<'_, '_> {
    /// The body of `called`, a rule of `cycle`.
    pub(super) fn left_recursion(&mut self, cycle: &Cycle<'_>, called: InstanceId) -> Id {
        let members = cycle.members();
        let mut seeds = Vec::new();
        find_seeds(cycle, called, &mut Vec::new(), &mut seeds);
        // After stage 0 comes a stage for each rule that a step can have just completed.
        let mut owners: Vec<InstanceId> = Vec::new();
        let mut stages: Vec<Stage> = Vec::new();
        let (mut branches, mut counts) = (seeds, false);
        loop {
            let mut steps = Vec::new();
            for branch in branches {
                let mut step = self.sequence(branch.rest.iter().copied());
                if members.len() > 1 {
                    step = self.shared(step);
                }
                if branch.head.is_none() && branch.owner != called {
                    step = self.labelled(branch.owner, step);
                }
                let known = owners.iter().position(|&owner| owner == branch.owner);
                steps.push((step, 1 + known.unwrap_or(owners.len())));
                owners.extend(known.is_none().then_some(branch.owner));
            }
            stages.push(Stage { counts, steps });
            let Some(&owner) = owners.get(stages.len() - 1) else { break };
            let completed = cycle.counts_as(owner);
            let extends = |branch: &&Branch<'_>| {
                !branch.rest.is_empty() && branch.head.is_some_and(|head| completed.contains(&head))
            };
            (branches, counts) =
                (cycle.branches.iter().filter(extends).collect(), completed.contains(&called));
        }
        self.growth(stages)
    }

    /// Where every stage counts and goes on in the same ways, stages need not be told apart.
    fn growth(&mut self, stages: Vec<Stage>) -> Id {
        let steps =
            |stage: &Stage| -> Vec<Id> { stage.steps.iter().map(|&(step, _)| step).collect() };
        let extensions = stages.get(1).map(steps).unwrap_or_default();
        if !stages[1..].iter().all(|stage| stage.counts && steps(stage) == extensions) {
            return self.program.add(Expr::Grow(stages));
        }
        let seed = self.program.choice(steps(&stages[0]));
        if extensions.is_empty() {
            return seed;
        }
        let extension = self.program.choice(extensions);
        let more = self.program.add(Expr::Star(extension));
        self.program.sequence([seed, more])
    }
}

/// The alternatives that are not left-recursive, depth-first from `rule`.
fn find_seeds<'c, 'g>(
    cycle: &'c Cycle<'g>,
    rule: InstanceId,
    seen: &mut Vec<InstanceId>,
    seeds: &mut Vec<&'c Branch<'g>>,
) {
    seen.push(rule);
    for branch in cycle.branches.iter().filter(|branch| branch.owner == rule) {
        match branch.head {
            None => seeds.push(branch),
            Some(head) if !seen.contains(&head) => find_seeds(cycle, head, seen, seeds),
            Some(_) => {}
        }
    }
}
