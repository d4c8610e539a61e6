//! Lowers the checked grammar to the program of one block.

use super::operators::Piece;
use super::{Entry, Expr, Id, Leaf, Note, Origin, Program, Rule, RuleId, SMALL};
use crate::base::collections::{IntoVec, Map};
use crate::base::symbols::Next;
use crate::check::Checked;
use crate::check::clause::{
    self, BindingId, Clause, ClauseKind, Definition, HookId, InstanceId, Terminal,
};

/// Lowers all that the entries of a block lead to, even in other blocks, and the leaves that its
/// builders ask for. A callee is only queued, so nothing recurses along a chain of rules.
pub struct Lowering<'c, 'g> {
    pub(super) checked: &'c Checked<'g>,
    pub block: usize,
    pub program: Program,
    /// The hooks that the program holds.
    pub hooks: Vec<HookId>,
    /// The rule of each instance that has been called, and of each piece of its operator table.
    rules: Map<(InstanceId, Option<Piece>), RuleId>,
    /// The rules that have been called, but have no body yet.
    pending: Vec<(InstanceId, Option<Piece>, RuleId)>,
    accounts: Map<Definition, usize>,
    /// The rule that shares each large expression.
    parts: Map<Id, RuleId>,
    /// For the body of each leaf, its index in the program's leaves.
    leaves: Map<Id, usize>,
    /// The account of the rule being lowered.
    account: usize,
    /// Whether the calls in that rule are nodes of a tree. Inside a token they are not.
    makes_nodes: bool,
    /// The early bindings in scope, latest last.
    pub(super) in_scope: Vec<BindingId>,
}

impl<'c, 'g> Lowering<'c, 'g> {
    /// The program's entries are in the order of the source. Without `has_prefix`, each gets only the
    /// rule that matches a whole input.
    pub fn new(checked: &'c Checked<'g>, block: usize, has_prefix: bool) -> Self {
        let mut program = Program::new(checked.blocks[block].alphabet);
        for rule in 0..checked.blocks[block].rules.len() {
            program.variants.push(Definition { block, rule });
        }
        let mut lowering = Self {
            checked,
            block,
            program,
            hooks: Vec::new(),
            rules: Map::new(),
            pending: Vec::new(),
            accounts: Map::new(),
            parts: Map::new(),
            leaves: Map::new(),
            account: 0,
            makes_nodes: false,
            in_scope: Vec::new(),
        };
        for entry in checked.grammar.entries_of(block) {
            if !checked.grammar.instances[entry.instance].is_run_by_machine {
                lowering.entry(entry, has_prefix);
            }
        }
        lowering
    }

    fn entry(&mut self, entry: &clause::Entry, has_prefix: bool) {
        self.account = self.account_of(entry.definition);
        let prefix = self.clause(&entry.prefix);
        let end = self.sequence(&entry.whole.children()[1..]);
        // The root of a tree is a node, even if its rule's name would hide it.
        let root = self.program.add(Expr::Noted(
            Note::Node { variant: entry.definition.rule, is_hidden: false },
            prefix,
        ));
        let whole = self.program.sequence(&[root, end]);
        let mut add =
            |origin, body| self.program.add_rule(Rule::new(self.account, origin, body, 0));
        let whole = add(Origin::Whole, whole);
        let prefix = if has_prefix { add(Origin::Prefix, prefix) } else { whole };
        self.program.entries.push(Entry { prefix, whole });
    }

    /// Lowers the bodies of the rules that have been called.
    pub fn lower_pending(&mut self) {
        while let Some((instance, piece, rule)) = self.pending.pop() {
            self.account = self.program.rules[rule].account;
            self.makes_nodes = self.checked.grammar.instances[instance].skips;
            self.program.rules[rule].body = match piece {
                Some(piece) => self.piece_body(instance, piece),
                None => self.instance(instance),
            };
        }
        self.makes_nodes = false;
    }

