//! The intermediate representation: one block as plain rules over shared expressions.
//!
//! Templates, lists, skipping and left recursion have been spelled out, and the checks have proved that
//! the program ends on every input. No pass from here on reports an error.

mod expr;
mod hooks;
mod left_recursion;
mod lower;
mod operators;

use std::ops::Index;

pub use expr::{Expr, Hook, Id, Note, Reach, Runs, Stage};
pub use lower::Lowering;

use crate::base::collections::{IntoVec, Set};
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
    /// The variants of the `Rule` enum: the block's own rules, and then those of other blocks.
    pub variants: Vec<Definition>,
    /// The *accounts* that a profile charges work to: rules of the source, with their names.
    pub accounts: Vec<(Definition, String)>,
    /// Each expression once, so that equal ids mean equal expressions.
    exprs: Set<Expr>,
    /// By the index of the expression.
    summaries: Vec<Summary>,
}

/// What is worked out about an expression when it is added. [`Program`] has a method for each field.
#[derive(Clone)]
struct Summary {
    children: Vec<Id>,
    size: usize,
    slots: usize,
    is_straight: bool,
}

#[derive(Clone, Copy)]
pub struct Rule {
    /// The rule of the source that this is, or is a part of, as an index into the program's
    /// `accounts`.
    pub account: usize,
    pub origin: Origin,
    pub body: Id,
    /// How many spans of early bindings it takes from its caller. Only a part or a leaf takes any.
    pub slots: usize,
}

impl Rule {
    pub fn new(account: usize, origin: Origin, body: Id, slots: usize) -> Self {
        Self { account, origin, body, slots }
    }
}

/// A rule that is called from outside the recognizer: by a builder, a hook or a lexer.
#[derive(Clone, Copy)]
pub struct Leaf {
    pub rule: RuleId,
    /// What may be read right after it.
    pub follow: Next,
    /// What it reads may be read again, as it is after a probe.
    pub is_reread: bool,
    /// False if it also runs in plain recognition, as the leaves of hooks and lexers do.
    pub is_only_in_builders: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// A rule of the source, or an instance of a template.
    Rule,
    /// A piece of a rule, or the argument of a template. Nesting is counted at a call of a part
    /// only in a cycle that passes through no rule of the source.
    Part,
    /// The loop over the `skip` rules of a block.
    Skipping,
    /// A call of a loop, with a test for one common symbol in front of it. See `peel` in
    /// `optimize::scans`.
    Peeled,
    /// See [`Entry`].
    Prefix,
    Whole,
    /// See [`Leaf`].
    Leaf,
}

