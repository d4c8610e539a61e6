//! Bindings, and the hooks that see them during recognition.

use std::collections::HashSet;
use std::rc::Rc;

use super::{Expander, Site, unknown};
use crate::base::diagnostic::{Loc, nearest};
use crate::base::symbols::Alphabet;
use crate::check::clause::{Binding, Clause, ClauseKind, Hook, HookId, HookKind, Use};
use crate::check::names::check_variable;
use crate::syntax::ast::{Expr, ExprKind, Name, Pattern, Rust};

impl<'s> Expander<'s, '_> {
    /// Each binding is in scope for the parts after it.
    pub(super) fn sequence(&mut self, parts: &'s [Expr], site: &Site<'s>) -> ClauseKind {
        let outer = self.in_scope.len();
        let mut clauses = Vec::new();
        for part in parts {
            let clause = self.clause(part, site);
            if let ClauseKind::Bind { binding, .. } = clause.kind {
                self.in_scope.push(binding);
            }
            clauses.push(clause);
        }
        self.in_scope.truncate(outer);
        ClauseKind::Sequence(clauses)
    }

    /// The body of a loop whose turns have no fixed bound.
    pub(super) fn loop_body(&mut self, body: &'s Expr, site: &Site<'s>) -> Box<Clause> {
        let outer = std::mem::replace(&mut self.outside_loop, self.in_scope.len());
        let body = Box::new(self.clause(body, site));
        self.outside_loop = outer;
        body
    }

    pub(super) fn bind(
        &mut self,
        span: Option<&Name>,
        value: Option<&Name>,
        body: &'s Expr,
        site: &Site<'s>,
    ) -> ClauseKind {
        let arguments = &self.blocks[site.definition.block].arguments;
        for name in span.iter().chain(&value) {
            if arguments.iter().any(|(argument, _)| argument.text == name.text) {
                self.diagnostics
                    .error(name.loc, format!("`{}` hides an argument of the block", name.text))
                    .help("rename one");
            }
            check_variable(name, self.diagnostics);
        }
        let body = self.clause(body, site);
        // A pattern's variables and the names around it are one binding, at one place.
        let (pattern, body) = match body.kind {
            ClauseKind::Bind { binding, ref body }
                if self.grammar.bindings[binding].span.is_none()
                    && self.grammar.bindings[binding].value.is_none() =>
            {
                (self.grammar.bindings[binding].pattern.clone(), body.clone())
            }
            _ => (None, Rc::new(body)),
        };
        self.new_binding(Binding {
            span: span.cloned(),
            value: value.cloned(),
            pattern,
            body,
            instance: site.instance,
            is_early: false,
        })
    }

    fn new_binding(&mut self, binding: Binding) -> ClauseKind {
        let body = binding.body.clone();
        self.grammar.bindings.push(binding);
        ClauseKind::Bind { binding: self.grammar.bindings.len() - 1, body }
    }

    pub(super) fn pattern(&mut self, pattern: &Pattern, loc: Loc, site: &Site<'s>) -> ClauseKind {
        let binders = pattern.pattern.binders();
        let mut mentions = pattern.guard.as_ref().map(Rust::mentions).unwrap_or_default();
        mentions.retain(|name| !binders.contains(name));
        let hook = self.hook(HookKind::Pattern(pattern.clone()), mentions, loc, site);
        let kind = self.after_skipping(ClauseKind::Hook(hook), loc, site);
        if binders.is_empty() || pattern.is_negated {
            return kind;
        }
        let (pattern, body) = (Some(pattern.pattern.clone()), Rc::new(Clause { kind, loc }));
        self.new_binding(Binding {
            span: None,
            value: None,
            pattern,
            body,
            instance: site.instance,
            is_early: false,
        })
    }

    pub(super) fn condition(
        &mut self,
        code: &Rust,
        is_negated: bool,
        loc: Loc,
        site: &Site<'s>,
    ) -> ClauseKind {
        ClauseKind::Hook(self.hook(
            HookKind::Condition { code: code.clone(), is_negated },
            code.mentions(),
            loc,
            site,
        ))
    }

    pub(super) fn counted(&mut self, body: &'s Expr, code: &Rust, site: &Site<'s>) -> ClauseKind {
        let is_one_step = matches!(body.kind, ExprKind::Any)
            && self.blocks[site.definition.block].alphabet != Alphabet::Text
            && self.skip_at(site).is_none();
        let mentions = code.mentions();
        if is_one_step {
            return ClauseKind::Hook(self.hook(
                HookKind::Take(code.clone()),
                mentions,
                code.loc,
                site,
            ));
        }
        ClauseKind::Counted {
            hook: self.hook(HookKind::Count(code.clone()), mentions, code.loc, site),
            body: self.loop_body(body, site),
        }
    }

    pub(super) fn back_reference(&mut self, name: &Name, loc: Loc, site: &Site<'s>) -> ClauseKind {
        let names = || {
            self.in_scope
                .iter()
                .map(|&id| &self.grammar.bindings[id])
                .flat_map(|binding| binding.value.iter().chain(&binding.span))
        };
        if !names().any(|bound| bound.text == name.text) {
            let help = match nearest(&name.text, names().map(|bound| bound.text.as_str())) {
                Some(similar) => format!("did you mean `{similar}`?"),
                None => format!(
                    "bind it first, as in `{}:e`, in this sequence or one around it",
                    name.text
                ),
            };
            self.diagnostics
                .error(name.loc, format!("`{}` is not bound here", name.text))
                .help(help);
            return unknown();
        }
        let hook =
            self.hook(HookKind::BackReference, HashSet::from([name.text.clone()]), loc, site);
        self.after_skipping(ClauseKind::Hook(hook), loc, site)
    }

    /// A hook that uses the latest binding of each of the `names` that has one.
    fn hook(
        &mut self,
        kind: HookKind,
        mut names: HashSet<String>,
        loc: Loc,
        site: &Site<'s>,
    ) -> HookId {
        let (mut uses, mut reads_across_loop) = (Vec::new(), false);
        for (place, &id) in self.in_scope.iter().enumerate().rev() {
            let binding = &mut self.grammar.bindings[id];
            let [span, value] = [&binding.span, &binding.value]
                .map(|name| name.as_ref().is_some_and(|name| names.remove(&name.text)));
            let pattern = binding
                .pattern
                .iter()
                .flat_map(Rust::binders)
                .filter(|name| names.remove(name))
                .count()
                > 0;
            if span || value || pattern {
                binding.is_early = true;
                reads_across_loop |= place < self.outside_loop;
                uses.insert(0, Use { binding: id, span, value, pattern });
            }
        }
        let arguments = &self.blocks[site.definition.block].arguments;
        if let Some((name, _)) = arguments.iter().find(|(name, _)| names.contains(&name.text)) {
            let message = format!(
                "the argument `{}` is not there while the input is being recognized",
                name.text
            );
            self.diagnostics
                .error(loc, message)
                .help("use it in an action, which can fail with `?` or `return Err(…)`");
        }
        self.grammar.hooks.push(Hook {
            kind,
            uses,
            reads_across_loop,
            definition: site.definition,
            loc,
        });
        self.grammar.hooks.len() - 1
    }
}
