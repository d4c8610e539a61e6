//! The intermediate representation: one block as plain rules over shared expressions.
//!
//! Templates, lists, skipping and left recursion are spelled out, and every program ends on every
//! input. Nothing from here on reports an error.

mod expr;
mod hooks;
mod left_recursion;
mod lower;
mod operators;

use std::collections::HashMap;
use std::ops::Index;

pub use expr::{Expr, Hook, Id, Note, Reach, Runs, Stage};
pub use lower::Lowering;

use crate::base::graph::{self, Graph};
use crate::base::symbols::{Alphabet, Next};
use crate::check::clause::Definition;

/// An index into [`Program::rules`].
pub type RuleId = usize;

/// An expression up to this size may be copied. A larger one is shared through a rule, so that
/// the generated code stays linear in the grammar.
pub const SMALL: usize = 12;

#[derive(Clone)]
pub struct Program {
    pub alphabet: Alphabet,
    pub rules: Vec<Rule>,
    pub entries: Vec<Entry>,
    pub leaves: Vec<Leaf>,
    /// The variants of the `Rule` enum: the block's own rules, and then those of others.
    pub variants: Vec<Definition>,
    /// The rules of the source, with the names that a profile shows.
    pub accounts: Vec<(Definition, String)>,
    /// Each expression once, with its size as a tree and its slots. So equal ids mean equal
    /// expressions.
    exprs: Vec<(Expr, usize, usize)>,
    ids: HashMap<Expr, Id>,
}

#[derive(Clone)]
pub struct Rule {
    /// The rule of the source that this is, or is a part of.
    pub account: usize,
    pub origin: Origin,
    pub body: Id,
    /// How many of its caller's spans it takes. Only a part or a leaf takes any.
    pub slots: usize,
}

impl Rule {
    pub fn new(account: usize, origin: Origin, body: Id, slots: usize) -> Self {
        Self { account, origin, body, slots }
    }
}

/// A rule that a builder calls.
#[derive(Clone, Copy)]
pub struct Leaf {
    pub rule: RuleId,
    /// What may be read right after it.
    pub follow: Next,
    /// What it reads will be read again.
    pub is_reread: bool,
    /// False if a hook calls it, which happens in recognition too.
    pub is_only_in_builders: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Rule,
    /// A piece of a rule. A call of it is no level of nesting.
    Part,
    Skipping,
    /// A call of a loop, with its first turn in front. See `optimize::scans`.
    Peeled,
    Prefix,
    Whole,
    Leaf,
}

/// The two ways into a `pub` rule.
#[derive(Clone, Copy)]
pub struct Entry {
    pub prefix: RuleId,
    pub whole: RuleId,
}

impl Program {
    fn new(alphabet: Alphabet) -> Self {
        let mut program = Self {
            alphabet,
            rules: Vec::new(),
            entries: Vec::new(),
            leaves: Vec::new(),
            variants: Vec::new(),
            accounts: Vec::new(),
            exprs: Vec::new(),
            ids: HashMap::new(),
        };
        let constants = [program.add(Expr::Empty), program.add(Expr::Fail)];
        debug_assert_eq!(constants, [Id::EMPTY, Id::FAIL]);
        program
    }

    pub fn add(&mut self, expr: Expr) -> Id {
        if let Some(&id) = self.ids.get(&expr) {
            return id;
        }
        // A count is never small, so nested counts lie in separate rules, which can be memoized.
        let own = if matches!(expr, Expr::Count { .. }) { SMALL } else { 1 };
        let size =
            expr.children().iter().fold(own, |size, &child| size.saturating_add(self.size(child)));
        let id = Id::new(self.exprs.len());
        let own = |hook: &Hook| hook.slots.iter().map(|slot| slot + 1).max().unwrap_or(0);
        let slots = match &expr {
            Expr::Hook(hook) => own(hook),
            Expr::Counted(hook, body) => own(hook).max(body.map_or(0, |body| self.slots(body))),
            Expr::Bind(body, rest) => self.slots(*body).max(self.slots(*rest).saturating_sub(1)),
            Expr::Call(callee) => self.rules[*callee].slots,
            _ => expr.children().into_iter().map(|child| self.slots(child)).max().unwrap_or(0),
        };
        self.exprs.push((expr.clone(), size, slots));
        self.ids.insert(expr, id);
        id
    }