/// The two ways into a `pub` rule.
#[derive(Clone, Copy)]
pub struct Entry {
    /// Matches the rule at the start of the input.
    pub prefix: RuleId,
    /// Matches the rule and then the end of the input.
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
            exprs: Set::new(),
            summaries: Vec::new(),
        };
        let constants = [program.add(Expr::Empty), program.add(Expr::Fail)];
        debug_assert!(constants == [Id::EMPTY, Id::FAIL]);
        program
    }

    /// The id of `expr`, which is new unless an equal expression has been added before.
    pub fn add(&mut self, expr: Expr) -> Id {
        let id = Id::new(self.exprs.number(expr));
        if id.index() == self.summaries.len() {
            self.summaries.push(self.summarize(&self[id]));
        }
        id
    }

    fn summarize(&self, expr: &Expr) -> Summary {
        let children = expr.children();
        // A count is never small, so nested counts lie in separate rules, which can be memoized.
        let mut size = if matches!(expr, Expr::Count { .. }) { SMALL } else { 1 };
        let mut slots = 0;
        let mut is_straight = !matches!(expr, Expr::Call(_) | Expr::Star(_) | Expr::Scan(_));
        for &child in &children {
            let child = &self.summaries[child.index()];
            size = size.saturating_add(child.size);
            slots = slots.max(child.slots);
            is_straight &= child.is_straight;
        }
        match expr {
            Expr::Hook(hook) | Expr::Counted(hook, _) => {
                for slot in &hook.slots {
                    slots = slots.max(slot + 1);
                }
            }
            // The latest span that `rest` sees is that of `body`, and not one from outside.
            &Expr::Bind(body, rest) => {
                slots = self.slots(body).max(self.slots(rest).saturating_sub(1))
            }
            &Expr::Call(callee) => slots = self.rules[callee].slots,
            _ => {}
        }
        Summary { children, size, slots, is_straight }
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
        self.summaries.len()
    }

    /// The expressions directly inside `id`. The body of a callee is not among them.
    pub fn children(&self, id: Id) -> &[Id] {
        &self.summaries[id.index()].children
    }

    /// The number of expressions in `id`, counting each once for every place where it stands.
    pub fn size(&self, id: Id) -> usize {
        self.summaries[id.index()].size
    }

    /// How many of the latest spans in scope `id` needs. With any, its result does not depend on the
    /// position alone, and cannot be memoized.
    pub fn slots(&self, id: Id) -> usize {
        self.summaries[id.index()].slots
    }

    /// Whether `id` holds no call, no `*` and no scan. Most passes have nothing to do inside it then.
    pub fn is_straight(&self, id: Id) -> bool {
        self.summaries[id.index()].is_straight
    }

    /// The `parts` one after another. A part that is itself a sequence is spliced in, and `()` is
    /// dropped.
    pub fn sequence(&mut self, parts: &[Id]) -> Id {
        let mut flat = Vec::new();
        for part in parts {
            flat.extend_from_slice(self.parts(part));
        }
        match flat[..] {
            [] => Id::EMPTY,
            [only] => only,
            _ => self.add(Expr::Sequence(flat)),
        }
    }

    /// The first of `alternatives` that matches. One that is itself a choice is spliced in.
    pub fn choice(&mut self, alternatives: &[Id]) -> Id {
        let mut flat = Vec::new();
        for alternative in alternatives {
            flat.extend_from_slice(self.alternatives(alternative));
        }
        match flat[..] {
            [] => Id::FAIL,
            [only] => only,
            _ => self.add(Expr::Choice(flat)),
        }
    }

    /// `id` as a sequence, which may have one part or none.
    pub fn parts<'p>(&'p self, id: &'p Id) -> &'p [Id] {
        match &self[*id] {
            Expr::Empty => &[],
            Expr::Sequence(parts) => parts,
            _ => std::slice::from_ref(id),
        }
    }

    /// `id` as a choice, which may have one alternative.
    pub fn alternatives<'p>(&'p self, id: &'p Id) -> &'p [Id] {
        match &self[*id] {
            Expr::Choice(alternatives) => alternatives,
            _ => std::slice::from_ref(id),
        }
    }

    /// Calls `visit` on `id` and on everything in it, once for each place where it stands. It looks
    /// inside an expression only if `visit` returns true.
    pub fn walk(&self, id: Id, visit: &mut dyn FnMut(Id) -> bool) {
        if visit(id) {
            for &child in self.children(id) {
                self.walk(child, visit);
            }
        }
    }

    /// The rule of each call in `id`, in order.
    pub fn callees(&self, id: Id) -> Vec<RuleId> {
        let mut callees = Vec::new();
        self.walk(id, &mut |id| {
            if let Expr::Call(callee) = self[id] {
                callees.push(callee);
            }
            !self.is_straight(id)
        });
        callees
    }

    /// The body of each rule.
    pub fn bodies(&self) -> Vec<Id> {
        self.rules.iter().map(|rule| rule.body).into_vec()
    }

    pub fn call_graph(&self) -> Graph {
        self.rules.iter().map(|rule| self.callees(rule.body)).into_vec()
    }

    /// The rules that are called from outside: the entries and the leaves.
    pub fn roots(&self) -> Vec<RuleId> {
        let mut roots = Vec::new();
        for entry in &self.entries {
            roots.extend_from_slice(&[entry.whole, entry.prefix]);
        }
        for leaf in &self.leaves {
            roots.push(leaf.rule);
        }
        roots
    }

    /// The rules that the roots lead to, each after its callees unless a cycle forbids it.
    pub fn live_rules(&self) -> Vec<RuleId> {
        graph::postorder(&self.call_graph(), self.roots())
    }
}

impl Index<Id> for Program {
    type Output = Expr;

    fn index(&self, id: Id) -> &Expr {
        &self.exprs.items()[id.index()]
    }
}
