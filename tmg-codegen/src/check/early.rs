//! The user's Rust that recognition runs: what it may see, and when it costs the linear bound.

use std::collections::HashMap;

use super::clause::{Binding, Clause, ClauseKind, Grammar, Hook, HookKind, InstanceId, Origin};
use super::values::Values;
use crate::base::diagnostic::{Diagnostics, Loc};
use crate::base::graph::{self, Graph};
use crate::syntax::ast::{Block, Role};

const ALLOW: &str = "put `#[allow(superlinear)]` on the rule to accept that";

pub fn check(blocks: &[Block], grammar: &Grammar, values: &Values, diagnostics: &mut Diagnostics) {
    let mut checker = Checker {
        blocks,
        grammar,
        values,
        calls: grammar.call_graph(),
        bounded: HashMap::new(),
        diagnostics,
    };
    for hook in &grammar.hooks {
        checker.hook(hook);
    }
    for (id, instance) in grammar.instances.iter().enumerate() {
        let rule = &blocks[instance.definition.block].rules[instance.definition.rule];
        if instance.origin == Origin::Rule && rule.attributes.is_pure {
            checker.pure_rule(id);
        }
    }
}

struct Checker<'c> {
    blocks: &'c [Block],
    grammar: &'c Grammar,
    values: &'c Values,
    calls: Graph,
    /// For an instance, and whether it starts the slice: whether its length has a bound.
    bounded: HashMap<(InstanceId, bool), bool>,
    diagnostics: &'c mut Diagnostics,
}

