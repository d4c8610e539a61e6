//! Expands calls of rules, of templates, and of a template's parameters.
//!
//! A call is first resolved to a callable (see `templates.rs`). The callable, and whether blanks
//! are skipped in it, then select the instance.

use super::{Expander, Home, unknown};
use crate::base::collections::IntoVec;
use crate::base::diagnostic::Loc;
use crate::check::clause::{Clause, ClauseKind, Instance, Origin};
use crate::check::templates::{CallableId, MAX_EXPANSIONS, Overflow};
use crate::syntax::ast::{Argument, ExprKind, Name, Role};
use crate::syntax::dialect::{Alternatives, Dialect, Sharing};

impl<'s> Expander<'s, '_> {
    /// Resolves `path::name<arguments>`. Gives `None` after an error, and for a parameter of a
    /// template that nothing calls.
    pub(super) fn callable(
        &mut self,
        path: Option<&Name>,
        name: &Name,
        arguments: &'s [Argument],
        home: &Home<'s>,
    ) -> Option<CallableId> {
        if let (None, Some(value)) = (path, home.parameter(name)) {
            if !arguments.is_empty() {
                let message = format!("the parameter `{}` takes no arguments", name.text);
                let help = "give them where the template is called";
                self.diagnostics.error(name.loc, message).help(help);
            }
            return value;
        }
        let definition = self.resolver.resolve(home.definition, path, name, self.diagnostics)?;
        let parameters = &self.resolver.rule(definition).parameters;
        if parameters.len() != arguments.len() {
            self.report_arity(name, parameters, arguments.len());
            return None;
        }
        let is_local = definition.block == home.definition.block;
        let mut scope = Vec::new();
        for (index, argument) in arguments.iter().enumerate() {
            scope.push((parameters[index].text.as_str(), self.argument(argument, is_local, home)));
        }
        let (message, help) = match self.callables.rule(definition, scope) {
            Ok(callable) => return Some(callable),
            Err(Overflow::Reported) => return None,
            Err(Overflow::Endless) => (
                format!("the template `{}` expands without end", name.text),
                "each call builds a larger argument; pass the parameter on as it is",
            ),
            Err(Overflow::TooMany) => (
                format!("with `{}`, templates expand more than {MAX_EXPANSIONS} times", name.text),
                "call them with fewer different arguments",
            ),
        };
        self.diagnostics.error(name.loc, message).help(help);
        None
    }

    fn report_arity(&mut self, name: &Name, parameters: &[Name], given: usize) {
        let names: Vec<&str> =
            parameters.iter().map(|parameter| parameter.text.as_str()).into_vec();
        let (takes, form) = match names.len() {
            0 => ("no arguments".into(), String::new()),
            1 => ("1 argument".into(), format!("<{}>", names[0])),
            count => (format!("{count} arguments"), format!("<{}>", names.join(", "))),
        };
        let message = format!("`{}` takes {takes}, and is given {given}", name.text);
        self.diagnostics.error(name.loc, message).help(format!("call it as `{}{form}`", name.text));
    }

    /// The callable for one argument of a template. `is_local` says that the template is in the
    /// caller's block.
    ///
    /// An argument that is only a name needs no callable of its own, and stands for what it names.
    /// The exception is a rule passed to a template of another block. That stays an expression of
    /// the caller's block, so that the caller's blanks are skipped before it.
    fn argument(
        &mut self,
        argument: &'s Argument,
        is_local: bool,
        home: &Home<'s>,
    ) -> Option<CallableId> {
        if let ExprKind::Call { block: None, name, arguments } = &argument.expr.kind
            && arguments.is_empty()
        {
            let named = self.callable(None, name, &[], home)?;
            if is_local || self.callables.get(named).argument.is_some() {
                return Some(named);
            }
        }
        Some(self.callables.argument(home.definition, argument, &home.scope))
    }

    /// The clause that calls `callable`. The first such call makes the instance, whose body is
    /// expanded later.
    pub(super) fn call(
        &mut self,
        callable: Option<CallableId>,
        loc: Loc,
        home: &Home<'s>,
    ) -> ClauseKind {
        let Some(callable) = callable else { return unknown() };
        let callee = self.callables.get(callable);
        let definition = callee.definition;
        let (origin, role) = match callee.argument {
            Some(_) => (Origin::Argument, Role::Plain),
            None => (Origin::Rule, self.resolver.rule(definition).role),
        };
        let is_foreign = definition.block != home.definition.block;
        let skips = home.skips && role == Role::Plain;
        let dialect = self.blocks[definition.block].dialect;
        let is_run_by_machine = skips && dialect.alternatives != Alternatives::Ordered;
        if is_foreign
            && let Some(help) = refusal(dialect, true, skips)
                .or_else(|| refusal(self.blocks[home.definition.block].dialect, false, skips))
        {
            let message = format!(
                "`{}` is a plain rule of another block",
                self.resolver.rule(definition).name.text
            );
            self.diagnostics.error(loc, message).help(help);
            return unknown();
        }
        let id = *self.instance_ids.get_or_insert_with((callable, skips), || {
            self.reached.insert(definition);
            self.unexpanded.push((self.grammar.instances.len(), callable));
            let instance =
                Instance::new(origin, definition, Clause { kind: ClauseKind::Fail, loc });
            self.grammar.instances.push(Instance { skips, is_run_by_machine, ..instance });
            self.grammar.instances.len() - 1
        });
        // A rule of another block does not skip the caller's blanks, so it is called like a token.
        if role == Role::Token || (role == Role::Plain && is_foreign) {
            self.after_skipping(ClauseKind::Call(id), loc, home)
        } else {
            ClauseKind::Call(id)
        }
    }
}

/// If this dialect forbids a call between blocks, gives the reason. The call leads into a block of
/// the dialect if `is_incoming`, and otherwise out of one. A call `is_plain` if it stands outside
/// all tokens and its callee is no token.
fn refusal(dialect: &Dialect, is_incoming: bool, is_plain: bool) -> Option<String> {
    let what = match dialect.sharing {
        Sharing::Tokens if is_plain => "shares only `token` rules with other blocks",
        Sharing::Incoming if !is_incoming => "calls no rules of other blocks",
        Sharing::Nothing => "shares no rules with other blocks",
        _ => return None,
    };
    Some(format!("a `{}` block {what}", dialect.word))
}
