//! A template whose type only rustc knows is written out at its call, in the caller's Rust scope.
//!
//! Variables are normally made just before their own action, so nothing else sees them. Those that
//! an inner action uses must exist earlier, and then could capture a name in such a template.

use std::collections::HashSet;

use super::clause::{Binding, Clause, ClauseKind, Grammar, InstanceId};
use super::values::Values;
use crate::base::collections::IntoVec;
use crate::base::diagnostic::Diagnostics;
use crate::syntax::ast::Rust;

impl Binding {
    pub fn names(&self) -> Vec<String> {
        let written = self.span.iter().chain(&self.value).map(|name| name.text.clone());
        written.chain(self.pattern.iter().flat_map(Rust::binders)).into_vec()
    }
}

/// The names that the actions inside `terms` mention.
pub fn mentions_inside(clauses: &[&Clause]) -> HashSet<String> {
    let mut names = HashSet::new();
    for clause in clauses {
        clause.walk_built(&mut |clause| {
            if let ClauseKind::Action { code, .. } = &clause.kind {
                names.extend(code.mentions());
            }
        });
    }
    names
}

/// The names that the parts of a sequence bind.
pub fn bound_by(grammar: &Grammar, parts: &[&Clause]) -> Vec<String> {
    let names = |part: &&Clause| {
        if let ClauseKind::Bind { binding, .. } = part.kind {
            grammar.bindings[binding].names()
        } else {
            Vec::new()
        }
    };
    parts.iter().flat_map(names).into_vec()
}

pub fn check(grammar: &Grammar, values: &Values, diagnostics: &mut Diagnostics) {
    for instance in &grammar.instances {
        instance.body.walk_built(&mut |clause| {
            let parts = clause.parts();
            let bound = if parts.len() > 1 { bound_by(grammar, &parts) } else { return };
            if bound.is_empty()
                || mentions_inside(&parts).is_disjoint(&bound.iter().cloned().collect())
            {
                return;
            }
            let free = free_in_inlined(grammar, values, clause);
            if let Some(name) = bound.iter().find(|name| free.contains(*name)) {
                let message =
                    format!("the binding `{name}` would hide a name in a template's action");
                diagnostics
                    .error(clause.loc, message)
                    .help("rename it, or give the template a type with `->`");
            }
        });
    }
}

/// What the instances that are written out inside `clause` mention, and do not bind themselves.
fn free_in_inlined(grammar: &Grammar, values: &Values, clause: &Clause) -> HashSet<String> {
    let (mut free, mut seen, mut open): (HashSet<String>, HashSet<InstanceId>, Vec<&Clause>) =
        (HashSet::new(), HashSet::new(), vec![clause]);
    while let Some(clause) = open.pop() {
        clause.walk_built(&mut |clause| {
            let Some(callee) = clause
                .callee()
                .filter(|&callee| values.of_instance(callee).is_inferred() && seen.insert(callee))
            else {
                return;
            };
            let body = &grammar.instances[callee].body;
            let mut mentions = mentions_inside(&[body]);
            body.walk_built(&mut |clause| {
                bound_by(grammar, &[clause]).iter().for_each(|own| _ = mentions.remove(own))
            });
            free.extend(mentions);
            open.push(body);
        });
    }
    free
}