impl Checker<'_> {
    fn hook(&mut self, hook: &Hook) {
        let grammar = self.grammar;
        hook.valued().for_each(|binding| self.early_value(hook.loc, &grammar.bindings[binding]));
        let cause = match hook.kind {
            HookKind::Count(_) => {
                "a computed count can make the time superlinear, unless it is of `.` over \
                 bytes or tokens, with no skipping"
            }
            HookKind::BackReference
                if !self.is_bounded(&grammar.bindings[hook.uses[0].binding].body, true, 0) =>
            {
                "a back-reference to a slice of unbounded length can make the time superlinear"
            }
            _ if self.rebuilds_itself(hook) => {
                "a pure value that is needed inside its own recursion can make the time exponential"
            }
            _ if hook.reads_across_loop => {
                "a loop that reads a binding from outside it can make the time superlinear"
            }
            _ => return,
        };
        let block = &self.blocks[hook.definition.block];
        if !block.attributes.allows_superlinear
            && !block.rules[hook.definition.rule].attributes.allows_superlinear
        {
            self.diagnostics.error(hook.loc, cause).help(ALLOW);
        }
    }

    /// Whether building a value for `hook` may come to `hook` again.
    fn rebuilds_itself(&self, hook: &Hook) -> bool {
        hook.valued()
            .map(|binding| &self.grammar.bindings[binding])
            .filter(|binding| !self.values.gives(&binding.body).is_slice())
            .any(|binding| {
                let mut callees = Vec::new();
                binding.body.walk(&mut |clause| callees.extend(clause.callee()));
                graph::postorder(&self.calls, callees).contains(&binding.instance)
            })
    }

    /// A value that is not just a slice is built again when a hook needs it.
    fn early_value(&mut self, loc: Loc, binding: &Binding) {
        let Some(name) =
            binding.value.as_ref().filter(|_| !self.values.gives(&binding.body).is_slice())
        else {
            return;
        };
        let mut has_own_rust = false;
        binding.body.walk(&mut |clause| {
            has_own_rust |= matches!(clause.kind, ClauseKind::Action { .. })
                || clause.hook().is_some_and(|hook| !self.grammar.hooks[hook].uses.is_empty())
        });
        let help = match self.impure_callee(&binding.body) {
            Some((_, callee)) => format!(
                "put `#[pure]` on `{callee}`, if its action has no side effect and uses no argument"
            ),
            None if has_own_rust => "move what it is bound to into a `#[pure]` rule".into(),
            None => return,
        };
        self.diagnostics
            .error(
                loc,
                format!("`{}` has no value yet while the input is being recognized", name.text),
            )
            .help(help);
    }

    fn pure_rule(&mut self, id: InstanceId) {
        let instance = &self.grammar.instances[id];
        let block = &self.blocks[instance.definition.block];
        let rule = &block.rules[instance.definition.rule];
        if let Some((loc, callee)) = self.impure_callee(&instance.body) {
            let message =
                format!("the `#[pure]` rule `{}` runs the actions of `{callee}`", rule.name.text);
            self.diagnostics.error(loc, message).help(format!("put `#[pure]` on `{callee}` too"));
        }
        instance.body.walk(&mut |clause| {
            let ClauseKind::Action { code, .. } = &clause.kind else { return };
            let mentions = code.mentions();
            if let Some((name, _)) =
                block.arguments.iter().find(|(name, _)| mentions.contains(&name.text))
            {
                let message =
                    format!("this action of a `#[pure]` rule uses the argument `{}`", name.text);
                self.diagnostics
                    .error(code.loc, message)
                    .help("recognition has no arguments; remove `#[pure]`, or the use");
            }
        });
    }

    /// A call in `clause` of a rule that has actions and is not pure.
    fn impure_callee(&self, clause: &Clause) -> Option<(Loc, String)> {
        let mut found = None;
        clause.walk_built(&mut |clause| {
            let ClauseKind::Call(callee) = clause.kind else { return };
            let instance = &self.grammar.instances[callee];
            let rule = &self.blocks[instance.definition.block].rules[instance.definition.rule];
            if self.values.has_actions[callee]
                && !rule.attributes.is_pure
                && rule.role != Role::Skip
            {
                found.get_or_insert((clause.loc, rule.name.text.clone()));
            }
        });
        found
    }

    /// Skipping has no bound, except at the start, where it is no part of the slice.
    fn is_bounded(&mut self, clause: &Clause, is_first: bool, depth: usize) -> bool {
        const MAX_DEPTH: usize = 100;
        match &clause.kind {
            ClauseKind::Skip(_) => is_first,
            ClauseKind::Repeat { max: None, .. }
            | ClauseKind::List { .. }
            | ClauseKind::Table(_)
            | ClauseKind::Counted { .. } => false,
            ClauseKind::And(_) | ClauseKind::Not { .. } => true,
            ClauseKind::Hook(hook) => match self.grammar.hooks[*hook].kind {
                HookKind::Take(_) => false,
                HookKind::BackReference => self.is_bounded(
                    &self.grammar.bindings[self.grammar.hooks[*hook].uses[0].binding].body,
                    true,
                    depth,
                ),
                _ => true,
            },
            ClauseKind::Call(callee) => {
                if let Some(&known) = self.bounded.get(&(*callee, is_first)) {
                    return known;
                }
                // Meeting it again before it is known means recursion.
                self.bounded.insert((*callee, is_first), false);
                let is_bounded = depth < MAX_DEPTH
                    && self.is_bounded(&self.grammar.instances[*callee].body, is_first, depth + 1);
                self.bounded.insert((*callee, is_first), is_bounded);
                is_bounded
            }
            ClauseKind::Choice(alternatives) => {
                alternatives.iter().all(|clause| self.is_bounded(clause, is_first, depth))
            }
            ClauseKind::Repeat { body, max, .. } => {
                self.is_bounded(body, is_first && *max <= Some(1), depth)
            }
            _ => {
                let mut is_first = is_first;
                clause.children().into_iter().all(|child| {
                    let is_bounded = self.is_bounded(child, is_first, depth);
                    is_first &= matches!(
                        child.kind,
                        ClauseKind::Skip(_) | ClauseKind::And(_) | ClauseKind::Not { .. }
                    );
                    is_bounded
                })
            }
        }
    }
}
