//! Turns the syntax tree into [`Clause`]s: resolves names, expands templates and inserts skipping.
//!
//! Expansion starts from the `skip` and `pub` rules. A call makes an instance with no body yet, and
//! puts it on a list. So the expander recurses only into expressions, and never along a chain of
//! calls.

mod bindings;
mod calls;

use super::clause::{
    BindingId, Clause, ClauseKind, Definition, Entry, Grammar, HookKind, Instance, InstanceId,
    OperatorTable, Origin, Repetition, Terminal,
};
use super::names::Resolver;
use super::templates::{CallableId, Callables, Scope};
use super::terminal::Terminals;
use crate::base::collections::{IntoVec, Map, Set};
use crate::base::diagnostic::{Diagnostics, Loc};
use crate::base::symbols::SymbolSet;
use crate::syntax::ast::{Block, Expr, ExprKind, Name, Operator, Role};

/// Gives the meaning of a [`ExprKind::Special`]. Each kind of block brings such a function.
pub type ExpandSpecial = for<'s> fn(&mut Expander<'s, '_>, &'s Expr, &Home<'s>) -> ClauseKind;

/// Expands every rule of the `blocks`. `specials` has a function for each block.
///
/// The result is in [`Expander::grammar`]. The expander is returned whole, so that a kind of block
/// can ask it for further clauses.
pub fn expand<'s, 'd>(
    blocks: &'s [Block],
    specials: Vec<ExpandSpecial>,
    diagnostics: &'d mut Diagnostics,
) -> Expander<'s, 'd> {
    let mut definitions = Vec::new();
    for (index, block) in blocks.iter().enumerate() {
        super::forms::check(block, diagnostics);
        for rule in 0..block.rules.len() {
            definitions.push(Definition { block: index, rule });
        }
    }
    let mut expander = Expander {
        blocks,
        grammar: Grammar { skippings: vec![None; blocks.len()], ..Grammar::default() },
        specials,
        resolver: Resolver::new(blocks, diagnostics),
        terminals: Terminals::default(),
        callables: Callables::default(),
        instance_ids: Map::new(),
        unexpanded: Vec::new(),
        reached: Set::new(),
        in_scope: Vec::new(),
        outside_loop: 0,
        is_unused: false,
        diagnostics,
    };
    for block in 0..blocks.len() {
        expander.grammar.skippings[block] = expander.skipping(block);
    }
    for &definition in &definitions {
        if let Some(entry) = expander.entry(definition) {
            expander.grammar.entries.push(entry);
        }
    }
    expander.expand_pending();

    // The rules that are left are expanded too, so that their faults are reported.
    definitions.retain(|definition| !expander.reached.contains(definition));
    expander.is_unused = true;
    for &definition in &definitions {
        if !expander.reached.contains(&definition) {
            expander.call_from_outside(definition);
            expander.expand_pending();
        }
    }
    expander.grammar.unused = definitions;
    super::operators::sort(&mut expander.grammar);
    expander
}

/// The state of expanding all the blocks of a file or macro call.
pub struct Expander<'s, 'd> {
    pub blocks: &'s [Block],
    /// What has been expanded so far.
    pub grammar: Grammar,
    specials: Vec<ExpandSpecial>,
    resolver: Resolver<'s>,
    terminals: Terminals,
    callables: Callables<'s>,
    /// The instance of each callable, with and without [skipping](Instance::skips).
    instance_ids: Map<(CallableId, bool), InstanceId>,
    /// The instances whose bodies are still to be expanded.
    unexpanded: Vec<(InstanceId, CallableId)>,
    /// The rules that have an instance.
    reached: Set<Definition>,
    /// The bindings in scope, oldest first.
    in_scope: Vec<BindingId>,
    /// How many of `in_scope` lie outside the innermost loop.
    outside_loop: usize,
    /// Whether the rules being expanded are ones that nothing leads to. It is then unknown whether
    /// they are meant for use inside a token, and so whether `/` or `|` is right in them.
    is_unused: bool,
    pub diagnostics: &'d mut Diagnostics,
}

