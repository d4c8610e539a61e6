//! Early bindings, and the hooks that use them.

use super::lower::Lowering;
use super::{Expr, Hook, Id, Reach};
use crate::check::clause::{BindingId, Clause, HookId, HookKind};

impl Lowering<'_, '_> {
    /// `body`, bound for the `rest` of its sequence. The span starts after any skipping.
    pub(super) fn bind(&mut self, binding: BindingId, body: &Clause, rest: &[&Clause]) -> Id {
        let skipping =
            self.checked.skipping_before(self.checked.grammar.bindings[binding].instance, body);
        let skip = self.skip(skipping);
        let body = self.clause(body);
        self.in_scope.push(binding);
        let rest = self.sequence(rest);
        self.in_scope.pop();
        let bind = self.program.add(Expr::Bind(body, rest));
        self.program.sequence(&[skip, bind])
    }

    /// The expression for the hook of this `number`. `body` is what the hook repeats, if it gives a
    /// count of turns.
    pub(super) fn hook(&mut self, number: HookId, body: Option<&Clause>) -> Expr {
        if !self.hooks.contains(&number) {
            self.hooks.push(number);
        }
        let grammar = self.checked.grammar;
        let source = &grammar.hooks[number];
        let (reach, name) = match &source.kind {
            HookKind::Condition { .. } | HookKind::Count(_) => (Reach::Nothing, String::new()),
            HookKind::Pattern(pattern) => {
                let but = if pattern.is_negated { "any token but " } else { "" };
                let mut name = format!("{but}{}", pattern.pattern.text());
                if let Some(guard) = &pattern.guard {
                    name += &format!(" if {}", guard.text());
                }
                (Reach::One, name)
            }
            HookKind::BackReference => {
                let binding = &grammar.bindings[source.uses[0].binding];
                let name = binding.value.as_ref().or(binding.span.as_ref());
                (Reach::Any, format!("the same as `{}`", name.map_or("", |name| &name.text)))
            }
            HookKind::Take(_) => (Reach::Any, crate::check::any_name(self.program.alphabet).into()),
        };
        let mut slots = Vec::new();
        for used in &source.uses {
            let slot = self.in_scope.iter().rev().position(|&bound| bound == used.binding);
            slots.push(slot.expect("a hook uses only what is in scope"));
        }
        let may_stop = self.checked.rebuilt_by(number).next().is_some();
        let hook = Hook { number, slots, reach, may_stop, name };
        match source.kind {
            HookKind::Take(_) | HookKind::Count(_) => {
                Expr::Counted(hook, body.map(|body| self.clause(body)))
            }
            _ => Expr::Hook(hook),
        }
    }
}
