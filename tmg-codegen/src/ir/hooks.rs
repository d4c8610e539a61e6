//! Early bindings, and the hooks that use them.

use super::lower::Lowering;
use super::{Expr, Hook, Id, Reach};
use crate::check::clause::{BindingId, Clause, HookId, HookKind};

impl Lowering<'_, '_> {
    /// `body`, bound for the `rest` of its sequence. The span starts after any skipping.
    pub(super) fn bind(&mut self, binding: BindingId, body: &Clause, rest: &[&Clause]) -> Id {
        let skipping =
            self.checked.skipping_before(self.checked.grammar.bindings[binding].instance, body);
        let (skip, body) = (self.skip(skipping), self.clause(body));
        self.in_scope.push(binding);
        let rest = self.sequence(rest);
        self.in_scope.pop();
        let bind = self.program.add(Expr::Bind(body, rest));
        self.program.sequence([skip, bind])
    }

    /// A hook that matches or fails, or else counts the turns of `body`.
    pub(super) fn hook(&mut self, number: HookId, body: Option<&Clause>) -> Expr {
        let (checked, grammar) = (self.checked, self.checked.grammar);
        if !self.hooks.contains(&number) {
            self.hooks.push(number);
        }
        let source = &grammar.hooks[number];
        let bound = |index: usize| &grammar.bindings[source.uses[index].binding];
        let (reach, name) = match &source.kind {
            HookKind::Condition { .. } | HookKind::Count(_) => (Reach::Nothing, String::new()),
            HookKind::Pattern(pattern) => {
                let guard = pattern
                    .guard
                    .as_ref()
                    .map_or_else(String::new, |guard| format!(" if {}", guard.text()));
                (
                    Reach::One,
                    format!(
                        "{}{}{guard}",
                        if pattern.is_negated { "any token but " } else { "" },
                        pattern.pattern.text()
                    ),
                )
            }
            HookKind::BackReference => {
                let name = bound(0)
                    .value
                    .as_ref()
                    .or(bound(0).span.as_ref())
                    .map_or("", |name| &name.text);
                (Reach::Any, format!("the same as `{name}`"))
            }
            HookKind::Take(_) => (Reach::Any, crate::check::any_name(self.program.alphabet).into()),
        };
        let slot = |binding: BindingId| {
            self.in_scope
                .iter()
                .rev()
                .position(|&bound| bound == binding)
                .expect("a hook uses what is in scope")
        };
        let slots = source.uses.iter().map(|used| slot(used.binding)).collect();
        let hook = Hook {
            number,
            slots,
            reach,
            may_stop: checked.rebuilt_by(number).next().is_some(),
            name,
        };
        match source.kind {
            HookKind::Take(_) | HookKind::Count(_) => {
                Expr::Counted(hook, body.map(|body| self.clause(body)))
            }
            _ => Expr::Hook(hook),
        }
    }
}
