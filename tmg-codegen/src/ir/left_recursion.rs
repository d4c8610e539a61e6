//! Left recursion as a loop. In `sum = sum "+" term / term`, the step `term` is the *seed*, which
//! leads from stage 0 to stage 1, and `"+" term` is an *extension*, from stage 1 to itself.

use super::lower::Lowering;
use super::{Expr, Id, Note, Stage};
use crate::check::Cycle;
use crate::check::clause::InstanceId;
use crate::check::stages::{BranchId, Transition};

impl Lowering<'_, '_> {
    /// The body of `called`, a rule of `cycle`.
    pub(super) fn left_recursion(&mut self, cycle: &Cycle<'_>, called: InstanceId) -> Id {
        let mut stages = Vec::new();
        for stage in cycle.stages(called).iter() {
            let finish = stage.finish.as_ref().map(|renamings| self.head_nodes(cycle, renamings));
            let mut steps = Vec::new();
            for step in &stage.steps {
                steps.push((self.step(cycle, called, step), step.next));
            }
            stages.push(Stage { finish, steps });
        }
        self.program.add(Expr::Grow(stages))
    }

    fn step(&mut self, cycle: &Cycle<'_>, called: InstanceId, step: &Transition) -> Id {
        let branch = &cycle.branches[step.branch];
        let mut rest = self.sequence(&branch.rest);
        // Among several rules, one branch can be a step of several stages, and for each called rule.
        if cycle.members().len() > 1 {
            rest = self.shared(rest);
        }
        // This seed belongs to another rule of the cycle. The loop runs it without calling that
        // rule, so the seed itself must carry the rule's `#[expected]`.
        if branch.head.is_none() && branch.owner != called {
            rest = self.labelled(branch.owner, rest);
        }
        let mut branches = step.renamings.clone();
        branches.push(step.branch);
        let mut parts = Vec::new();
        for variant in self.head_nodes(cycle, &branches) {
            parts.push(self.program.add(Expr::Noted(Note::Stage(variant), Id::EMPTY)));
        }
        parts.push(rest);
        self.program.sequence(&parts)
    }

    /// The variants of the nodes that the calls at the start of these branches would make.
    fn head_nodes(&mut self, cycle: &Cycle<'_>, branches: &[BranchId]) -> Vec<usize> {
        let mut variants = Vec::new();
        for &branch in branches {
            if let Some(head) = cycle.branches[branch].head
                && let Some(variant) = self.node_of(head)
            {
                variants.push(variant);
            }
        }
        variants
    }
}
