//! Plans the builders of values and trees, which follow the grammar as written and never go back.
//!
//! Whatever builds nothing becomes a *leaf*: one more way into the recognizer, optimized along with it.
//!
//! At a choice, a builder must know the right alternative before it runs any action. Often the next byte
//! leaves only one that can lead to a parse; if that one fails, so does the whole input. Otherwise the
//! recognizer *probes* the alternative first. What it probes is memoized, so even nested probes take
//! linear time in all.

mod clauses;
mod decision;
mod growth;
mod leaves;
mod lookahead;
mod operators;
mod planner;
mod sequence;
mod step;

pub use lookahead::Lookahead;
pub use planner::{Goal, Planner};
pub use step::*;

use crate::base::collections::{IntoVec, Map};
use crate::check::Checked;
use crate::check::clause::{BindingId, ClauseKind, HookId};
use crate::passes::analysis::Recursion;

/// What the builders of all blocks need to know.
pub struct Survey {
    pub lookahead: Lookahead,
    /// For each instance, whether a builder of trees has more to do for it than read it.
    has_nodes: Vec<bool>,
    /// The same for a builder of values.
    has_values: Vec<bool>,
}

impl Survey {
    pub fn new(checked: &Checked<'_>) -> Self {
        let grammar = checked.grammar;
        Self {
            lookahead: Lookahead::new(checked),
            has_nodes: grammar.reaching(&|instance, clause| {
                checked.is_hollow(clause)
                    || (instance.skips
                        && clause.callee().is_some_and(|callee| checked.is_node(callee)))
            }),
            has_values: grammar.reaching(&|_, clause| {
                checked.is_hollow(clause) || matches!(clause.kind, ClauseKind::Action { .. })
            }),
        }
    }
}

/// The builders of one block.
pub struct Plan<'g> {
    pub functions: Vec<Function<'g>>,
    /// Which calls among them count as nesting.
    pub recursion: Recursion,
    /// For each entry, the function for its tree, and the one for its value if it has a value or actions.
    pub entries: Vec<(FunctionId, Option<FunctionId>)>,
    /// The hooks that the block runs.
    pub hooks: Vec<HookId>,
    /// How hooks rebuild the values of early bindings.
    pub rebuilt: Map<BindingId, Step<'g>>,
}

impl<'g> Planner<'_, '_, 'g> {
    /// Plans the block's entries and all that is called. This adds the leaves to the lowering, and
    /// completes it.
    pub fn finish(mut self) -> Plan<'g> {
        let grammar = self.checked.grammar;
        let mut entries = Vec::new();
        for entry in grammar.entries_of(self.lowering.block) {
            if !grammar.instances[entry.instance].is_run_by_machine {
                entries.push(self.entry(entry));
            }
        }
        // A hook may need a builder, whose leaves may hold other hooks.
        let mut hooks = Vec::new();
        let mut rebuilt = Map::new();
        loop {
            self.plan_pending();
            self.lowering.lower_pending();
            let Some(&hook) = self.lowering.hooks.get(hooks.len()) else { break };
            hooks.push(hook);
            for binding in self.checked.rebuilt_by(hook) {
                rebuilt.get_or_insert_with(binding, || self.rebuild(binding));
            }
        }
        let Self { functions, calls, .. } = self;
        let all = (0..functions.len()).into_vec();
        let recursion = Recursion::of_graph(&calls, all, &|id| functions[id].fitness);
        Plan { functions, recursion, entries, hooks, rebuilt }
    }
}
