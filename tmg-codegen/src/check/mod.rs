//! From the syntax tree to a grammar that is known to end on every input. Every error and lint
//! that is not about spelling comes from here; later passes cannot fail.

mod expand;
mod left_recursion;
mod lints;
pub mod names;
mod nullable;
mod shadowing;
mod templates;
pub mod term;
mod terminal;

use std::collections::HashMap;

pub use expand::expand;
pub use left_recursion::{Branch, Cycle};
use nullable::Nullable;
use term::{Definition, Grammar, InstanceId, TermKind};

use crate::diagnostic::Diagnostics;
use crate::syntax::ast::Block;

/// A grammar with no error.
pub struct Checked<'g> {
    pub blocks: &'g [Block],
    pub grammar: &'g Grammar,
    cycles: Vec<Cycle<'g>>,
    /// For each left-recursive instance, the index of its cycle.
    cycle_indices: HashMap<InstanceId, usize>,
    /// The rules that some `fail(rule)` names.
    pub targets: Vec<Definition>,
}

impl<'g> Checked<'g> {
    pub fn cycle_of(&self, instance: InstanceId) -> Option<&Cycle<'g>> {
        self.cycle_indices.get(&instance).map(|&index| &self.cycles[index])
    }
}

/// Gives nothing if there is an error, from here or from an earlier pass.
pub fn check<'g>(
    blocks: &'g [Block],
    grammar: &'g Grammar,
    unused: &[Definition],
    diagnostics: &mut Diagnostics,
) -> Option<Checked<'g>> {
    let nullable = Nullable::new(grammar);
    nullable.check_loops(grammar, blocks, diagnostics);
    let cycles = left_recursion::cycles(grammar, blocks, &nullable, diagnostics);
    if diagnostics.has_errors() {
        // A faulty rule hides its calls, so lints would mislead.
        return None;
    }
    let targets = targets(grammar);
    let cycle_indices = (cycles.iter().enumerate())
        .flat_map(|(index, cycle)| cycle.members().into_iter().map(move |member| (member, index)))
        .collect();
    let checked = Checked { blocks, grammar, cycles, cycle_indices, targets };
    lints::unused_rules(blocks, unused, diagnostics);
    lints::shadowed_alternatives(&checked, diagnostics);
    (!diagnostics.has_errors()).then_some(checked)
}

fn targets(grammar: &Grammar) -> Vec<Definition> {
    let mut targets = Vec::new();
    for instance in &grammar.instances {
        instance.body.walk(&mut |term| match term.kind {
            TermKind::Unwind(target) if !targets.contains(&target) => targets.push(target),
            _ => {}
        });
    }
    targets
}
