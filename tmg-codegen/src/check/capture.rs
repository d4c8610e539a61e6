//! Refuses a binding that would capture a name in a template's action.
//!
//! A template with an action and no `->` has a type that only rustc knows. It can have no function,
//! so its code is written out at each call, inside the caller's Rust scope.
//!
//! That is usually harmless, since the variables of a sequence are declared just before its action,
//! where no other code sees them. But a variable that an inner action uses is declared earlier:
//!
//! ```text
//! scaled<e> = v:e => { v * unit };      // `unit` is an item of the user's module
//! size -> u32 = unit:number sum:(v:scaled<number> => { v + unit }) => { sum };
//! ```
//!
//! Here the template's `unit` would silently become the binding of `size`.

use super::Checked;
use super::clause::{Clause, ClauseKind, Grammar};
use crate::base::collections::Set;
use crate::base::diagnostic::Diagnostics;

/// The names that the actions anywhere inside the `clauses` mention.
pub fn mentions_inside(clauses: &[&Clause]) -> Set<String> {
    let mut names = Set::new();
    for clause in clauses {
        clause.walk_built(&mut |clause| {
            if let ClauseKind::Action { code, .. } = &clause.kind {
                code.add_mentions(&mut names);
            }
        });
    }
    names
}

/// The names that the parts of a sequence bind.
pub fn bound_by(grammar: &Grammar, parts: &[&Clause]) -> Vec<String> {
    let mut names = Vec::new();
    for part in parts {
        let ClauseKind::Bind { binding, .. } = part.kind else { continue };
        let binding = &grammar.bindings[binding];
        for name in binding.written_names() {
            names.push(name.text.clone());
        }
        if let Some(pattern) = &binding.pattern {
            names.append(&mut pattern.binders());
        }
    }
    names
}

pub fn check(checked: &Checked<'_>, diagnostics: &mut Diagnostics) {
    for instance in &checked.grammar.instances {
        instance.body.walk_built(&mut |clause| {
            if let Some(name) = captured_name(checked, clause) {
                let message =
                    format!("the binding `{name}` would hide a name in a template's action");
                let help = "rename it, or give the template a type with `->`";
                diagnostics.error(clause.loc, message).help(help);
            }
        });
    }
}

/// A name that `sequence` binds, and that would capture one in a template that it calls.
fn captured_name(checked: &Checked<'_>, sequence: &Clause) -> Option<String> {
    let parts = sequence.parts();
    let bound = bound_by(checked.grammar, &parts);
    if parts.len() < 2 || bound.is_empty() {
        return None;
    }
    let mentions = mentions_inside(&parts);
    if !bound.iter().any(|name| mentions.contains(name)) {
        return None;
    }
    let free = free_in_inlined(checked, sequence);
    bound.iter().find(|&name| free.contains(name)).cloned()
}

/// The names that the instances written out inside `clause` mention, and do not bind themselves.
fn free_in_inlined<'g>(checked: &Checked<'g>, clause: &'g Clause) -> Set<String> {
    let mut free = Set::new();
    let mut inlined = Set::new();
    let mut unvisited = vec![clause];
    while let Some(clause) = unvisited.pop() {
        clause.walk_built(&mut |clause| {
            let Some(callee) = clause.callee() else { return };
            if !checked.values.of_instance(callee).is_inferred() || !inlined.insert(callee) {
                return;
            }
            let body = &checked.grammar.instances[callee].body;
            let mut bound = Set::new();
            body.walk_built(&mut |clause| {
                for name in bound_by(checked.grammar, &[clause]) {
                    bound.insert(name);
                }
            });
            for name in mentions_inside(&[body]).items() {
                if !bound.contains(name) {
                    free.insert(name.clone());
                }
            }
            unvisited.push(body);
        });
    }
    free
}