    /// A sequence of `clauses` from the instance `home`, with these early bindings in scope.
    pub fn sequence_in(
        &mut self,
        home: InstanceId,
        in_scope: &[BindingId],
        clauses: &[&Clause],
    ) -> Id {
        self.account = self.account_of(self.checked.grammar.instances[home].definition);
        self.in_scope = in_scope.to_vec();
        let id = self.sequence(clauses);
        self.in_scope.clear();
        id
    }

    /// The rule by which a builder of the instance `home` runs `body`. The other arguments are the
    /// fields of [`Leaf`]. Equal bodies share a leaf, whose fields are then merged so that they
    /// hold for every use.
    pub fn leaf(
        &mut self,
        home: InstanceId,
        body: Id,
        follow: Next,
        is_reread: bool,
        is_only_in_builders: bool,
    ) -> RuleId {
        if !self.leaves.contains_key(&body) {
            let rule = self.cold_leaf(home, body);
            self.leaves.insert(body, self.program.leaves.len());
            self.program.leaves.push(Leaf { rule, follow, is_reread, is_only_in_builders });
        }
        let index = self.leaves[&body];
        let leaf = &mut self.program.leaves[index];
        leaf.follow = leaf.follow | follow;
        leaf.is_reread |= is_reread;
        leaf.is_only_in_builders &= is_only_in_builders;
        leaf.rule
    }

    /// A rule for `body` that only the interpreter runs, so that no code is generated for it.
    pub fn cold_leaf(&mut self, home: InstanceId, body: Id) -> RuleId {
        let account = self.account_of(self.checked.grammar.instances[home].definition);
        self.program.add_rule(Rule::new(account, Origin::Leaf, body, self.program.slots(body)))
    }

    /// The number of a rule in the block's `Rule` enum.
    pub fn variant(&mut self, definition: Definition) -> usize {
        let variants = &mut self.program.variants;
        let known = if definition.block == self.block {
            Some(definition.rule)
        } else {
            variants.iter().rposition(|&known| known == definition)
        };
        known.unwrap_or_else(|| {
            variants.push(definition);
            variants.len() - 1
        })
    }

    /// The variant of the node that a call of `callee` makes in the current rule, if it makes one.
    pub(super) fn node_of(&mut self, callee: InstanceId) -> Option<usize> {
        (self.makes_nodes && self.checked.is_node(callee))
            .then(|| self.variant(self.checked.grammar.instances[callee].definition))
    }

    pub fn account_of(&mut self, definition: Definition) -> usize {
        *self.accounts.get_or_insert_with(definition, || {
            self.program.accounts.push((definition, self.checked.name_in(self.block, definition)));
            self.program.accounts.len() - 1
        })
    }

    pub fn call(&mut self, instance: InstanceId) -> Id {
        let origin = match self.checked.grammar.instances[instance].origin {
            clause::Origin::Rule => Origin::Rule,
            clause::Origin::Argument => Origin::Part,
            clause::Origin::Skipping => Origin::Skipping,
        };
        self.queued_call(instance, None, origin)
    }

    /// A call of a piece of the operator table of `instance`.
    pub(super) fn piece(&mut self, instance: InstanceId, piece: Piece) -> Id {
        self.queued_call(instance, Some(piece), Origin::Part)
    }

    fn queued_call(&mut self, instance: InstanceId, piece: Option<Piece>, origin: Origin) -> Id {
        let account = self.account_of(self.checked.grammar.instances[instance].definition);
        let rule = *self.rules.get_or_insert_with((instance, piece), || {
            let rule = self.program.add_rule(Rule::new(account, origin, Id::FAIL, 0));
            self.pending.push((instance, piece, rule));
            rule
        });
        self.program.add(Expr::Call(rule))
    }

