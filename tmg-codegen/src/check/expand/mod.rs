//! From the syntax tree to [`Clause`]s: resolves names, expands templates and inserts skipping.

mod bindings;
mod calls;

use std::collections::{HashMap, HashSet};

use super::clause::{
    BindingId, Clause, ClauseKind, Definition, Entry, Grammar, Instance, InstanceId, Origin,
    Repetition, Table, Terminal,
};
use super::names::Names;
use super::templates::{CallableId, Callables, Scope};
use super::terminal::{self, Terminals};
use crate::base::collections::IntoVec;
use crate::base::diagnostic::{Diagnostics, Loc};
use crate::base::symbols::SymbolSet;
use crate::syntax::ast::{Block, Expr, ExprKind, Name, Operator, Role};

/// Gives the meaning of a [`ExprKind::Special`]. Each kind of block brings such a function.
pub type ExpandSpecial = for<'s> fn(&mut Expander<'s, '_>, &'s Expr, &Site<'s>) -> ClauseKind;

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
        names: Names::new(blocks, diagnostics),
        terminals: Terminals::default(),
        callables: Callables::default(),
        instance_ids: HashMap::new(),
        unexpanded: Vec::new(),
        reached: HashSet::new(),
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

pub struct Expander<'s, 'd> {
    pub blocks: &'s [Block],
    /// What has been expanded so far.
    pub grammar: Grammar,
    specials: Vec<ExpandSpecial>,
    names: Names<'s>,
    terminals: Terminals,
    callables: Callables<'s>,
    instance_ids: HashMap<(CallableId, bool), InstanceId>,
    unexpanded: Vec<(InstanceId, CallableId, bool)>,
    reached: HashSet<Definition>,
    /// The bindings in scope, and how many of them lie outside the innermost loop.
    in_scope: Vec<BindingId>,
    outside_loop: usize,
    /// Nothing leads to the rules that are left, so they may be meant for a token or not.
    is_unused: bool,
    pub diagnostics: &'d mut Diagnostics,
}

/// Where an expression stands.
pub struct Site<'s> {
    pub instance: InstanceId,
    pub definition: Definition,
    scope: Scope<'s>,
    /// False inside `token` and `skip` rules and whatever they call.
    skips: bool,
}

impl Site<'_> {
    /// Inside the rule `definition`, which is no template, with nothing skipped.
    pub fn bare(instance: InstanceId, definition: Definition) -> Self {
        Self { instance, definition, scope: Scope::new(), skips: false }
    }
}

