//! Checks the hooks, which run during recognition: what they may see, and what they may cost.
//!
//! **What they see.** Recognition builds no values, and may pass over the same input several times.
//! So a hook can use the value of a binding only if that is a slice, or can be built again at any
//! time with no effect. The user promises the latter with `#[pure]`.
//!
//! **What they cost.** Recognition is linear because each step takes constant time, and whatever
//! may run again at a position can be memoized. A hook that breaks either needs
//! `#[allow(superlinear)]`.

use super::Checked;
use super::clause::{
    Binding, BindingId, Clause, ClauseKind, Grammar, HookId, HookKind, InstanceId, Origin,
};
use crate::base::diagnostic::{Diagnostics, Loc};
use crate::base::graph::{self, Graph};
use crate::syntax::ast::Role;

const ALLOW: &str = "put `#[allow(superlinear)]` on the rule to accept that";

pub fn check(checked: &Checked<'_>, diagnostics: &mut Diagnostics) {
    let grammar = checked.grammar;
    let calls = grammar.call_graph();
    let mut lengths = Lengths { grammar, known: vec![[None; 2]; grammar.instances.len()] };
    for (id, hook) in grammar.hooks.iter().enumerate() {
        for binding in checked.rebuilt_by(id) {
            check_early_value(checked, &grammar.bindings[binding], hook.loc, diagnostics);
        }
        if let Some(cause) = superlinear_cause(checked, id, &calls, &mut lengths)
            && !checked.allows_superlinear(hook.definition)
        {
            diagnostics.error(hook.loc, cause).help(ALLOW);
        }
    }
    for (id, instance) in grammar.instances.iter().enumerate() {
        if instance.origin == Origin::Rule && checked.rule_of(id).attributes.is_pure {
            check_pure_rule(checked, id, diagnostics);
        }
    }
}

/// Why a hook may make the time superlinear, if it may.
fn superlinear_cause(
    checked: &Checked<'_>,
    id: HookId,
    calls: &Graph,
    lengths: &mut Lengths<'_>,
) -> Option<&'static str> {
    let grammar = checked.grammar;
    let hook = &grammar.hooks[id];
    // If the bound clause can call the rule that holds the binding, building its value runs this
    // hook again, which builds a value again, and so on.
    let is_recursive = |binding: BindingId| {
        let binding = &grammar.bindings[binding];
        graph::postorder(calls, binding.body.callees()).contains(&binding.instance)
    };
    Some(match hook.kind {
        HookKind::Count(_) => {
            "a computed count can make the time superlinear, unless it is of `.` over \
             bytes or tokens, with no skipping"
        }
        HookKind::BackReference if !lengths.is_bounded(grammar.referent(hook), true, 0) => {
            "a back-reference to a slice of unbounded length can make the time superlinear"
        }
        _ if checked.rebuilt_by(id).any(is_recursive) => {
            "a pure value that is needed inside its own recursion can make the time exponential"
        }
        _ if hook.reads_across_loop => {
            "a loop that reads a binding from outside it can make the time superlinear"
        }
        _ => return None,
    })
}

/// Reports a binding whose value the hook at `loc` needs, but that cannot be built during
/// recognition. To be built then, its body may call pure rules, but must have no action, and no
/// hook that needs other bindings.
fn check_early_value(
    checked: &Checked<'_>,
    binding: &Binding,
    loc: Loc,
    diagnostics: &mut Diagnostics,
) {
    let Some(name) = &binding.value else { return };
    let mut holds_rust = false;
    binding.body.walk(&mut |clause| {
        holds_rust |= matches!(clause.kind, ClauseKind::Action { .. })
            || clause.hook().is_some_and(|hook| !checked.grammar.hooks[hook].uses.is_empty())
    });
    let help = match impure_call(checked, &binding.body) {
        Some((_, callee)) => format!(
            "put `#[pure]` on `{callee}`, if its action has no side effect and uses no argument"
        ),
        None if holds_rust => "move what it is bound to into a `#[pure]` rule".into(),
        None => return,
    };
    let message = format!("`{}` has no value yet while the input is being recognized", name.text);
    diagnostics.error(loc, message).help(help);
}

