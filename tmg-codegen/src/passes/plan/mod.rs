//! Plans the builders of values and trees, which follow the grammar as written and never go back.
//!
//! Whatever builds nothing becomes a *leaf*: one more way into the recognizer, optimized with it.
//! At a choice, the next byte may leave only one alternative that can lead to a parse; if that one
//! fails, so does the whole input. Otherwise the recognizer *probes* the alternative first. What it
//! probes is memoized, so nested probes cost linear time in all.

mod clauses;
mod decision;
mod floyd;
mod growth;
mod leaves;
mod lookahead;
mod operators;
mod planner;
mod sequence;
mod step;

use std::collections::HashMap;

pub use floyd::FloydPlan;
pub use lookahead::Lookahead;
use planner::Planner;
pub use step::*;

use crate::check::Checked;
use crate::check::clause::{BindingId, ClauseKind, HookId};
use crate::ir::Lowering;
use crate::kinds::floyd::Floyd;
use crate::passes::analysis::Recursion;

/// What the builders of all blocks need to know.
pub struct Survey {
    lookahead: Lookahead,
    /// For each instance, whether a builder of trees has more to do than read it. The same for
    /// values.
    has_nodes: Vec<bool>,
    has_values: Vec<bool>,
}

impl Survey {
    pub fn new(checked: &Checked<'_>) -> Self {
        let grammar = checked.grammar;
        Self {
            lookahead: Lookahead::new(checked),
            has_nodes: grammar.reaching(|instance, clause| {
                checked.is_hollow(clause)
                    || (instance.skips
                        && clause.callee().is_some_and(|callee| checked.is_node(callee)))
            }),
            has_values: grammar.reaching(|_, clause| {
                checked.is_hollow(clause) || matches!(clause.kind, ClauseKind::Action { .. })
            }),
        }
    }
}

pub struct Plan<'g> {
    pub functions: Vec<Function<'g>>,
    pub recursion: Recursion,
    /// For each entry, its tree's function, and its value's unless recognition is all there is to
    /// do.
    pub entries: Vec<(FunctionId, Option<FunctionId>)>,
    /// A `floyd` block has this in place of entries.
    pub floyd: Option<FloydPlan<'g>>,
    pub hooks: Vec<HookId>,
    /// How hooks rebuild the values of early bindings.
    pub rebuilt: HashMap<BindingId, Step<'g>>,
}

/// Adds the leaves to `lowering`, and completes it.
pub fn plan<'g>(
    checked: &Checked<'g>,
    survey: &Survey,
    block: usize,
    floyd: Option<Floyd<'g>>,
    lowering: &mut Lowering<'_, 'g>,
) -> Plan<'g> {
    let mut planner = Planner::new(checked, survey, lowering);
    let entries = checked.grammar.entries.iter().filter(|entry| entry.definition.block == block);
    let entries: Vec<(FunctionId, Option<FunctionId>)> = entries
        .filter(|entry| {
            floyd.is_none() && !checked.grammar.instances[entry.instance].is_context_free
        })
        .map(|entry| planner.entry(entry))
        .collect();
    let floyd = floyd.map(|floyd| planner.floyd(floyd));
    // A hook may need a builder, whose leaves may hold other hooks.
    let (mut hooks, mut rebuilt) = (Vec::new(), HashMap::new());
    loop {
        planner.plan_pending();
        planner.lowering.lower_pending();
        let Some(&hook) = planner.lowering.hooks.get(hooks.len()) else { break };
        hooks.push(hook);
        for binding in checked.rebuilt_by(hook) {
            rebuilt.entry(binding).or_insert_with(|| planner.rebuild(binding));
        }
    }
    let Planner { functions, calls, .. } = planner;
    let recursion = Recursion::of_graph(&calls, 0..functions.len(), |id| {
        (functions[id].is_rule, functions[id].has_loop)
    });
    Plan { functions, recursion, entries, floyd, hooks, rebuilt }
}
