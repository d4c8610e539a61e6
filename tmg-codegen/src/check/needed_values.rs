//! Reports the values that a grammar needs, but that generated code could not build.

use super::Checked;
use super::clause::{Clause, ClauseKind, InstanceId, Origin};
use super::values::Gives;
use crate::base::diagnostic::{Diagnostics, Loc};
use crate::base::graph::{self, Graph};
use crate::syntax::MAX_NESTING;
use crate::syntax::ast::Block;

/// The most clauses that may be written out for one call of a template with no known type.
const MAX_INLINED: usize = 20_000;

pub fn check(checked: &Checked<'_>, diagnostics: &mut Diagnostics) {
    let Checked { blocks, grammar, values, .. } = checked;
    for (id, instance) in grammar.instances.iter().enumerate() {
        // A value is needed of the body of a rule with a type, and of whatever is bound with `:`.
        if instance.origin == Origin::Rule && checked.rule_of(id).gives.is_some() {
            check_unambiguous(checked, &instance.body, diagnostics);
        }
        instance.body.walk_built(&mut |clause| match &clause.kind {
            ClauseKind::Bind { binding, body } if grammar.bindings[*binding].value.is_some() => {
                check_unambiguous(checked, body, diagnostics)
            }
            &ClauseKind::Call(callee)
                if values.has_actions[callee]
                    && grammar.instances[callee].origin == Origin::Rule =>
            {
                let theirs = &blocks[grammar.instances[callee].definition.block];
                check_arguments(&blocks[instance.definition.block], theirs, clause.loc, diagnostics)
            }
            _ => {}
        });
    }
    check_inlining(checked, diagnostics);
}

/// If `clause` has no one value, reports the innermost sequence that is to blame.
fn check_unambiguous<'g>(
    checked: &Checked<'g>,
    mut clause: &'g Clause,
    diagnostics: &mut Diagnostics,
) {
    let is_ambiguous =
        |clause: &Clause| matches!(checked.values.gives(clause).innermost(), Gives::Ambiguous);
    if !is_ambiguous(clause) {
        return;
    }
    // A recursive template would otherwise be followed for ever.
    let mut calls_left = checked.grammar.instances.len();
    loop {
        if let (&ClauseKind::Call(callee), 1..) = (&clause.kind, calls_left) {
            calls_left -= 1;
            clause = &checked.grammar.instances[callee].body;
        } else if let Some(&child) = clause.children().iter().find(|child| is_ambiguous(child)) {
            clause = child;
        } else {
            break;
        }
    }
    let message = "this sequence has several typed parts, so it has no one value";
    let help = "bind the parts and add an action, as in `a:x b:y => { (a, b) }`";
    diagnostics.error(clause.loc, message).help(help);
}

/// Checks a call at `loc`, in the block `ours`, that runs actions of the block `theirs`. Those are
/// compiled into our functions, so we must have all of their arguments and generics, by name.
fn check_arguments(ours: &Block, theirs: &Block, loc: Loc, diagnostics: &mut Diagnostics) {
    let argument = theirs
        .arguments
        .iter()
        .find(|(needed, _)| !ours.arguments.iter().any(|(name, _)| name.text == needed.text));
    let generic = theirs
        .generics
        .iter()
        .find(|needed| !ours.generics.iter().any(|generic| generic.name == needed.name));
    let missing = match (argument, generic) {
        (Some((name, _)), _) => name.text.clone(),
        (None, Some(generic)) => generic.declaration.to_string(),
        (None, None) => return,
    };
    let message = format!(
        "the actions of `{}` need `{missing}`, which `{}` does not have",
        theirs.name.text, ours.name.text
    );
    let help = "declare it on this block too, with the same name and type";
    diagnostics.error(loc, message).help(help);
}

/// An instance whose type only rustc knows can have no function, so it is written out at each call.
/// This reports those where that would never end, or would give too much code.
fn check_inlining(checked: &Checked<'_>, diagnostics: &mut Diagnostics) {
    let instances = &checked.grammar.instances;
    let is_inlined = |id: InstanceId| checked.values.of_instance(id).is_inferred();
    // The calls among inlined instances, and the number of clauses in each.
    let mut calls: Graph = vec![Vec::new(); instances.len()];
    let mut sizes = vec![0_usize; instances.len()];
    for (id, instance) in instances.iter().enumerate() {
        if is_inlined(id) {
            instance.body.walk_built(&mut |clause| {
                sizes[id] += 1;
                if let Some(callee) = clause.callee()
                    && is_inlined(callee)
                {
                    calls[id].push(callee);
                }
            });
        }
    }
    let recursive: Vec<InstanceId> = graph::cycles(&calls).concat();
    let mut depths = vec![0_usize; instances.len()];
    for id in graph::postorder(&calls, 0..calls.len()) {
        if !is_inlined(id) {
            continue;
        }
        let mut deepest = 0;
        for &callee in &calls[id] {
            sizes[id] = sizes[id].saturating_add(sizes[callee]);
            deepest = deepest.max(depths[callee]);
        }
        depths[id] = deepest + 1;
        let fault = if recursive.contains(&id) || checked.cycle_of(id).is_some() {
            "is recursive"
        } else if sizes[id] > MAX_INLINED || depths[id] > MAX_NESTING {
            "expands to too much code"
        } else {
            continue;
        };
        // Forget its size, or each of its callers would be reported for the same fault.
        sizes[id] = 0;
        depths[id] = 0;
        let name = &checked.rule_of(id).name;
        let (loc, what) = if instances[id].origin == Origin::Rule {
            (name.loc, format!("the template `{}`", name.text))
        } else {
            (instances[id].body.loc, "this argument".into())
        };
        diagnostics
            .error(loc, format!("{what} {fault}, and its type is not written anywhere"))
            .help("give it a type with `->`, or move its action into a rule that has one");
    }
}
