//! Turns the syntax tree into a grammar that is known to end on every input.
//!
//! This takes two steps. [`expand()`] resolves names, expands templates and spells out skipping,
//! which gives the [`clause::Grammar`]. Then [`check`] analyses that grammar, and reports errors
//! and lints. Checks that concern only one kind of block are in that kind's folder.
//!
//! Recognition ends because every turn of a loop reads input (`nullable.rs`, `operators.rs`), and
//! every cycle of calls either reads input or is left recursion that can become such a loop
//! (`left_recursion.rs`).

pub mod capture;
pub mod clause;
mod early;
mod expand;
mod forms;
mod left_recursion;
pub mod lints;
pub mod names;
mod needed_values;
mod nullable;
pub mod operators;
mod shadowing;
pub mod size;
pub mod stages;
mod templates;
mod terminal;
mod values;

use clause::{
    BindingId, Clause, ClauseKind, Definition, Grammar, HookId, HookKind, InstanceId, Origin, Use,
};
pub use expand::{ExpandSpecial, Expander, Home, expand, unknown};
pub use left_recursion::Cycle;
pub use nullable::Nullable;
pub use terminal::{Terminals, any_name};
pub use values::Gives;
use values::Values;

use crate::base::diagnostic::Diagnostics;
use crate::syntax::ast::{Block, Role, Rule};

/// A grammar with the results of its analyses. Later layers get one only if it has no error.
pub struct Checked<'g> {
    pub blocks: &'g [Block],
    pub grammar: &'g Grammar,
    pub nullable: Nullable<'g>,
    pub values: Values,
    /// The cycles of left recursion.
    cycles: Vec<Cycle<'g>>,
    /// For each instance, the index of its cycle if it is left-recursive.
    cycle_indices: Vec<Option<usize>>,
    /// The rules that some `fail(rule)` names.
    pub targets: Vec<Definition>,
}

impl<'g> Checked<'g> {
    pub fn rule(&self, definition: Definition) -> &'g Rule {
        definition.rule_in(self.blocks)
    }

    /// The rule in whose text the body of an instance stands.
    pub fn rule_of(&self, id: InstanceId) -> &'g Rule {
        self.rule(self.grammar.instances[id].definition)
    }

    /// Whether a rule or its block has `#[allow(superlinear)]`.
    pub fn allows_superlinear(&self, definition: Definition) -> bool {
        self.rule(definition).attributes.allows_superlinear
            || self.blocks[definition.block].attributes.allows_superlinear
    }

    /// The name of a rule as `block` would write it: `rule`, or `other::rule`.
    pub fn name_in(&self, block: usize, definition: Definition) -> String {
        let name = &self.rule(definition).name.text;
        if definition.block == block {
            name.clone()
        } else {
            format!("{}::{name}", self.blocks[definition.block].name.text)
        }
    }

    /// Whether a call of `callee` from outside all tokens makes a node in the tree.
    pub fn is_node(&self, callee: InstanceId) -> bool {
        let instance = &self.grammar.instances[callee];
        let rule = self.rule(instance.definition);
        instance.origin == Origin::Rule
            && rule.role != Role::Skip
            && !rule.name.text.starts_with('_')
    }

    pub fn is_skip_rule(&self, id: InstanceId) -> bool {
        self.grammar.instances[id].origin == Origin::Rule && self.rule_of(id).role == Role::Skip
    }

    /// Whether an instance is declared `-> ()` and has an untyped body, as in `a -> () = "x";`. Its
    /// value is then `()`, and not the slice that the body gives.
    pub fn is_unit(&self, id: InstanceId) -> bool {
        let Gives::Declared(definition) = *self.values.of_instance(id) else { return false };
        self.rule(definition).gives.as_ref().is_some_and(|gives| gives.text() == "()")
            && !self.values.gives(&self.grammar.instances[id].body).is_typed()
    }

    /// The skipping of the block that an instance stands in, even if the instance itself skips
    /// nothing.
    pub fn skipping_of_block(&self, id: InstanceId) -> Option<InstanceId> {
        self.grammar.skippings[self.grammar.instances[id].definition.block]
    }

    /// A span never starts in skipped text, so this gives the skipping to run before taking the
    /// start of `clause`, which stands in the instance `home`. A call of a `skip` rule has none,
    /// since it is meant to match the blanks.
    pub fn skipping_before(&self, home: InstanceId, clause: &Clause) -> Option<InstanceId> {
        let is_blank = matches!(clause.kind, ClauseKind::Call(callee) if self.is_skip_rule(callee));
        self.grammar.instances[home].skipping.filter(|_| !is_blank)
    }

    /// Whether `clause` is *hollow*: it skips, and then matches something that may be empty, such
    /// as `$` or a token `digit*`. A span must not end in skipped text, so after a hollow clause
    /// that read only blanks, a span ends before them and not at the current position.
    pub fn is_hollow(&self, clause: &Clause) -> bool {
        clause.is_after_skipping() && self.nullable.clause(clause)
    }

    /// The bindings whose values must be built during recognition, each time that a hook runs. A
    /// mere slice needs no building, and a back-reference only ever compares the slice.
    pub fn rebuilt_by(&self, hook: HookId) -> impl Iterator<Item = BindingId> {
        let hook = &self.grammar.hooks[hook];
        let mut rebuilt = Vec::new();
        for &Use { binding, value, .. } in &hook.uses {
            if value
                && !matches!(hook.kind, HookKind::BackReference)
                && !self.values.gives(&self.grammar.bindings[binding].body).is_slice()
            {
                rebuilt.push(binding);
            }
        }
        rebuilt.into_iter()
    }

    /// The cycle that an instance belongs to, if it is left-recursive.
    pub fn cycle_of(&self, instance: InstanceId) -> Option<&Cycle<'g>> {
        Some(&self.cycles[self.cycle_indices[instance]?])
    }
}

/// Runs all checks and lints. Gives `None` if there is an error, from here or from an earlier pass.
pub fn check<'g>(
    blocks: &'g [Block],
    grammar: &'g Grammar,
    diagnostics: &mut Diagnostics,
) -> Option<Checked<'g>> {
    let nullable = Nullable::new(grammar);
    nullable.check_loops(blocks, diagnostics);
    operators::check(grammar, &nullable, diagnostics);
    let cycles = left_recursion::cycles(grammar, blocks, &nullable, diagnostics);
    let mut cycle_indices = vec![None; grammar.instances.len()];
    for (index, cycle) in cycles.iter().enumerate() {
        for branch in &cycle.branches {
            cycle_indices[branch.owner] = Some(index);
        }
    }
    let values = Values::new(blocks, grammar);
    let targets = targets(grammar);
    let checked = Checked { blocks, grammar, nullable, values, cycles, cycle_indices, targets };
    needed_values::check(&checked, diagnostics);
    capture::check(&checked, diagnostics);
    early::check(&checked, diagnostics);
    if diagnostics.has_errors() {
        // A faulty rule hides its calls, so lints would mislead.
        return None;
    }
    lints::check(&checked, diagnostics);
    if diagnostics.has_errors() { None } else { Some(checked) }
}

fn targets(grammar: &Grammar) -> Vec<Definition> {
    let mut targets = Vec::new();
    for instance in &grammar.instances {
        instance.walk(&mut |clause| match clause.kind {
            ClauseKind::Unwind(target) if !targets.contains(&target) => targets.push(target),
            _ => {}
        });
    }
    targets
}
