//! What each edge builds, as a few *steps*: runs of operations that become one piece of Rust each.

use std::collections::{HashMap, HashSet};

use super::automaton::{Automaton, intern};
use super::network::{EdgeId, Network, RuleId};
use super::operations::{Operation, Operations};
use super::renamings::Renamings;
use super::{Checks, check_size};
use crate::base::collections::IntoVec;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Program {
    /// The operand's rule, if renaming something to that may build anything.
    pub rename_to: Option<RuleId>,
    /// The rule that it ends, if some renaming builds anything. Otherwise that does not matter.
    pub built: Option<RuleId>,
    /// Indices into [`Programs::steps`].
    pub before: Vec<usize>,
    pub after: Vec<usize>,
}

pub struct Programs {
    pub steps: Vec<Vec<Operation>>,
    pub programs: Vec<Program>,
    /// For each edge, an index into those.
    pub of_edges: Vec<usize>,
    /// Each move builds the same whichever of its edges it stands for, so values take one pass.
    pub is_decided: bool,
}

impl Programs {
    pub(super) fn new(
        network: &Network,
        renamings: &Renamings,
        automaton: &Automaton,
        operations: &Operations,
    ) -> Checks<Self> {
        let lists: Vec<[Vec<Operation>; 2]> = network
            .edges
            .iter()
            .map(|edge| [simplified(&edge.before), edge.after.clone()])
            .into_vec();
        let mut uses: HashMap<Operation, usize> = HashMap::new();
        for &operation in
            lists.iter().flatten().collect::<HashSet<&Vec<Operation>>>().into_iter().flatten()
        {
            *uses.entry(operation).or_default() += 1;
        }
        // An action is written once, and rustc must meet what it infers in the order of its use.
        let stands_alone = |&operation: &Operation| {
            (matches!(operation, Operation::Action(_)) && uses[&operation] > 1)
                || operations
                    .stores_of(operation)
                    .into_iter()
                    .any(|store| operations.is_inferred(store))
        };
        let builds = |&id: &EdgeId| !lists[id][0].is_empty();
        let rename_builds: Vec<bool> =
            renamings.steps.iter().map(|steps| steps.values().any(builds)).into_vec();
        let built_matters = rename_builds.contains(&true);
        let mut own = Self {
            steps: Vec::new(),
            programs: Vec::new(),
            of_edges: Vec::new(),
            is_decided: false,
        };
        let (mut step_ids, mut program_ids) = (HashMap::new(), HashMap::new());
        for (edge, lists) in network.edges.iter().zip(&lists) {
            let [before, after] = lists.each_ref().map(|list| {
                let runs = list.chunk_by(|a, b| !stands_alone(a) && !stands_alone(b));
                runs.map(|run| intern(&mut step_ids, &mut own.steps, run, |run| run.to_vec()))
                    .into_vec()
            });
            let rename_to = edge.slot.filter(|&slot| rename_builds[slot]);
            let built = (built_matters && edge.ends_rule()).then_some(edge.rule);
            let program = Program { rename_to, built, before, after };
            own.of_edges.push(intern(&mut program_ids, &mut own.programs, program, Program::clone));
        }
        check_size(0, own.steps.iter().map(Vec::len).sum())?;
        let effect = |&id: &EdgeId| own.of_edges[id];
        let mut cells = automaton.rows.iter().flat_map(|row| row.moves.values());
        own.is_decided =
            cells.all(|(edges, _)| edges.iter().all(|id| effect(id) == effect(&edges[0])));
        Ok(own)
    }
}

/// A value that a rule just hands on can stay in its register.
fn simplified(operations: &[Operation]) -> Vec<Operation> {
    match *operations {
        [ref rest @ .., Operation::Take { register, to }, Operation::Give(from)]
            if register == to && to == from =>
        {
            rest.to_vec()
        }
        _ => operations.to_vec(),
    }
}