/// Reports a `#[pure]` rule that runs the actions of an impure one, or uses an argument of its
/// block.
fn check_pure_rule(checked: &Checked<'_>, id: InstanceId, diagnostics: &mut Diagnostics) {
    let instance = &checked.grammar.instances[id];
    if let Some((loc, callee)) = impure_call(checked, &instance.body) {
        let name = &checked.rule_of(id).name.text;
        let message = format!("the `#[pure]` rule `{name}` runs the actions of `{callee}`");
        diagnostics.error(loc, message).help(format!("put `#[pure]` on `{callee}` too"));
    }
    let arguments = &checked.blocks[instance.definition.block].arguments;
    instance.body.walk(&mut |clause| {
        let ClauseKind::Action { code, .. } = &clause.kind else { return };
        let mentions = code.mentions();
        if let Some((name, _)) = arguments.iter().find(|(name, _)| mentions.contains(&name.text)) {
            let message =
                format!("this action of a `#[pure]` rule uses the argument `{}`", name.text);
            let help = "recognition has no arguments; remove `#[pure]`, or the use";
            diagnostics.error(code.loc, message).help(help);
        }
    });
}

/// The first call in `clause` of a rule that runs actions and is not pure, and that rule's name.
fn impure_call<'g>(checked: &Checked<'g>, clause: &Clause) -> Option<(Loc, &'g str)> {
    let mut found = None;
    clause.walk_built(&mut |clause| {
        let ClauseKind::Call(callee) = clause.kind else { return };
        let rule = checked.rule_of(callee);
        let is_impure = !rule.attributes.is_pure && rule.role != Role::Skip;
        if found.is_none() && is_impure && checked.values.has_actions[callee] {
            found = Some((clause.loc, rule.name.text.as_str()));
        }
    });
    found
}

/// Finds out whether the slices that a clause matches have a greatest length. In doubt it says no.
struct Lengths<'g> {
    grammar: &'g Grammar,
    /// The answers so far for each instance, indexed by the `is_first` of [`Self::is_bounded`].
    known: Vec<[Option<bool>; 2]>,
}

impl Lengths<'_> {
    /// `is_first` says that the clause starts the slice. Skipping has no bound, but at the start it
    /// is no part of the slice. `depth` is the number of calls that have been followed.
    fn is_bounded(&mut self, clause: &Clause, mut is_first: bool, depth: usize) -> bool {
        const MAX_DEPTH: usize = 100;
        let grammar = self.grammar;
        match &clause.kind {
            ClauseKind::Skip(_) => is_first,
            ClauseKind::Repeat { max: None, .. }
            | ClauseKind::List { .. }
            | ClauseKind::Table(_)
            | ClauseKind::Counted { .. } => false,
            ClauseKind::And(_) | ClauseKind::Not { .. } => true,
            &ClauseKind::Hook(hook) => match grammar.hooks[hook].kind {
                HookKind::Take(_) => false,
                HookKind::BackReference => {
                    self.is_bounded(grammar.referent(&grammar.hooks[hook]), true, depth)
                }
                _ => true,
            },
            &ClauseKind::Call(callee) => {
                let place = usize::from(is_first);
                if let Some(known) = self.known[callee][place] {
                    return known;
                }
                // If the callee is met again before its answer is known, it is recursive.
                self.known[callee][place] = Some(false);
                let is_bounded = depth < MAX_DEPTH
                    && self.is_bounded(&grammar.instances[callee].body, is_first, depth + 1);
                self.known[callee][place] = Some(is_bounded);
                is_bounded
            }
            ClauseKind::Choice(alternatives) => {
                alternatives.iter().all(|clause| self.is_bounded(clause, is_first, depth))
            }
            ClauseKind::Repeat { body, max: Some(max), .. } => {
                self.is_bounded(body, is_first && *max <= 1, depth)
            }
            _ => {
                for child in clause.children() {
                    if !self.is_bounded(child, is_first, depth) {
                        return false;
                    }
                    is_first &= matches!(
                        child.kind,
                        ClauseKind::Skip(_) | ClauseKind::And(_) | ClauseKind::Not { .. }
                    );
                }
                true
            }
        }
    }
}