/// The *home* of an expression: where it stands. Its meaning depends only on that and the bindings in
/// scope. The text of a rule is expanded once for each of its instances, each time in another home.
pub struct Home<'s> {
    /// The instance whose body is being expanded.
    pub instance: InstanceId,
    /// The rule in whose text the expression stands. Names are looked up in that rule's block.
    pub definition: Definition,
    /// The arguments, if that rule is a template.
    scope: Scope<'s>,
    /// False inside `token` and `skip` rules and whatever they call.
    skips: bool,
}

impl Home<'_> {
    /// A home where nothing is skipped, inside the rule `definition`. That rule must not be a
    /// template.
    pub fn bare(instance: InstanceId, definition: Definition) -> Self {
        Self { instance, definition, scope: Scope::new(), skips: false }
    }

    /// The home of a call of `definition` from outside all rules. Its `instance` is never looked
    /// at, since only bindings, tables and choices do that.
    fn outside(definition: Definition, skips: bool) -> Self {
        Self { skips, ..Self::bare(0, definition) }
    }

    /// If `name` is a parameter here, its argument. That is `None` in a template that nothing
    /// calls.
    fn parameter(&self, name: &Name) -> Option<Option<CallableId>> {
        Some(self.scope.iter().find(|&&(parameter, _)| parameter == name.text)?.1)
    }
}