impl<'s> Expander<'s, '_> {
    fn skipping(&mut self, block: usize) -> Option<InstanceId> {
        let rules =
            self.blocks[block].rules.iter().enumerate().filter(|(_, rule)| rule.role == Role::Skip);
        let definitions: Vec<Definition> =
            rules.map(|(rule, _)| Definition { block, rule }).into_vec();
        let definition = *definitions.first()?;
        let loc = self.names.rule(definition).name.loc;
        let calls =
            definitions.into_iter().map(|definition| self.call_from_outside(definition)).into_vec();
        let body = Box::new(Clause { kind: ClauseKind::Choice(calls), loc });
        let body = Clause {
            kind: ClauseKind::Repeat { body, min: 0, max: None, form: Repetition::Vec },
            loc,
        };
        self.grammar.instances.push(Instance {
            origin: Origin::Skipping,
            definition,
            skips: false,
            is_run_by_machine: false,
            skipping: None,
            label: None,
            recover: None,
            body,
        });
        Some(self.grammar.instances.len() - 1)
    }

    fn entry(&mut self, definition: Definition) -> Option<Entry> {
        let rule = self.names.rule(definition);
        let prefix = rule.is_public().then(|| self.call_from_outside(definition))?;
        let site =
            Site { instance: 0, definition, scope: Scope::new(), skips: rule.role != Role::Skip };
        let end = Clause {
            kind: self.after_skipping(ClauseKind::End, prefix.loc, &site),
            loc: prefix.loc,
        };
        let whole = Clause {
            kind: ClauseKind::Sequence(vec![self.call_from_outside(definition), end]),
            loc: prefix.loc,
        };
        let instance = prefix.parts().pop()?.callee()?;
        rule.is_entry().then_some(Entry { definition, instance, prefix, whole })
    }

    fn call_from_outside(&mut self, definition: Definition) -> Clause {
        let rule = self.names.rule(definition);
        let scope =
            rule.parameters.iter().map(|parameter| (parameter.text.as_str(), None)).into_vec();
        let callable = self.callables.rule(definition, scope).ok();
        let site = Site { instance: 0, definition, scope: Scope::new(), skips: true };
        Clause { kind: self.call(callable, rule.name.loc, &site), loc: rule.name.loc }
    }

    /// Takes the newest first, so that an endless template reaches its limit before it branches.
    fn expand_pending(&mut self) {
        while let Some((id, callable, skips)) = self.unexpanded.pop() {
            let callable = self.callables.get(callable).clone();
            let rule = self.names.rule(callable.definition);
            let site = Site {
                instance: id,
                definition: callable.definition,
                scope: callable.scope,
                skips,
            };
            self.grammar.instances[id].body =
                self.clause(callable.argument.unwrap_or(&rule.body), &site);
            self.grammar.instances[id].skipping = self.skip_at(&site);
            if callable.argument.is_none() {
                self.grammar.instances[id].label.clone_from(&rule.attributes.expected);
                self.grammar.instances[id].recover =
                    rule.attributes.recover.as_ref().map(|instead| self.clause(instead, &site));
            }
        }
    }

    fn skip_at(&self, site: &Site<'s>) -> Option<InstanceId> {
        self.grammar.skippings[site.definition.block].filter(|_| site.skips)
    }

    pub fn after_skipping(&self, kind: ClauseKind, loc: Loc, site: &Site<'s>) -> ClauseKind {
        match self.skip_at(site) {
            Some(skip) => ClauseKind::Sequence(vec![
                Clause { kind: ClauseKind::Skip(skip), loc },
                Clause { kind, loc },
            ]),
            None => kind,
        }
    }

    pub fn clause(&mut self, expr: &'s Expr, site: &Site<'s>) -> Clause {
        let loc = expr.loc;
        let mut boxed = |expr| Box::new(self.clause(expr, site));
        let kind = match &expr.kind {
            ExprKind::Empty => ClauseKind::Empty,
            ExprKind::Call { block, name, arguments } => {
                let callable = self.callable(block.as_ref(), name, arguments, site);
                self.call(callable, loc, site)
            }
            ExprKind::Optional(body) => ClauseKind::Repeat {
                body: boxed(body),
                min: 0,
                max: Some(1),
                form: Repetition::Option,
            },
            &ExprKind::Repeat { ref body, min, max } => {
                let body = if max.is_some() { boxed(body) } else { self.loop_body(body, site) };
                ClauseKind::Repeat { body, min, max, form: Repetition::Vec }
            }
            ExprKind::List { item, separator, may_be_empty } => {
                let list = ClauseKind::List {
                    item: self.loop_body(item, site),
                    separator: self.loop_body(separator, site),
                };
                match may_be_empty {
                    true => ClauseKind::Repeat {
                        body: Box::new(Clause { kind: list, loc }),
                        min: 0,
                        max: Some(1),
                        form: Repetition::EmptyList,
                    },
                    false => list,
                }
            }
            ExprKind::Counted { body, code } => self.counted(body, code, site),
            ExprKind::Bind { span, value, body } => {
                self.bind(span.as_ref(), value.as_ref(), body, site)
            }
            ExprKind::Action { body, code } => {
                ClauseKind::Action { body: boxed(body), code: code.clone() }
            }
            ExprKind::Pattern(pattern) => self.pattern(pattern, loc, site),
            ExprKind::BackReference(name) => self.back_reference(name, loc, site),
            ExprKind::Condition { code, is_negated } => {
                self.condition(code, *is_negated, loc, site)
            }
            ExprKind::And(body) => ClauseKind::And(boxed(body)),
            ExprKind::Not(body) => {
                let body = boxed(body);
                // In `!blank`, what is refused is the very text that skipping would pass.
                let refuses_blank =
                    body.callee().is_some_and(|callee| self.role(callee) == Role::Skip);
                ClauseKind::Not { body, skip: self.skip_at(site).filter(|_| !refuses_blank) }
            }
            ExprKind::Commit(body) => ClauseKind::Commit(boxed(body)),
            ExprKind::Table { atom, operators } => self.table(atom, operators, site),
            ExprKind::Operand(operand) => ClauseKind::Operand(site.instance, *operand),
            ExprKind::SignEnd => ClauseKind::SignEnd(site.instance),
            ExprKind::Sequence(parts) => self.sequence(parts, site),
            ExprKind::Choice(parts) | ExprKind::Union(parts) => {
                self.check_order(expr, site);
                ClauseKind::Choice(parts.iter().map(|part| self.clause(part, site)).into_vec())
            }
            ExprKind::Special(_) => self.specials[site.definition.block](self, expr, site),
            ExprKind::If(parts) => {
                ClauseKind::If(Box::new(parts.each_ref().map(|part| self.clause(part, site))))
            }
            _ => {
                let leaf = self.leaf(expr, site).unwrap_or_else(unknown);
                self.after_skipping(leaf, loc, site)
            }
        };
        Clause { kind, loc }
    }

    fn table(
        &mut self,
        atom: &'s Expr,
        operators: &'s [Operator<Expr>],
        site: &Site<'s>,
    ) -> ClauseKind {
        let atom = self.clause(atom, site);
        let operators = (operators.iter())
            .map(|&Operator { level, fixity, ref body }| Operator {
                level,
                fixity,
                body: self.clause(body, site),
            })
            .into_vec();
        ClauseKind::Table(Box::new(Table { instance: site.instance, atom, operators }))
    }

    /// A rule's alternatives must say what they mean where it is called.
    fn check_order(&mut self, choice: &Expr, site: &Site<'s>) {
        let (message, help) =
            match (&choice.kind, self.grammar.instances[site.instance].is_run_by_machine) {
                _ if self.is_unused => return,
                (ExprKind::Choice(_), true) => (
                    format!(
                        "the alternatives of a `{}` rule have no order",
                        self.blocks[site.definition.block].dialect.word
                    ),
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

    pub fn role(&self, instance: InstanceId) -> Role {
        self.names.rule(self.grammar.instances[instance].definition).role
    }

    /// A terminal, or a form of `fail`.
    fn leaf(&mut self, expr: &'s Expr, site: &Site<'s>) -> Option<ClauseKind> {
        let alphabet = self.blocks[site.definition.block].alphabet;
        Some(match &expr.kind {
            ExprKind::Literal(literal) => ClauseKind::Terminal(self.terminals.literal(
                literal,
                expr.loc,
                alphabet,
                self.diagnostics,
            )?),
            ExprKind::Class { is_negated, items } => ClauseKind::Terminal(self.terminals.class(
                *is_negated,
                items,
                alphabet,
                self.diagnostics,
            )?),
            ExprKind::Any => ClauseKind::Terminal(terminal::any(alphabet)),
            ExprKind::End => ClauseKind::End,
            ExprKind::Fail => ClauseKind::Fail,
            ExprKind::FailMessage(message) => ClauseKind::Stop(message.clone()),
            ExprKind::FailRule(name) if parameter(site, name).is_some() => {
                self.diagnostics
                    .error(name.loc, "`fail` cannot name a parameter")
                    .help("name a rule");
                return None;
            }
            ExprKind::FailRule(name) => ClauseKind::Unwind(self.names.resolve(
                site.definition,
                None,
                name,
                self.diagnostics,
            )?),
            _ => return None,
        })
    }
}

fn parameter(site: &Site<'_>, name: &Name) -> Option<Option<CallableId>> {
    site.scope.iter().find(|&&(parameter, _)| parameter == name.text).map(|&(_, value)| value)
}

/// Stands for something faulty or unknown. It reads input and matches nothing, so that no further
/// check objects to it.
pub fn unknown() -> ClauseKind {
    ClauseKind::Terminal(Terminal {
        name: String::new(),
        is_literal: true,
        letters: vec![SymbolSet::default()],
        not_before: None,
    })
}