    /// A call, with the note of its node. A hidden rule gets the note too: it may become an error
    /// node, and the nodes of its left recursion start where it does.
    fn call_as_node(&mut self, callee: InstanceId) -> Id {
        let call = self.call(callee);
        let instance = &self.checked.grammar.instances[callee];
        let is_rule = instance.origin == clause::Origin::Rule && !self.checked.is_skip_rule(callee);
        if !self.makes_nodes || !(is_rule || self.checked.cycle_of(callee).is_some()) {
            return call;
        }
        let note = Note::Node {
            variant: self.variant(instance.definition),
            is_hidden: !self.checked.is_node(callee),
        };
        self.program.add(Expr::Noted(note, call))
    }

    /// The body of the rule for an instance.
    fn instance(&mut self, id: InstanceId) -> Id {
        let checked = self.checked;
        let (mut body, running) = match checked.cycle_of(id) {
            Some(cycle) => (self.left_recursion(cycle, id), cycle.members()),
            None => (self.clause(&checked.grammar.instances[id].body), vec![id]),
        };
        // While a left recursion grows, every rule of its cycle counts as running.
        for member in running {
            let instance = &checked.grammar.instances[member];
            if let (clause::Origin::Rule, Some(target)) =
                (instance.origin, self.target(instance.definition))
            {
                body = self.program.add(Expr::Catch(target, body));
            }
        }
        let instance = &checked.grammar.instances[id];
        let body = self.labelled(id, body);
        let Some(instead) = &instance.recover else { return body };
        self.makes_nodes = false;
        let note =
            Note::Recover { skip: self.skip(instance.skipping), instead: self.clause(instead) };
        self.program.add(Expr::Noted(note, body))
    }

    /// The number by which `fail(rule)` unwinds to this rule, if the grammar has such a `fail`.
    fn target(&self, definition: Definition) -> Option<usize> {
        self.checked.targets.iter().position(|&target| target == definition)
    }

    /// `body` under the `#[expected]` of `instance`, if that has one.
    pub(super) fn labelled(&mut self, instance: InstanceId, body: Id) -> Id {
        let instance = &self.checked.grammar.instances[instance];
        let Some(name) = instance.label.clone() else { return body };
        let note = Note::Label { name, skip: self.skip(instance.skipping) };
        self.program.add(Expr::Noted(note, body))
    }

    pub fn skippings(&mut self, skippings: &[InstanceId]) -> Id {
        let skips = skippings.iter().map(|&skipping| self.skip(Some(skipping))).into_vec();
        self.program.sequence(&skips)
    }

    pub(super) fn skip(&mut self, skipping: Option<InstanceId>) -> Id {
        let Some(skipping) = skipping else { return Id::EMPTY };
        let call = self.call(skipping);
        self.program.add(Expr::Noted(Note::Skipping, call))
    }

    /// An expression that means `body`, and is small enough to copy: `body` itself, or else a call
    /// of a rule that holds it.
    pub(super) fn shared(&mut self, body: Id) -> Id {
        if self.program.size(body) <= SMALL {
            return body;
        }
        let rule = Rule::new(self.account, Origin::Part, body, self.program.slots(body));
        let rule = *self.parts.get_or_insert_with(body, || self.program.add_rule(rule));
        self.program.add(Expr::Call(rule))
    }

    /// Lowers `clauses` as a sequence. An early binding among them takes the rest of the sequence
    /// as its scope.
    pub fn sequence(&mut self, clauses: &[&Clause]) -> Id {
        let mut parts = Vec::new();
        for (index, clause) in clauses.iter().enumerate() {
            if let ClauseKind::Bind { binding, body } = &clause.kind
                && self.checked.grammar.bindings[*binding].is_early
            {
                parts.push(self.bind(*binding, body, &clauses[index + 1..]));
                break;
            }
            parts.push(self.clause(clause));
        }
        self.program.sequence(&parts)
    }