impl<'s> Expander<'s, '_> {
    /// Makes the instance `(a / b / …)*` over the `skip` rules of a block, if it has any.
    fn skipping(&mut self, block: usize) -> Option<InstanceId> {
        let rules = &self.blocks[block].rules;
        let first = rules.iter().position(|rule| rule.role == Role::Skip)?;
        let mut calls = Vec::new();
        for (index, rule) in rules.iter().enumerate() {
            if rule.role == Role::Skip {
                calls.push(self.call_from_outside(Definition { block, rule: index }));
            }
        }
        let loc = rules[first].name.loc;
        let body = Box::new(Clause { kind: ClauseKind::Choice(calls), loc });
        let body = Clause {
            kind: ClauseKind::Repeat { body, min: 0, max: None, form: Repetition::Vec },
            loc,
        };
        let definition = Definition { block, rule: first };
        self.grammar.instances.push(Instance::new(Origin::Skipping, definition, body));
        Some(self.grammar.instances.len() - 1)
    }

    /// Makes the entry for a `pub` rule. A `pub` template gets none, but is called all the same, so
    /// that it is checked and counts as used.
    fn entry(&mut self, definition: Definition) -> Option<Entry> {
        let rule = self.resolver.rule(definition);
        if !rule.is_public() {
            return None;
        }
        let prefix = self.call_from_outside(definition);
        if !rule.is_entry() {
            return None;
        }
        let loc = prefix.loc;
        let home = Home::outside(definition, rule.role != Role::Skip);
        let end = Clause { kind: self.after_skipping(ClauseKind::End, loc, &home), loc };
        let whole = Clause { kind: ClauseKind::Sequence(vec![prefix.clone(), end]), loc };
        let instance = prefix.parts().pop()?.callee()?;
        Some(Entry { definition, instance, prefix, whole })
    }

    /// A call of a rule from outside all rules, as an entry makes it. A template gets unknown
    /// arguments.
    fn call_from_outside(&mut self, definition: Definition) -> Clause {
        let rule = self.resolver.rule(definition);
        let scope =
            rule.parameters.iter().map(|parameter| (parameter.text.as_str(), None)).into_vec();
        let callable = self.callables.rule(definition, scope).ok();
        let home = Home::outside(definition, true);
        Clause { kind: self.call(callable, rule.name.loc, &home), loc: rule.name.loc }
    }

    /// Expands the bodies of all new instances, and of those that they make. The newest goes first,
    /// so that an endless template reaches the limit on depth before it has branched widely.
    fn expand_pending(&mut self) {
        while let Some((id, callable)) = self.unexpanded.pop() {
            let callable = self.callables.get(callable).clone();
            let rule = self.resolver.rule(callable.definition);
            let home = Home {
                instance: id,
                definition: callable.definition,
                scope: callable.scope,
                skips: self.grammar.instances[id].skips,
            };
            self.grammar.instances[id].body =
                self.clause(callable.argument.unwrap_or(&rule.body), &home);
            self.grammar.instances[id].skipping = self.skip_at(&home);
            if callable.argument.is_none() {
                self.grammar.instances[id].label.clone_from(&rule.attributes.expected);
                self.grammar.instances[id].recover =
                    rule.attributes.recover.as_ref().map(|instead| self.clause(instead, &home));
            }
        }
    }

    /// The skipping that comes before each terminal at `home`, if any.
    fn skip_at(&self, home: &Home<'s>) -> Option<InstanceId> {
        self.grammar.skippings[home.definition.block].filter(|_| home.skips)
    }

    /// Puts the skipping of `home`, if there is any, before a clause.
    pub fn after_skipping(&self, kind: ClauseKind, loc: Loc, home: &Home<'s>) -> ClauseKind {
        match self.skip_at(home) {
            Some(skip) => ClauseKind::Sequence(vec![
                Clause { kind: ClauseKind::Skip(skip), loc },
                Clause { kind, loc },
            ]),
            None => kind,
        }
    }

    /// Expands one expression. A fault is reported, and [`unknown`] stands for the faulty part.
    pub fn clause(&mut self, expr: &'s Expr, home: &Home<'s>) -> Clause {
        let loc = expr.loc;
        let mut boxed = |expr| Box::new(self.clause(expr, home));
        let kind = match &expr.kind {
            ExprKind::Empty => ClauseKind::Empty,
            ExprKind::Call { block, name, arguments } => {
                let callable = self.callable(block.as_ref(), name, arguments, home);
                self.call(callable, loc, home)
            }
            ExprKind::Optional(body) => ClauseKind::Repeat {
                body: boxed(body),
                min: 0,
                max: Some(1),
                form: Repetition::Option,
            },
            &ExprKind::Repeat { ref body, min, max } => {
                let body = if max.is_some() { boxed(body) } else { self.loop_body(body, home) };
                ClauseKind::Repeat { body, min, max, form: Repetition::Vec }
            }
            ExprKind::List { item, separator, may_be_empty } => {
                let list = ClauseKind::List {
                    item: self.loop_body(item, home),
                    separator: self.loop_body(separator, home),
                };
                if *may_be_empty {
                    let body = Box::new(Clause { kind: list, loc });
                    ClauseKind::Repeat { body, min: 0, max: Some(1), form: Repetition::EmptyList }
                } else {
                    list
                }
            }
            ExprKind::Counted { body, code } => self.counted(body, code, home),
            ExprKind::Bind { span, value, body } => {
                self.bind(span.as_ref(), value.as_ref(), body, home)
            }
            ExprKind::Action { body, code } => {
                ClauseKind::Action { body: boxed(body), code: code.clone() }
            }
            ExprKind::Pattern(pattern) => self.pattern(pattern, loc, home),
            ExprKind::BackReference(name) => self.back_reference(name, loc, home),
            ExprKind::Condition { code, is_negated } => {
                let kind = HookKind::Condition { code: code.clone(), is_negated: *is_negated };
                ClauseKind::Hook(self.hook(kind, &code.mentions(), loc, home))
            }
            ExprKind::And(body) => ClauseKind::And(boxed(body)),
            ExprKind::Not(body) => {
                let body = boxed(body);
                // The error for `!blank` must stand at the blank, and not after it.
                let refuses_blank =
                    body.callee().is_some_and(|callee| self.role(callee) == Role::Skip);
                ClauseKind::Not { body, skip: self.skip_at(home).filter(|_| !refuses_blank) }
            }
            ExprKind::Commit(body) => ClauseKind::Commit(boxed(body)),
            ExprKind::Table { atom, operators } => self.table(atom, operators, home),
            ExprKind::Operand(operand) => ClauseKind::Operand(home.instance, *operand),
            ExprKind::SignEnd => ClauseKind::SignEnd(home.instance),
            ExprKind::Sequence(parts) => self.sequence(parts, home),
            ExprKind::Choice(parts) | ExprKind::Union(parts) => {
                self.check_order(expr, home);
                ClauseKind::Choice(parts.iter().map(|part| self.clause(part, home)).into_vec())
            }
            ExprKind::Special(_) => self.specials[home.definition.block](self, expr, home),
            ExprKind::If(parts) => {
                let mut part = |index: usize| self.clause(&parts[index], home);
                ClauseKind::If(Box::new([part(0), part(1), part(2)]))
            }
            _ => {
                let leaf = self.leaf(expr, home).unwrap_or_else(unknown);
                self.after_skipping(leaf, loc, home)
            }
        };
        Clause { kind, loc }
    }

    fn table(
        &mut self,
        atom: &'s Expr,
        written: &'s [Operator<Expr>],
        home: &Home<'s>,
    ) -> ClauseKind {
        let atom = self.clause(atom, home);
        let mut operators = Vec::new();
        for &Operator { level, fixity, ref body } in written {
            operators.push(Operator { level, fixity, body: self.clause(body, home) });
        }
        ClauseKind::Table(Box::new(OperatorTable { instance: home.instance, atom, operators }))
    }

    /// Reports a `/` in an instance whose alternatives have no order, and a `|` in one where they
    /// do. The parser cannot always tell: in a `floyd` block, it depends on whether a token calls
    /// the rule.
    fn check_order(&mut self, choice: &Expr, home: &Home<'s>) {
        let word = self.blocks[home.definition.block].dialect.word;
        let is_unordered = self.grammar.instances[home.instance].is_run_by_machine;
        let (message, help) = match (&choice.kind, is_unordered) {
            _ if self.is_unused => return,
            (ExprKind::Choice(_), true) => (
                format!("the alternatives of a `{word}` rule have no order"),
                "write `|` in place of `/`, or make the rule a `token`",
            ),
            (ExprKind::Union(_), false) => (
                "a token leads here, and the alternatives in a token are tried in order".into(),
                "write `/` in place of `|`, in tokens and all that they call",
            ),
            _ => return,
        };
        self.diagnostics.error(choice.loc, message).help(help);
    }

    /// The role of the rule in whose text an instance stands.
    pub fn role(&self, instance: InstanceId) -> Role {
        self.resolver.rule(self.grammar.instances[instance].definition).role
    }

    /// Expands a terminal, `$`, or a form of `fail`. Gives `None` for anything faulty or missing.
    fn leaf(&mut self, expr: &'s Expr, home: &Home<'s>) -> Option<ClauseKind> {
        let alphabet = self.blocks[home.definition.block].alphabet;
        Some(match &expr.kind {
            ExprKind::End => ClauseKind::End,
            ExprKind::Fail => ClauseKind::Fail,
            ExprKind::FailMessage(message) => ClauseKind::Stop(message.clone()),
            ExprKind::FailRule(name) if home.parameter(name).is_some() => {
                let help = "name a rule";
                self.diagnostics.error(name.loc, "`fail` cannot name a parameter").help(help);
                return None;
            }
            ExprKind::FailRule(name) => {
                let target = self.resolver.resolve(home.definition, None, name, self.diagnostics);
                ClauseKind::Unwind(target?)
            }
            _ => ClauseKind::Terminal(self.terminals.of(expr, alphabet, self.diagnostics)?),
        })
    }
}

/// Stands for something faulty or unknown: a terminal with an empty set of symbols. It counts as
/// reading input and it never matches, so that no later check or lint objects to it.
pub fn unknown() -> ClauseKind {
    ClauseKind::Terminal(Terminal {
        name: String::new(),
        is_literal: true,
        letters: vec![SymbolSet::default()],
        not_before: None,
    })
}
