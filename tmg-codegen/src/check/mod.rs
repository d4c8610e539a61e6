//! From the syntax tree to a grammar that is known to end on every input. Every error and lint
//! that is not about spelling or the tables of a `floyd` block comes from here.

pub mod capture;
pub mod clause;
mod early;
mod expand;
mod forms;
mod left_recursion;
pub mod lints;
pub mod names;
mod nullable;
pub mod operators;
mod shadowing;
pub mod size;
pub mod stages;
mod templates;
mod terminal;
mod values;

use std::collections::HashMap;

use clause::{BindingId, Clause, ClauseKind, Definition, Grammar, HookId, InstanceId, Origin};
pub use expand::{ExpandSpecial, Expander, Site, expand, unknown};
pub use left_recursion::Cycle;
pub use nullable::Nullable;
pub use terminal::{Terminals, any_name};
pub use values::Gives;
use values::Values;

use crate::base::diagnostic::Diagnostics;
use crate::syntax::ast::{Block, Role, Rule};

/// A grammar with no error.
pub struct Checked<'g> {
    pub blocks: &'g [Block],
    pub grammar: &'g Grammar,
    pub nullable: Nullable<'g>,
    pub values: Values,
    cycles: Vec<Cycle<'g>>,
    /// For each left-recursive instance, the index of its cycle.
    cycle_indices: HashMap<InstanceId, usize>,
    /// The rules that some `fail(rule)` names.
    pub targets: Vec<Definition>,
}

impl<'g> Checked<'g> {
    pub fn rule(&self, definition: Definition) -> &'g Rule {
        &self.blocks[definition.block].rules[definition.rule]
    }

    /// What `block` calls a rule.
    pub fn name_in(&self, block: usize, definition: Definition) -> String {
        let name = &self.rule(definition).name.text;
        if definition.block == block {
            name.clone()
        } else {
            format!("{}::{name}", self.blocks[definition.block].name.text)
        }
    }

    /// Whether a call of `callee` is a node of the tree, where the caller is outside all tokens.
    pub fn is_node(&self, callee: InstanceId) -> bool {
        let instance = &self.grammar.instances[callee];
        let rule = self.rule(instance.definition);
        instance.origin == Origin::Rule
            && rule.role != Role::Skip
            && !rule.name.text.starts_with('_')
    }

    pub fn is_skip_rule(&self, id: InstanceId) -> bool {
        let instance = &self.grammar.instances[id];
        instance.origin == Origin::Rule && self.rule(instance.definition).role == Role::Skip
    }

    /// Whether an instance has the type `()`, and a body that need not give anything for that.
    pub fn is_unit(&self, id: InstanceId) -> bool {
        let Gives::Declared(definition) = *self.values.of_instance(id) else { return false };
        self.rule(definition).gives.as_ref().is_some_and(|gives| gives.text() == "()")
            && !self.values.gives(&self.grammar.instances[id].body).is_typed()
    }

    /// The skipping of the block that an instance stands in, whether or not it skips itself.
    pub fn skipping_of_block(&self, id: InstanceId) -> Option<InstanceId> {
        self.grammar.skippings[self.grammar.instances[id].definition.block]
    }

    /// The skipping that comes before the span of `clause`, in the instance `site`.
    pub fn skipping_before(&self, site: InstanceId, clause: &Clause) -> Option<InstanceId> {
        let is_blank = matches!(clause.kind, ClauseKind::Call(callee) if self.is_skip_rule(callee));
        self.grammar.instances[site].skipping.filter(|_| !is_blank)
    }

    /// Whether `clause` skips, and then matches something that may be empty, such as `$`.
    pub fn is_hollow(&self, clause: &Clause) -> bool {
        clause.is_after_skipping() && self.nullable.clause(clause)
    }

    /// The bindings whose values a hook needs, and that are more than a slice.
    pub fn rebuilt_by(&self, hook: HookId) -> impl Iterator<Item = BindingId> {
        self.grammar.hooks[hook]
            .valued()
            .filter(|&binding| !self.values.gives(&self.grammar.bindings[binding].body).is_slice())
    }

    pub fn cycle_of(&self, instance: InstanceId) -> Option<&Cycle<'g>> {
        self.cycle_indices.get(&instance).map(|&index| &self.cycles[index])
    }
}

/// Gives nothing if there is an error, from here or from an earlier pass.
pub fn check<'g>(
    blocks: &'g [Block],
    grammar: &'g Grammar,
    diagnostics: &mut Diagnostics,
) -> Option<Checked<'g>> {
    let nullable = Nullable::new(grammar);
    nullable.check_loops(blocks, diagnostics);
    operators::check(grammar, &nullable, diagnostics);
    let cycles = left_recursion::cycles(grammar, blocks, &nullable, diagnostics);
    let cycle_indices: HashMap<InstanceId, usize> = (cycles.iter().enumerate())
        .flat_map(|(index, cycle)| cycle.members().into_iter().map(move |member| (member, index)))
        .collect();
    let values = Values::new(blocks, grammar);
    values::check(blocks, grammar, &values, |id| cycle_indices.contains_key(&id), diagnostics);
    capture::check(grammar, &values, diagnostics);
    early::check(blocks, grammar, &values, diagnostics);
    if diagnostics.has_errors() {
        // A faulty rule hides its calls, so lints would mislead.
        return None;
    }
    let checked = Checked {
        blocks,
        grammar,
        nullable,
        values,
        cycles,
        cycle_indices,
        targets: targets(grammar),
    };
    lints::unused_actions(&checked, diagnostics);
    lints::unused_rules(blocks, &grammar.unused, diagnostics);
    lints::unmatchable_parts(&checked, diagnostics);
    lints::split_tokens(&checked, diagnostics);
    (!diagnostics.has_errors()).then_some(checked)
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