    pub(super) fn clause(&mut self, clause: &Clause) -> Id {
        let expr = match &clause.kind {
            ClauseKind::Empty => Expr::Empty,
            ClauseKind::Fail => Expr::Fail,
            ClauseKind::End => Expr::End,
            ClauseKind::Stop(message) => return self.stop(message.clone()),
            ClauseKind::Unwind(rule) => self.target(*rule).map_or(Expr::Fail, Expr::Unwind),
            ClauseKind::Terminal(terminal) => {
                Expr::Noted(Note::Terminal(terminal.clone()), self.terminal(terminal))
            }
            ClauseKind::Skip(skipping) => return self.skip(Some(*skipping)),
            ClauseKind::Call(callee) => return self.call_as_node(*callee),
            ClauseKind::Hook(hook) => self.hook(*hook, None),
            ClauseKind::Counted { hook, body } => self.hook(*hook, Some(body)),
            ClauseKind::Bind { body, .. } => return self.clause(body),
            ClauseKind::Action { body, .. } => return self.clause(body),
            ClauseKind::Sequence(_) => return self.sequence(&clause.children()),
            ClauseKind::Choice(alternatives) => {
                let alternatives = alternatives.iter().map(|clause| self.clause(clause)).into_vec();
                return self.program.choice(&alternatives);
            }
            ClauseKind::If(parts) => {
                Expr::If(self.clause(&parts[0]), self.clause(&parts[1]), self.clause(&parts[2]))
            }
            ClauseKind::Repeat { body, min, max, .. } => {
                let body = self.clause(body);
                return self.repeat(body, *min, *max);
            }
            ClauseKind::List { item, separator } => {
                let item = self.clause(item);
                let separator = self.clause(separator);
                let item = self.shared(item);
                let turn = self.program.sequence(&[separator, item]);
                let more = self.program.add(Expr::Star(turn));
                return self.program.sequence(&[item, more]);
            }
            ClauseKind::And(body) => Expr::And(self.clause(body)),
            ClauseKind::Not { body, skip } => {
                let body = self.clause(body);
                return self.not(body, *skip);
            }
            ClauseKind::Commit(body) => Expr::Commit(self.clause(body)),
            ClauseKind::Farther(parts) => {
                Expr::Farther(self.clause(&parts[0]), self.clause(&parts[1]))
            }
            ClauseKind::Table(table) => return self.climb(table.instance, 1),
            ClauseKind::Operand(table, operand) => return self.operand(*table, *operand),
            ClauseKind::SignEnd(table) => return self.noted(*table, &Note::SignEnd, Id::EMPTY),
        };
        self.program.add(expr)
    }

    pub(super) fn stop(&mut self, message: String) -> Id {
        let stop = self.program.add(Expr::Stop);
        self.program.add(Expr::Noted(Note::Message(message), stop))
    }

    /// `!body`, whose failure is reported after `skipping`.
    pub(super) fn not(&mut self, body: Id, skipping: Option<InstanceId>) -> Id {
        let not = self.program.add(Expr::Not(body));
        let skip = self.skip(skipping);
        self.program.add(Expr::Noted(Note::Refusal { skip }, not))
    }

    fn terminal(&mut self, terminal: &Terminal) -> Id {
        let mut parts = Vec::new();
        for letter in &terminal.letters {
            parts.push(self.program.add(Expr::Class(letter.clone())));
        }
        if let Some(refused) = &terminal.not_before {
            let refused = self.program.add(Expr::Class(refused.clone()));
            parts.push(self.program.add(Expr::Not(refused)));
        }
        self.program.sequence(&parts)
    }

    /// A repetition: first the turns that must match, then those that may.
    fn repeat(&mut self, body: Id, min: u32, max: Option<u32>) -> Id {
        let stands_once = min == 0 && max.is_none_or(|max| max <= 1);
        let body = if stands_once { body } else { self.shared(body) };
        let required = match min {
            0 => Id::EMPTY,
            1 => body,
            turns => self.program.add(Expr::Count { body, turns, is_exact: true }),
        };
        let optional = match max.map(|max| max - min) {
            None => self.program.add(Expr::Star(body)),
            Some(0) => Id::EMPTY,
            Some(1) => self.program.choice(&[body, Id::EMPTY]),
            Some(turns) => self.program.add(Expr::Count { body, turns, is_exact: false }),
        };
        self.program.sequence(&[required, optional])
    }
}