    pub fn add_rule(&mut self, rule: Rule) -> RuleId {
        self.rules.push(rule);
        self.rules.len() - 1
    }

    /// The name of the source rule that `rule` is, or is a part of.
    pub fn account_name(&self, rule: RuleId) -> &str {
        &self.accounts[self.rules[rule].account].1
    }

    pub fn expr_count(&self) -> usize {
        self.exprs.len()
    }

    pub fn size(&self, id: Id) -> usize {
        self.exprs[id.index()].1
    }

    /// How many spans from outside it `id` reaches back over. With any, its result does not depend
    /// on the position alone, and cannot be memoized.
    pub fn slots(&self, id: Id) -> usize {
        self.exprs[id.index()].2
    }

    /// A sequence holds no sequence and no `()`.
    pub fn sequence(&mut self, parts: impl IntoIterator<Item = Id>) -> Id {
        let parts: Vec<Id> = parts.into_iter().flat_map(|part| self.parts(part)).collect();
        match parts[..] {
            [] => Id::EMPTY,
            [only] => only,
            _ => self.add(Expr::Sequence(parts)),
        }
    }

    /// A choice holds no choice.
    pub fn choice(&mut self, alternatives: impl IntoIterator<Item = Id>) -> Id {
        let alternatives: Vec<Id> = alternatives
            .into_iter()
            .flat_map(|alternative| self.alternatives(alternative))
            .collect();
        match alternatives[..] {
            [] => Id::FAIL,
            [only] => only,
            _ => self.add(Expr::Choice(alternatives)),
        }
    }

    /// `id` as a sequence.
    pub fn parts(&self, id: Id) -> Vec<Id> {
        match &self[id] {
            Expr::Empty => Vec::new(),
            Expr::Sequence(parts) => parts.clone(),
            _ => vec![id],
        }
    }

    /// `id` as a choice.
    pub fn alternatives(&self, id: Id) -> Vec<Id> {
        match &self[id] {
            Expr::Choice(alternatives) => alternatives.clone(),
            _ => vec![id],
        }
    }

    /// Calls `visit` on `id` and on everything in it, once for each place where it stands.
    pub fn walk(&self, id: Id, visit: &mut impl FnMut(Id)) {
        visit(id);
        for child in self[id].children() {
            self.walk(child, visit);
        }
    }

    pub fn callees(&self, id: Id) -> Vec<RuleId> {
        let mut callees = Vec::new();
        self.walk(id, &mut |id| {
            if let Expr::Call(callee) = self[id] {
                callees.push(callee);
            }
        });
        callees
    }

    /// The body of each rule.
    pub fn bodies(&self) -> Vec<Id> {
        self.rules.iter().map(|rule| rule.body).collect()
    }

    pub fn call_graph(&self) -> Graph {
        self.rules.iter().map(|rule| self.callees(rule.body)).collect()
    }

    pub fn roots(&self) -> impl Iterator<Item = RuleId> {
        self.entries
            .iter()
            .flat_map(|entry| [entry.whole, entry.prefix])
            .chain(self.leaves.iter().map(|leaf| leaf.rule))
    }

    /// The rules that an entry leads to, each after its callees unless a cycle forbids it.
    pub fn live_rules(&self) -> Vec<RuleId> {
        graph::postorder(&self.call_graph(), self.roots())
    }
}

impl Index<Id> for Program {
    type Output = Expr;

    fn index(&self, id: Id) -> &Expr {
        &self.exprs[id.index()].0
    }
}
