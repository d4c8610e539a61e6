//! Left recursion as a state machine, which both recognizers and builders follow.

use super::clause::InstanceId;
use super::left_recursion::Cycle;
use crate::base::collections::IntoVec;

/// An index into [`Cycle::branches`].
pub type BranchId = usize;

/// Stage 0 comes before the seed. Each other one is for a rule that a step has just completed.
pub struct Stage {
    pub owner: Option<InstanceId>,
    /// If the stage counts as the called rule, the renamings that make it so.
    pub finish: Option<Vec<BranchId>>,
    /// The first of these that matches is taken.
    pub steps: Vec<Step>,
}

pub struct Step {
    /// What makes the stage count as the head of `branch`.
    pub renamings: Vec<BranchId>,
    pub branch: BranchId,
    pub next: usize,
}

impl Cycle<'_> {
    pub fn stages(&self, called: InstanceId) -> Vec<Stage> {
        let mut seeds = Vec::new();
        self.find_seeds(called, &mut Vec::new(), &mut seeds);
        let (mut stages, mut owners): (Vec<Stage>, Vec<Option<InstanceId>>) =
            (Vec::new(), vec![None]);
        while let Some(&owner) = owners.get(stages.len()) {
            let counts_as = owner.map(|owner| self.counts_as(owner)).unwrap_or_default();
            let renamings = |rule: InstanceId| {
                counts_as
                    .iter()
                    .find(|(counted, _)| *counted == rule)
                    .map(|(_, renamings)| renamings.clone())
            };
            let extensions =
                self.branches.iter().enumerate().filter(|(_, branch)| !branch.rest.is_empty());
            let candidates: Vec<(Vec<BranchId>, BranchId)> = match owner {
                None => seeds.iter().map(|&seed| (Vec::new(), seed)).into_vec(),
                Some(_) => extensions
                    .filter_map(|(id, branch)| Some((renamings(branch.head?)?, id)))
                    .into_vec(),
            };
            let mut steps = Vec::new();
            for (renamings, branch) in candidates {
                let completed = Some(self.branches[branch].owner);
                let next =
                    owners.iter().position(|&owner| owner == completed).unwrap_or(owners.len());
                owners.extend((next == owners.len()).then_some(completed));
                steps.push(Step { renamings, branch, next });
            }
            stages.push(Stage { owner, finish: renamings(called), steps });
        }
        stages
    }

    /// The rules that a stage of `owner` counts as, each with the fewest renamings that lead there.
    pub fn counts_as(&self, owner: InstanceId) -> Vec<(InstanceId, Vec<BranchId>)> {
        let mut rules = vec![(owner, Vec::new())];
        let mut next = 0;
        while let Some((rule, path)) = rules.get(next).cloned() {
            for (id, branch) in self.branches.iter().enumerate() {
                if branch.head == Some(rule)
                    && branch.rest.is_empty()
                    && rules.iter().all(|(known, _)| *known != branch.owner)
                {
                    rules.push((branch.owner, [&path[..], &[id]].concat()));
                }
            }
            next += 1;
        }
        rules
    }

    /// The alternatives that are not left-recursive, depth-first from `rule`.
    fn find_seeds(&self, rule: InstanceId, seen: &mut Vec<InstanceId>, seeds: &mut Vec<BranchId>) {
        seen.push(rule);
        for (id, branch) in
            self.branches.iter().enumerate().filter(|(_, branch)| branch.owner == rule)
        {
            match branch.head {
                None => seeds.push(id),
                Some(head) if !seen.contains(&head) => self.find_seeds(head, seen, seeds),
                Some(_) => {}
            }
        }
    }
}
