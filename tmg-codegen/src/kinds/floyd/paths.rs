//! Each plain rule as a graph, with one path for each way to match it.
//!
//! Groups, counts, lists and the arguments of templates all become part of their rule's graph. So
//! the items of a list stand side by side in one handle, which is what lets chunks run apart.

use std::collections::HashMap;

use super::lexicon::{Lexicon, TerminalId};
use super::network::RuleId;
use super::operations::{Action, Operation, Operations, Place, StoreId, TokenCall};
use super::{Checks, MAX_CELLS, Refusal, form};
use crate::base::collections::IntoVec;
use crate::base::diagnostic::{Diagnostics, Loc};
use crate::base::graph;
use crate::check::capture::bound_by;
use crate::check::clause::{Binding, Clause, ClauseKind, InstanceId, Origin, Repetition};
use crate::check::{Checked, Gives};
use crate::syntax::MAX_NESTING;
use crate::syntax::ast::{Name, Rust};

/// An index into [`Paths::arcs`]. Those of a rule ascend as its text does.
pub type Node = usize;

#[derive(Clone, Copy)]
pub enum Arc {
    Pass,
    Run(Operation),
    Call(RuleId, Loc),
    Read(TerminalId, Loc),
}

pub struct Paths {
    pub rules: Vec<InstanceId>,
    /// The rule of each entry.
    pub goals: Vec<RuleId>,
    /// Node `n` starts rule `n`, and a node with no arcs ends one.
    pub arcs: Vec<Vec<(Arc, Node)>>,
}

pub fn build<'g>(
    checked: &Checked<'g>,
    block: usize,
    diagnostics: &mut Diagnostics,
) -> Checks<(Paths, Lexicon, Operations)> {
    let errors = diagnostics.error_count();
    form::check_block(&checked.blocks[block], diagnostics);
    let instances = &checked.grammar.instances;
    let entries = checked.grammar.entries.iter().filter(|entry| entry.definition.block == block);
    let goals: Vec<InstanceId> = entries
        .map(|entry| entry.instance)
        .filter(|&id| instances[id].is_run_by_machine)
        .into_vec();
    let mut rules = graph::postorder(&checked.grammar.call_graph(), goals.iter().copied());
    rules.retain(|&id| instances[id].is_run_by_machine && instances[id].origin == Origin::Rule);
    // rustc must meet a template whose type it infers before the actions that use it.
    rules.sort_by_key(|&id| {
        (!checked.values.of_instance(id).is_inferred()).then_some(instances[id].definition.rule)
    });
    let numbers: HashMap<InstanceId, RuleId> = rules.iter().copied().zip(0..).collect();
    let mut builder = Builder {
        checked,
        numbers: &numbers,
        arcs: vec![Vec::new(); rules.len()],
        lexicon: Lexicon::default(),
        operations: Operations::new(),
        site: 0,
        in_scope: Vec::new(),
        depth: 0,
        is_too_large: false,
        diagnostics,
    };
    rules.iter().enumerate().for_each(|(rule, &id)| builder.rule(id, rule));
    let Builder { arcs, lexicon, operations, is_too_large, .. } = builder;
    match (diagnostics.error_count() > errors, is_too_large) {
        (true, _) => Err(Refusal::Reported),
        (_, true) => Err(Refusal::TooLarge),
        _ => Ok((
            Paths { goals: goals.iter().map(|id| numbers[id]).into_vec(), rules, arcs },
            lexicon,
            operations,
        )),
    }
}

/// Its methods go on from a node `at` that has no arcs yet, and give another such node. They push
/// the clause's value on the stack `to`, if there is one.
struct Builder<'b, 'g> {
    checked: &'b Checked<'g>,
    numbers: &'b HashMap<InstanceId, RuleId>,
    arcs: Vec<Vec<(Arc, Node)>>,
    lexicon: Lexicon,
    operations: Operations,
    /// The instance whose clauses these are, and the names that its sequences have bound so far.
    site: InstanceId,
    in_scope: Vec<String>,
    depth: usize,
    is_too_large: bool,
    diagnostics: &'b mut Diagnostics,
}

