//! Calls of rules, templates and their parameters.

use super::{Expander, Site, parameter, unknown};
use crate::base::collections::IntoVec;
use crate::base::diagnostic::Loc;
use crate::check::clause::{Clause, ClauseKind, Instance, Origin};
use crate::check::templates::{CallableId, MAX_EXPANSIONS, Overflow};
use crate::syntax::ast::{Argument, ExprKind, Name, Role};
use crate::syntax::dialect::{Alternatives, Dialect, Sharing};

impl<'s> Expander<'s, '_> {
    pub(super) fn callable(
        &mut self,
        path: Option<&Name>,
        name: &Name,
        arguments: &'s [Argument],
        site: &Site<'s>,
    ) -> Option<CallableId> {
        if let (None, Some(value)) = (path, parameter(site, name)) {
            if !arguments.is_empty() {
                let message = format!("the parameter `{}` takes no arguments", name.text);
                self.diagnostics
                    .error(name.loc, message)
                    .help("give them where the template is called");
            }
            return value;
        }
        let definition = self.names.resolve(site.definition, path, name, self.diagnostics)?;
        let parameters = &self.names.rule(definition).parameters;
        if parameters.len() != arguments.len() {
            self.report_arity(name, parameters, arguments.len());
            return None;
        }
        let is_local = definition.block == site.definition.block;
        let scope = (parameters.iter().zip(arguments))
            .map(|(parameter, argument)| {
                (parameter.text.as_str(), self.argument(argument, is_local, site))
            })
            .into_vec();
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

    /// A plain name stands for its rule. In a template of another block it stays an expression of
    /// this one, so that it keeps this block's skipping.
    fn argument(
        &mut self,
        argument: &'s Argument,
        is_local: bool,
        site: &Site<'s>,
    ) -> Option<CallableId> {
        if let ExprKind::Call { block: None, name, arguments } = &argument.expr.kind
            && arguments.is_empty()
        {
            let named = self.callable(None, name, &[], site)?;
            if is_local || self.callables.get(named).argument.is_some() {
                return Some(named);
            }
        }
        Some(self.callables.argument(site.definition, argument, &site.scope))
    }

    pub(super) fn call(
        &mut self,
        callable: Option<CallableId>,
        loc: Loc,
        site: &Site<'s>,
    ) -> ClauseKind {
        let Some(callable) = callable else { return unknown() };
        let callee = self.callables.get(callable);
        let (definition, origin, role) = match callee.argument {
            Some(_) => (callee.definition, Origin::Argument, Role::Plain),
            None => (callee.definition, Origin::Rule, self.names.rule(callee.definition).role),
        };
        let skips = site.skips && role == Role::Plain;
        let dialect = self.blocks[definition.block].dialect;
        let is_run_by_machine = skips && dialect.alternatives != Alternatives::Ordered;
        if definition.block != site.definition.block
            && let Some(help) = refusal(dialect, true, skips)
                .or_else(|| refusal(self.blocks[site.definition.block].dialect, false, skips))
        {
            let message = format!(
                "`{}` is a plain rule of another block",
                self.names.rule(definition).name.text
            );
            self.diagnostics.error(loc, message).help(help);
            return unknown();
        }
        let id = *self.instance_ids.entry((callable, skips)).or_insert_with(|| {
            self.reached.insert(definition);
            self.unexpanded.push((self.grammar.instances.len(), callable, skips));
            self.grammar.instances.push(Instance {
                origin,
                definition,
                skips,
                is_run_by_machine,
                skipping: None,
                label: None,
                recover: None,
                body: Clause { kind: ClauseKind::Fail, loc },
            });
            self.grammar.instances.len() - 1
        });
        // To its caller, a rule of another block is like a token.
        if role == Role::Token || (role == Role::Plain && definition.block != site.definition.block)
        {
            self.after_skipping(ClauseKind::Call(id), loc, site)
        } else {
            ClauseKind::Call(id)
        }
    }
}

/// Why a call cannot lead into a block of this dialect, or out of one. A call `is_plain` if it stands
/// outside all tokens and calls none.
fn refusal(dialect: &Dialect, is_incoming: bool, is_plain: bool) -> Option<String> {
    let what = match dialect.sharing {
        Sharing::Tokens if is_plain => "shares only `token` rules with other blocks",
        Sharing::Incoming if !is_incoming => "calls no rules of other blocks",
        Sharing::Nothing => "shares no rules with other blocks",
        _ => return None,
    };
    Some(format!("a `{}` block {what}", dialect.word))
}
