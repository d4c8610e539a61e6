//! The paths of the clauses that make values of their own: slices, tokens and actions.

use super::{PathBuilder, Vertex};
use crate::check::Gives;
use crate::check::capture::bound_by;
use crate::check::clause::{Binding, Clause, ClauseKind, InstanceId};
use crate::kinds::floyd::operations::{
    ActionCall, MarkAt, Operation, Operations, StoreId, TokenCall,
};
use crate::syntax::ast::{Name, Rust};

impl<'g> PathBuilder<'_, 'g> {
    /// A `clause` whose value is its text.
    pub(super) fn slice(&mut self, clause: &'g Clause, at: Vertex, to: StoreId) -> Vertex {
        // A mark runs before the clause, when the automaton may not know yet which rule it is in.
        // So a clause that is a single token avoids the mark, and takes the text of that token
        // afterwards.
        if self.is_one_token(clause) {
            let end = self.by_kind(clause, at, None);
            return self.run(end, Operation::TokenSlice(to), clause.loc);
        }
        let start = self.run(at, Operation::Mark(MarkAt::NextToken), clause.loc);
        let end = self.by_kind(clause, start, None);
        self.run(end, Operation::Slice { to, is_empty: false }, clause.loc)
    }

    fn is_one_token(&self, clause: &Clause) -> bool {
        match &clause.kind {
            ClauseKind::Sequence(parts) if clause.is_after_skipping() => {
                self.is_one_token(&parts[1])
            }
            ClauseKind::Choice(alternatives) => {
                alternatives.iter().all(|clause| self.is_one_token(clause))
            }
            ClauseKind::Terminal(literal) => !literal.letters.is_empty(),
            ClauseKind::Call(callee) => !self.checked.grammar.instances[*callee].is_run_by_machine,
            _ => false,
        }
    }

    /// Builds the token `callee`, which `clause` has just read, if it has a value or an effect.
    pub(super) fn token_value(
        &mut self,
        clause: &'g Clause,
        callee: InstanceId,
        at: Vertex,
        to: Option<StoreId>,
    ) -> Vertex {
        if to.is_none() && !self.checked.values.has_actions[callee] {
            return at;
        }
        if let Some(to) = to
            && let Some(end) = self.action_on_text(callee, at, to)
        {
            return end;
        }
        let call = TokenCall { clause: clause.clone(), home: self.home, callee, to };
        let operation = self.operations.token(call);
        self.run(at, operation, clause.loc)
    }

    /// Builds a token that is one action on its whole text, as most typed tokens are:
    /// `token n -> u8 = text:digit+ => { text.parse()? }`. Its builder would read it a second
    /// time, and this need not. Gives `None` for any other token.
    fn action_on_text(&mut self, token: InstanceId, mut at: Vertex, to: StoreId) -> Option<Vertex> {
        let checked = self.checked;
        let ClauseKind::Action { body, code } = &checked.grammar.instances[token].body.kind else {
            return None;
        };
        let (text, name) = match &body.kind {
            ClauseKind::Bind { binding, body } => match &checked.grammar.bindings[*binding] {
                Binding { value, span: None, is_early: false, .. } => (&**body, Some(used(value)?)),
                _ => return None,
            },
            _ => (&**body, None),
        };
        let mut is_only_text =
            checked.values.gives(text).is_slice() && checked.values.of_instance(token).is_known();
        text.walk(&mut |clause| match clause.kind {
            ClauseKind::Bind { .. } | ClauseKind::Action { .. } => is_only_text = false,
            _ => is_only_text &= clause.callee().is_none_or(|id| !checked.values.has_actions[id]),
        });
        if !is_only_text {
            return None;
        }
        let mut variables = Vec::new();
        if let Some(name) = name {
            let store = self.operations.store(checked, text, Gives::Slice, None);
            at = self.run(at, Operation::TokenSlice(store), text.loc);
            variables.push((name.ident.clone(), store));
        }
        let to = Some(to);
        let action =
            ActionCall { code: code.clone(), variables, is_marked: false, is_in_token: true, to };
        let operation = self.operations.action(code, action);
        Some(self.run(at, operation, code.loc))
    }

    /// `body => { code }`.
    pub(super) fn action(
        &mut self,
        body: &'g Clause,
        code: &'g Rust,
        mut at: Vertex,
        to: Option<StoreId>,
    ) -> Vertex {
        let grammar = self.checked.grammar;
        let parts =
            if let ClauseKind::Sequence(_) = body.kind { body.children() } else { vec![body] };
        // An action gets its variables by popping them. So it cannot use one of an outer sequence,
        // whose own action must still find it on the stack.
        let bound_here = bound_by(grammar, &parts);
        let mentions = code.mentions();
        let is_borrowed = |name: &&String| mentions.contains(*name) && !bound_here.contains(*name);
        if let Some(name) = self.in_scope.iter().find(is_borrowed) {
            let message = format!(
                "an action of a `floyd` block cannot use `{name}`, which is bound outside its \
                 sequence"
            );
            let help = "give a value from here, and combine the two in the outer action";
            self.diagnostics.error(code.loc, message).help(help);
        }
        let is_marked = code.may_return();
        if is_marked {
            at = self.run(at, Operation::Mark(MarkAt::NextToken), code.loc);
        }
        let variables = Vec::new();
        let mut action =
            ActionCall { code: code.clone(), variables, is_marked, is_in_token: false, to };
        let outer = self.in_scope.len();
        for part in parts {
            at = self.part_of_action(part, at, &mut action);
            self.in_scope.extend(bound_by(grammar, &[part]));
        }
        self.in_scope.truncate(outer);
        let operation = self.operations.action(code, action);
        self.run(at, operation, code.loc)
    }

    /// A part of the sequence before an `action`. Whatever it binds becomes a variable of that.
    fn part_of_action(
        &mut self,
        part: &'g Clause,
        mut at: Vertex,
        action: &mut ActionCall,
    ) -> Vertex {
        let ClauseKind::Bind { binding, body } = &part.kind else {
            return self.clause(part, at, None);
        };
        let checked = self.checked;
        let Binding { value, span, .. } = &checked.grammar.bindings[*binding];
        if used(span).is_some() {
            at = self.run(at, Operation::Mark(MarkAt::NextToken), part.loc);
        }
        let mut to = None;
        if let Some(name) = used(value) {
            let store = self.operations.store(checked, body, checked.values.gives(body), None);
            action.variables.push((name.ident.clone(), store));
            to = Some(store);
        }
        at = self.clause(body, at, to);
        if let Some(name) = used(span) {
            at = self.run(at, Operation::Span { to: Operations::SPANS, is_empty: false }, part.loc);
            action.variables.push((name.ident.clone(), Operations::SPANS));
        }
        at
    }
}

/// The name in a binding, unless it is `_`.
fn used(name: &Option<Name>) -> Option<&Name> {
    name.as_ref().filter(|name| name.text != "_")
}