impl<'g> Builder<'_, 'g> {
    fn rule(&mut self, id: InstanceId, start: Node) {
        let (checked, body) = (self.checked, &self.checked.grammar.instances[id].body);
        let register = self.operations.register(checked, id);
        self.site = id;
        let is_unit = checked.is_unit(id);
        let mut at = self.clause(body, start, register.filter(|_| !is_unit));
        if let Some(register) = register {
            at = if is_unit { self.run(at, Operation::Unit(register), body.loc) } else { at };
            self.run(at, Operation::Give(register), body.loc);
        }
    }

    fn arc(&mut self, at: Node, arc: Arc) -> Node {
        let next = self.arcs.len();
        self.arcs.push(Vec::new());
        self.arcs[at].push((arc, next));
        self.is_too_large |= next > MAX_CELLS;
        next
    }

    fn run(&mut self, at: Node, operation: Operation, loc: Loc) -> Node {
        let order = self.operations.origins.len();
        self.operations.origins.entry(operation).or_insert((order, loc));
        self.arc(at, Arc::Run(operation))
    }

    /// Runs the `operation` on `to`, if a value is wanted.
    fn make(
        &mut self,
        at: Node,
        to: Option<StoreId>,
        operation: fn(StoreId) -> Operation,
        loc: Loc,
    ) -> Node {
        to.map_or(at, |to| self.run(at, operation(to), loc))
    }

    fn join(&mut self, ends: &[Node]) -> Node {
        let joined = self.arc(ends[0], Arc::Pass);
        ends[1..].iter().for_each(|&end| self.arcs[end].push((Arc::Pass, joined)));
        joined
    }

    fn clause(&mut self, clause: &'g Clause, at: Node, to: Option<StoreId>) -> Node {
        self.is_too_large |= self.depth > 8 * MAX_NESTING;
        if self.is_too_large {
            return at;
        }
        self.depth += 1;
        let end = match to.map(|to| (to, self.checked.values.gives(clause))) {
            Some((to, Gives::Slice)) => self.slice(clause, at, to),
            Some((_, Gives::Never)) => self.by_kind(clause, at, None),
            _ => self.by_kind(clause, at, to),
        };
        self.depth -= 1;
        end
    }

    fn by_kind(&mut self, clause: &'g Clause, at: Node, to: Option<StoreId>) -> Node {
        match &clause.kind {
            ClauseKind::Empty | ClauseKind::Skip(_) => at,
            ClauseKind::Terminal(literal) if literal.letters.is_empty() => at,
            ClauseKind::Terminal(literal) if literal.is_literal => {
                let terminal = self.lexicon.literal(
                    self.checked,
                    (clause, self.site),
                    literal,
                    self.diagnostics,
                );
                self.arc(at, Arc::Read(terminal, clause.loc))
            }
            &ClauseKind::Call(callee) if !self.checked.is_skip_rule(callee) => {
                self.call(clause, callee, at, to)
            }
            ClauseKind::Bind { body, .. } => self.clause(body, at, to),
            ClauseKind::Action { body, code } => self.action(body, code, at, to),
            ClauseKind::Sequence(_) => {
                let parts = clause.children();
                let giving = self.checked.values.giving_part(&parts);
                self.sequence(&parts, at, |builder, index, at| {
                    builder.clause(parts[index], at, to.filter(|_| giving == Some(index)))
                })
            }
            ClauseKind::Choice(alternatives) => {
                let alternative = |clause: &'g Clause| {
                    let start = self.arc(at, Arc::Pass);
                    self.clause(clause, start, to)
                };
                let ends: Vec<Node> = alternatives.iter().map(alternative).into_vec();
                self.join(&ends)
            }
            &ClauseKind::Repeat { ref body, min, max, form: Repetition::Vec } => {
                self.repeat(body, (min, max), at, to)
            }
            &ClauseKind::Repeat { ref body, form, .. } => self.optional(body, form, at, to),
            ClauseKind::List { item, separator } => {
                let at = self.make(at, to, Operation::NoItems, clause.loc);
                self.turns(item, Some(separator), at, to)
            }
            _ => {
                form::refuse(self.checked, clause, self.diagnostics);
                at
            }
        }
    }

    fn call(
        &mut self,
        clause: &'g Clause,
        callee: InstanceId,
        at: Node,
        to: Option<StoreId>,
    ) -> Node {
        let (checked, instance) = (self.checked, &self.checked.grammar.instances[callee]);
        if !instance.is_run_by_machine {
            let terminal =
                self.lexicon.rule(checked, (clause, self.site), callee, self.diagnostics);
            let at = self.arc(at, Arc::Read(terminal, clause.loc));
            if to.is_none() && !checked.values.has_actions[callee] {
                return at;
            }
            if let Some(end) = to.and_then(|to| self.action_on_text(callee, at, to)) {
                return end;
            }
            let build = self.operations.token(TokenCall {
                clause: clause.clone(),
                site: self.site,
                callee,
                to,
            });
            return self.run(at, build, clause.loc);
        }
        if instance.origin == Origin::Argument {
            let outer =
                (std::mem::replace(&mut self.site, callee), std::mem::take(&mut self.in_scope));
            let end = self.clause(&instance.body, at, to);
            (self.site, self.in_scope) = outer;
            return end;
        }
        let at = self.arc(at, Arc::Call(self.numbers[&callee], clause.loc));
        match (self.operations.register(checked, callee), to) {
            (Some(register), Some(to)) => {
                self.run(at, Operation::Take { register, to }, clause.loc)
            }
            _ => at,
        }
    }

    /// Most typed tokens are one action on their whole text, which need not be read again for that.
    fn action_on_text(&mut self, token: InstanceId, mut at: Node, to: StoreId) -> Option<Node> {
        let checked = self.checked;
        let ClauseKind::Action { body, code } = &checked.grammar.instances[token].body.kind else {
            return None;
        };
        let (text, name) = match &body.kind {
            ClauseKind::Bind { binding, body } => match &checked.grammar.bindings[*binding] {
                Binding { value: Some(name), span: None, is_early: false, .. }
                    if name.text != "_" =>
                {
                    (&**body, Some(name))
                }
                _ => return None,
            },
            _ => (&**body, None),
        };
        let mut is_plain =
            checked.values.gives(text).is_slice() && checked.values.of_instance(token).is_known();
        text.walk(&mut |clause| {
            is_plain &= !matches!(clause.kind, ClauseKind::Bind { .. } | ClauseKind::Action { .. })
                && clause.callee().is_none_or(|callee| !checked.values.has_actions[callee]);
        });
        if !is_plain {
            return None;
        }
        let mut action = Action {
            code: code.clone(),
            variables: Vec::new(),
            is_marked: false,
            is_in_token: true,
            to: Some(to),
        };
        if let Some(name) = name {
            let store = self.operations.store(checked, text, Gives::Slice, None);
            at = self.run(at, Operation::TokenSlice(store), text.loc);
            action.variables.push((name.ident.clone(), store));
        }
        let operation = self.operations.action(code, action);
        Some(self.run(at, operation, code.loc))
    }

    /// The text of a lone token needs no mark, and so no early choice between rules.
    fn slice(&mut self, clause: &'g Clause, at: Node, to: StoreId) -> Node {
        if self.is_one_token(clause) {
            let end = self.by_kind(clause, at, None);
            return self.run(end, Operation::TokenSlice(to), clause.loc);
        }
        let start = self.run(at, Operation::Mark(Place::NextToken), clause.loc);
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

    /// `part` adds the part of an index.
    fn sequence(
        &mut self,
        parts: &[&'g Clause],
        mut at: Node,
        mut part: impl FnMut(&mut Self, usize, Node) -> Node,
    ) -> Node {
        let outer = self.in_scope.len();
        for index in 0..parts.len() {
            at = part(self, index, at);
            self.in_scope.extend(bound_by(self.checked.grammar, &parts[index..=index]));
        }
        self.in_scope.truncate(outer);
        at
    }

    fn action(&mut self, body: &'g Clause, code: &'g Rust, at: Node, to: Option<StoreId>) -> Node {
        let parts =
            if let ClauseKind::Sequence(_) = body.kind { body.children() } else { vec![body] };
        let (own, mentions) = (bound_by(self.checked.grammar, &parts), code.mentions());
        if let Some(name) =
            self.in_scope.iter().find(|&name| mentions.contains(name) && !own.contains(name))
        {
            self.diagnostics
                .error(code.loc, format!("an action of a `floyd` block cannot use `{name}`, which is bound outside its sequence"))
                .help("give a value from here, and combine the two in the outer action");
        }
        let mut action = Action {
            code: code.clone(),
            variables: Vec::new(),
            is_marked: code.may_return(),
            is_in_token: false,
            to,
        };
        let at = if action.is_marked {
            self.run(at, Operation::Mark(Place::NextToken), code.loc)
        } else {
            at
        };
        let end = self.sequence(&parts, at, |builder, index, at| {
            builder.bound(parts[index], at, &mut action)
        });
        let operation = self.operations.action(code, action);
        self.run(end, operation, code.loc)
    }

    /// A part of the sequence of an `action`, which gains its variables.
    fn bound(&mut self, part: &'g Clause, mut at: Node, action: &mut Action) -> Node {
        let ClauseKind::Bind { binding, body } = &part.kind else {
            return self.clause(part, at, None);
        };
        let (checked, binding) = (self.checked, &self.checked.grammar.bindings[*binding]);
        let [value, span] = [&binding.value, &binding.span]
            .map(|name: &'g Option<Name>| name.as_ref().filter(|name| name.text != "_"));
        if span.is_some() {
            at = self.run(at, Operation::Mark(Place::NextToken), part.loc);
        }
        let to =
            value.map(|_| self.operations.store(checked, body, checked.values.gives(body), None));
        at = self.clause(body, at, to);
        action.variables.extend(value.map(|name| name.ident.clone()).zip(to));
        if let Some(span) = span {
            at = self.run(at, Operation::Span { to: Operations::SPANS, is_empty: false }, part.loc);
            action.variables.push((span.ident.clone(), Operations::SPANS));
        }
        at
    }

    fn optional(
        &mut self,
        body: &'g Clause,
        form: Repetition,
        at: Node,
        to: Option<StoreId>,
    ) -> Node {
        let start = self.arc(at, Arc::Pass);
        let (present, nothing): (Node, fn(StoreId) -> Operation) = match form {
            Repetition::Option => (
                self.item(body, start, to, |from, to| Operation::Present { from, to }),
                Operation::Absent,
            ),
            _ => (self.clause(body, start, to), Operation::NoItems),
        };
        let start = self.arc(at, Arc::Pass);
        let absent = self.make(start, to, nothing, body.loc);
        self.join(&[present, absent])
    }

    /// `body`, whose value `add` puts into an `Option` or a `Vec`.
    fn item(
        &mut self,
        body: &'g Clause,
        at: Node,
        to: Option<StoreId>,
        add: fn(StoreId, StoreId) -> Operation,
    ) -> Node {
        let Some(to) = to else { return self.clause(body, at, None) };
        let from =
            self.operations.store(self.checked, body, self.checked.values.gives(body), Some(to));
        let end = self.clause(body, at, Some(from));
        self.run(end, add(from, to), body.loc)
    }

    fn repeat(
        &mut self,
        body: &'g Clause,
        (min, max): (u32, Option<u32>),
        at: Node,
        to: Option<StoreId>,
    ) -> Node {
        let (mut at, mut ends) = (self.make(at, to, Operation::NoItems, body.loc), Vec::new());
        let copies = max.unwrap_or(min.max(1));
        for turn in 0..copies {
            if self.is_too_large {
                break;
            }
            ends.extend((turn >= min).then_some(at));
            at = self.arc(at, Arc::Pass);
            at = match max {
                None if turn + 1 == copies => self.turns(body, None, at, to),
                _ => self.item(body, at, to, |from, to| Operation::Append { from, to }),
            };
        }
        ends.insert(0, at);
        self.join(&ends)
    }

    /// One or more items, each added to the list on top of `to`.
    fn turns(
        &mut self,
        item: &'g Clause,
        separator: Option<&'g Clause>,
        at: Node,
        to: Option<StoreId>,
    ) -> Node {
        let head = self.arc(at, Arc::Pass);
        let start = self.arc(head, Arc::Pass);
        let end = self.item(item, start, to, |from, to| Operation::Append { from, to });
        let again = self.arc(end, Arc::Pass);
        let again = separator.map_or(again, |separator| self.clause(separator, again, None));
        self.arcs[again].push((Arc::Pass, head));
        self.arc(end, Arc::Pass)
    }
}
