//! Expands bindings and hooks, and finds out which bindings each hook uses.
//!
//! A binding is in scope for the rest of its sequence, and for all that is nested there. In
//! `n:length (&{ n > 0 } .{ n })`, both hooks use `n`, which makes it an early binding.

use std::rc::Rc;

use super::{Expander, Home, unknown};
use crate::base::collections::Set;
use crate::base::diagnostic::{Loc, did_you_mean};
use crate::base::symbols::Alphabet;
use crate::check::clause::{Binding, Clause, ClauseKind, Hook, HookId, HookKind, Use};
use crate::check::names::check_variable;
use crate::syntax::ast::{Expr, ExprKind, Name, Pattern, Rust};

impl<'s> Expander<'s, '_> {
    /// Expands a sequence. Each binding is in scope for the parts after it.
    pub(super) fn sequence(&mut self, parts: &'s [Expr], home: &Home<'s>) -> ClauseKind {
        let outer = self.in_scope.len();
        let mut clauses = Vec::new();
        for part in parts {
            let clause = self.clause(part, home);
            if let ClauseKind::Bind { binding, .. } = clause.kind {
                self.in_scope.push(binding);
            }
            clauses.push(clause);
        }
        self.in_scope.truncate(outer);
        ClauseKind::Sequence(clauses)
    }

    /// Expands the body of a loop whose turns have no fixed bound.
    pub(super) fn loop_body(&mut self, body: &'s Expr, home: &Home<'s>) -> Box<Clause> {
        let outer = std::mem::replace(&mut self.outside_loop, self.in_scope.len());
        let body = Box::new(self.clause(body, home));
        self.outside_loop = outer;
        body
    }

    /// Expands `span@value:body`.
    pub(super) fn bind(
        &mut self,
        span: Option<&Name>,
        value: Option<&Name>,
        body: &'s Expr,
        home: &Home<'s>,
    ) -> ClauseKind {
        let mut binding = unnamed_binding(self.clause(body, home), home);
        // In `s@[Token::Name(n)]`, the pattern has made a binding for `n`. This one takes over from
        // it, so that both `s` and `n` come into scope in the sequence around.
        if let ClauseKind::Bind { binding: inner, .. } = binding.body.kind
            && let Binding { span: None, value: None, pattern, body, .. } =
                &self.grammar.bindings[inner]
        {
            binding.pattern = pattern.clone();
            binding.body = body.clone();
        }
        binding.span = span.cloned();
        binding.value = value.cloned();
        let arguments = &self.blocks[home.definition.block].arguments;
        for name in binding.written_names() {
            if arguments.iter().any(|(argument, _)| argument.text == name.text) {
                let message = format!("`{}` hides an argument of the block", name.text);
                self.diagnostics.error(name.loc, message).help("rename one");
            }
            check_variable(name, self.diagnostics);
        }
        self.new_binding(binding)
    }

    fn new_binding(&mut self, binding: Binding) -> ClauseKind {
        let body = binding.body.clone();
        self.grammar.bindings.push(binding);
        ClauseKind::Bind { binding: self.grammar.bindings.len() - 1, body }
    }

    /// Expands a token pattern. If it has variables, it is a binding too.
    pub(super) fn pattern(&mut self, pattern: &Pattern, loc: Loc, home: &Home<'s>) -> ClauseKind {
        let binders = pattern.pattern.binders();
        // In the guard, the pattern's own variables hide earlier bindings.
        let mut mentions = Set::new();
        if let Some(guard) = &pattern.guard {
            for name in guard.mentions().items() {
                if !binders.contains(name) {
                    mentions.insert(name.clone());
                }
            }
        }
        let hook = self.hook(HookKind::Pattern(pattern.clone()), &mentions, loc, home);
        let kind = self.after_skipping(ClauseKind::Hook(hook), loc, home);
        if binders.is_empty() || pattern.is_negated {
            return kind;
        }
        let mut binding = unnamed_binding(Clause { kind, loc }, home);
        binding.pattern = Some(pattern.pattern.clone());
        self.new_binding(binding)
    }

    /// Expands `body{ code }`. Where each turn reads exactly one item of the input, no loop is
    /// needed.
    pub(super) fn counted(&mut self, body: &'s Expr, code: &Rust, home: &Home<'s>) -> ClauseKind {
        let is_one_step = matches!(body.kind, ExprKind::Any)
            && self.blocks[home.definition.block].alphabet != Alphabet::Text
            && self.skip_at(home).is_none();
        let mentions = code.mentions();
        if is_one_step {
            let hook = self.hook(HookKind::Take(code.clone()), &mentions, code.loc, home);
            return ClauseKind::Hook(hook);
        }
        ClauseKind::Counted {
            hook: self.hook(HookKind::Count(code.clone()), &mentions, code.loc, home),
            body: self.loop_body(body, home),
        }
    }

    /// Expands `=name`.
    pub(super) fn back_reference(&mut self, name: &Name, loc: Loc, home: &Home<'s>) -> ClauseKind {
        let text = name.text.as_str();
        let mut bound = Vec::new();
        for &id in &self.in_scope {
            for name in self.grammar.bindings[id].written_names().iter().rev() {
                bound.push(name.text.as_str());
            }
        }
        if !bound.contains(&text) {
            let otherwise =
                format!("bind it first, as in `{text}:e`, in this sequence or one around it");
            let help = did_you_mean(text, bound).unwrap_or(otherwise);
            self.diagnostics.error(name.loc, format!("`{text}` is not bound here")).help(help);
            return unknown();
        }
        let mut mentions = Set::new();
        mentions.insert(name.text.clone());
        let hook = self.hook(HookKind::BackReference, &mentions, loc, home);
        self.after_skipping(ClauseKind::Hook(hook), loc, home)
    }

    /// Adds a hook that `mentions` these names. For each, it uses the latest binding in scope that
    /// has the name, and that binding becomes early. Any other name is left to rustc.
    pub(super) fn hook(
        &mut self,
        kind: HookKind,
        mentions: &Set<String>,
        loc: Loc,
        home: &Home<'s>,
    ) -> HookId {
        // Tells whether the hook mentions a name. It says yes only once for each name. The bindings
        // are asked about from the latest back, so the one that hides the others gets that yes.
        let mut claimed = Set::new();
        let mut claim = |name: &String| mentions.contains(name) && claimed.insert(name.clone());
        let mut uses = Vec::new();
        let mut reads_across_loop = false;
        for (place, &id) in self.in_scope.iter().enumerate().rev() {
            let binding = &mut self.grammar.bindings[id];
            let span = binding.span.as_ref().is_some_and(|name| claim(&name.text));
            let value = binding.value.as_ref().is_some_and(|name| claim(&name.text));
            let mut pattern = false;
            for name in binding.pattern.as_ref().map_or(Vec::new(), Rust::binders) {
                pattern |= claim(&name);
            }
            if span || value || pattern {
                binding.is_early = true;
                reads_across_loop |= place < self.outside_loop;
                uses.insert(0, Use { binding: id, span, value, pattern });
            }
        }
        let definition = home.definition;
        let arguments = &self.blocks[definition.block].arguments;
        if let Some((name, _)) = arguments.iter().find(|(name, _)| claim(&name.text)) {
            let message = format!(
                "the argument `{}` is not there while the input is being recognized",
                name.text
            );
            let help = "use it in an action, which can fail with `?` or `return Err(…)`";
            self.diagnostics.error(loc, message).help(help);
        }
        self.grammar.hooks.push(Hook { kind, uses, reads_across_loop, definition, loc });
        self.grammar.hooks.len() - 1
    }
}

/// A binding of `body` that has no names yet.
fn unnamed_binding(body: Clause, home: &Home<'_>) -> Binding {
    let body = Rc::new(body);
    Binding {
        span: None,
        value: None,
        pattern: None,
        body,
        instance: home.instance,
        is_early: false,
    }
}
