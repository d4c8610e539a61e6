//! Turns a cycle of left recursion into a state machine, which both recognizers and builders
//! follow.
//!
//! The state machine matches a seed, and then one extension after another. Its state, the *stage*,
//! is the rule whose branch matched last. Take a call of `e` in this cycle:
//!
//! ```text
//! e    = call / name;
//! call = e "(" ")";
//! ```
//!
//! | stage | counts as | transitions |
//! |---|---|---|
//! | start | | `name` leads to `e`. |
//! | `e` | `e` | `"(" ")"` leads to `call`. |
//! | `call` | `call`, and by a renaming `e` | `"(" ")"` leads to `call`. |
//!
//! When no transition matches, the call ends where the last stage that counts as `e` ended.

use super::clause::InstanceId;
use super::left_recursion::Cycle;
use crate::base::collections::{Map, Set};

/// An index into [`Cycle::branches`].
pub type BranchId = usize;

/// A state of the machine. Stage 0 is the start.
pub struct Stage {
    /// The rule whose branch has just matched. The start has none.
    pub owner: Option<InstanceId>,
    /// If the stage counts as the called rule, the renamings that make it so.
    pub finish: Option<Vec<BranchId>>,
    /// The first of these that matches is taken.
    pub steps: Vec<Transition>,
}

/// A seed or an extension that can be matched in some stage.
pub struct Transition {
    /// The renamings that make the stage count as the head of `branch`, innermost first.
    pub renamings: Vec<BranchId>,
    pub branch: BranchId,
    /// The index of the stage that it leads to.
    pub next: usize,
}

impl Cycle<'_> {
    /// The stages that a call of `called` can reach.
    pub fn stages(&self, called: InstanceId) -> Vec<Stage> {
        let mut stages = Vec::new();
        // The owner of each stage after the start. Those beyond `stages` are still to be built.
        let mut owners = Set::new();
        while stages.len() <= owners.items().len() {
            let owner = stages.len().checked_sub(1).map(|index| owners.items()[index]);
            let mut stage = Stage { owner, finish: None, steps: Vec::new() };
            let mut add_transition = |branch: BranchId, renamings| {
                let next = 1 + owners.number(self.branches[branch].owner);
                stage.steps.push(Transition { renamings, branch, next });
            };
            if let Some(owner) = owner {
                let counts_as = self.counts_as(owner);
                for (id, branch) in self.branches.iter().enumerate() {
                    if !branch.rest.is_empty()
                        && let Some(head) = branch.head
                        && let Some(renamings) = counts_as.get(&head)
                    {
                        add_transition(id, renamings.clone());
                    }
                }
                stage.finish = counts_as.get(&called).cloned();
            } else {
                let mut seeds = Vec::new();
                self.find_seeds(called, &mut Vec::new(), &mut seeds);
                for seed in seeds {
                    add_transition(seed, Vec::new());
                }
            }
            stages.push(stage);
        }
        stages
    }

    /// The rules that a match of `owner` counts as, each with the fewest renamings that lead there.
    pub fn counts_as(&self, owner: InstanceId) -> Map<InstanceId, Vec<BranchId>> {
        let mut rules = Map::new();
        rules.insert(owner, Vec::new());
        // A breadth-first search, with the map as its queue.
        let mut next = 0;
        while let Some((rule, renamings)) = rules.items().get(next).cloned() {
            for (id, branch) in self.branches.iter().enumerate() {
                if branch.head == Some(rule)
                    && branch.rest.is_empty()
                    && !rules.contains_key(&branch.owner)
                {
                    let mut longer = renamings.clone();
                    longer.push(id);
                    rules.insert(branch.owner, longer);
                }
            }
            next += 1;
        }
        rules
    }

    /// Adds the seeds in the order that a call of `rule` tries them: depth-first through the heads
    /// of its branches, as a recursive descent would meet them.
    fn find_seeds(&self, rule: InstanceId, seen: &mut Vec<InstanceId>, seeds: &mut Vec<BranchId>) {
        seen.push(rule);
        for (id, branch) in self.branches.iter().enumerate() {
            match branch.head {
                _ if branch.owner != rule => {}
                None => seeds.push(id),
                Some(head) if !seen.contains(&head) => self.find_seeds(head, seen, seeds),
                Some(_) => {}
            }
        }
    }
}
