//! Left recursion as a loop: a seed, then extensions.

use super::lower::Lowering;
use super::{Expr, Id, Note, Stage};
use crate::check::Cycle;
use crate::check::clause::InstanceId;
use crate::check::stages::{BranchId, Transition};

impl Lowering<'_, '_> {
    /// The body of `called`, a rule of `cycle`.
    pub(super) fn left_recursion(&mut self, cycle: &Cycle<'_>, called: InstanceId) -> Id {
        let is_mutual = cycle.members().len() > 1;
        let stages = (cycle.stages(called).iter())
            .map(|stage| Stage {
                finish: stage.finish.as_ref().map(|renamings| self.head_nodes(cycle, renamings)),
                steps: stage
                    .steps
                    .iter()
                    .map(|step| (self.step(cycle, called, step, is_mutual), step.next))
                    .collect(),
            })
            .collect();
        self.program.add(Expr::Grow(stages))
    }

    fn step(
        &mut self,
        cycle: &Cycle<'_>,
        called: InstanceId,
        step: &Transition,
        is_mutual: bool,
    ) -> Id {
        let branch = &cycle.branches[step.branch];
        let mut rest = self.sequence(&branch.rest);
        if is_mutual {
            rest = self.shared(rest);
        }
        if branch.head.is_none() && branch.owner != called {
            rest = self.labelled(branch.owner, rest);
        }
        let nodes = self.head_nodes(cycle, &[&step.renamings[..], &[step.branch]].concat());
        let nodes: Vec<Id> = nodes
            .into_iter()
            .map(|rule| self.program.add(Expr::Noted(Note::Stage(rule), Id::EMPTY)))
            .collect();
        self.program.sequence(nodes.into_iter().chain([rest]))
    }

    /// The nodes that the calls at the start of these branches stand for.
    fn head_nodes(&mut self, cycle: &Cycle<'_>, branches: &[BranchId]) -> Vec<usize> {
        branches.iter().filter_map(|&branch| self.node_of(cycle.branches[branch].head?)).collect()
    }
}
