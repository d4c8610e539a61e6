//! What each edge builds, as a *program* of a few *steps*.
//!
//! A step is a run of operations that becomes one piece of Rust. Edges with the same operations
//! share their program, and programs share their steps.

use super::automaton::Automaton;
use super::limits::{Refusal, check_size};
use super::network::{Network, PlainRuleId};
use super::operations::{Operation, Operations};
use super::renamings::Renamings;
use crate::base::collections::Set;

#[derive(PartialEq, Eq, Hash)]
pub struct EdgeProgram {
    /// The rule that the operand must first be renamed to, if such a renaming may build anything.
    pub rename_to: Option<PlainRuleId>,
    /// The rule that the edge ends, from which later renamings start. It is left out if no renaming
    /// of the block builds anything, so that more edges share a program.
    pub built: Option<PlainRuleId>,
    /// The steps before the terminal is read, as places in [`Programs::steps`].
    pub before: Vec<usize>,
    /// The steps right after it.
    pub after: Vec<usize>,
}

#[derive(Default)]
pub struct Programs {
    pub steps: Set<Vec<Operation>>,
    pub programs: Set<EdgeProgram>,
    /// For each edge, the place of its program.
    pub of_edges: Vec<usize>,
    /// Whether all the edges of each move have the same program. Then values are built in one pass,
    /// without first choosing a derivation.
    pub is_decided: bool,
}

impl Programs {
    pub fn new(
        network: &Network,
        renamings: &Renamings,
        automaton: &Automaton,
        operations: &Operations,
    ) -> Result<Self, Refusal> {
        // An operation gets a step to itself for either of two reasons. The user's code is written
        // out only once, so an action that occurs in several lists of operations needs a step that
        // they can share. And rustc infers types in the order of the code, but steps are sorted
        // only by their first operations, so an operation on an inferred type must be the first of
        // its step.
        let uses = action_uses(network, operations);
        let stands_alone = |operation: Operation| {
            matches!(operation, Operation::Action(index) if uses[index] > 1)
                || operations.uses_inferred(operation)
        };
        // For each rule, whether renaming something to it may build anything.
        let mut renaming_builds = Vec::new();
        for sources in &renamings.sources {
            let builds = |&(_, id): &(_, usize)| !simplified(&network.edges[id].before).is_empty();
            renaming_builds.push(sources.iter().any(builds));
        }
        let any_renaming_builds = renaming_builds.contains(&true);
        let mut all = Self::default();
        for edge in &network.edges {
            let program = EdgeProgram {
                rename_to: edge.slot.filter(|&slot| renaming_builds[slot]),
                built: (any_renaming_builds && edge.ends_rule()).then_some(edge.rule),
                before: all.steps_of(simplified(&edge.before), &stands_alone),
                after: all.steps_of(&edge.after, &stands_alone),
            };
            all.of_edges.push(all.programs.number(program));
        }
        check_size(0, all.operations().len())?;
        all.is_decided = true;
        for row in &automaton.rows {
            for one_move in &row.moves {
                let program = all.of_edges[one_move.edges[0]];
                all.is_decided &= one_move.edges.iter().all(|&id| all.of_edges[id] == program);
            }
        }
        Ok(all)
    }

    /// Cuts a list of operations into steps, and gives their places.
    fn steps_of(
        &mut self,
        list: &[Operation],
        stands_alone: &dyn Fn(Operation) -> bool,
    ) -> Vec<usize> {
        let mut steps = Vec::new();
        for run in list.chunk_by(|&a, &b| !stands_alone(a) && !stands_alone(b)) {
            steps.push(self.steps.number(run.to_vec()));
        }
        steps
    }

    /// The operations of all steps.
    pub fn operations(&self) -> Vec<Operation> {
        self.steps.items().concat()
    }
}

/// For each action, how often it occurs in the distinct lists of operations that edges have.
fn action_uses(network: &Network, operations: &Operations) -> Vec<usize> {
    let mut lists = Set::new();
    for edge in &network.edges {
        lists.insert(simplified(&edge.before).to_vec());
        lists.insert(edge.after.clone());
    }
    let mut uses = vec![0; operations.actions.len()];
    for operation in lists.items().concat() {
        if let Operation::Action(index) = operation {
            uses[index] += 1;
        }
    }
    uses
}

/// A rule that just hands on the value of its operand, as `e = t` does, can leave it in its
/// register.
fn simplified(list: &[Operation]) -> &[Operation] {
    match *list {
        [ref rest @ .., Operation::Take { register, to }, Operation::Give(from)]
            if register == to && to == from =>
        {
            rest
        }
        _ => list,
    }
}
