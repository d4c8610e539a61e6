//! The expanded grammar, which all later layers read.
//!
//! A *clause* is an expression whose names are resolved and whose skipping is spelled out. Clauses
//! call *instances*: a rule has one for each way in which it is used. Take this block:
//!
//! ```text
//! skip blank = ' '+;
//! pub pair = twice<digit> number;
//! token number = digit+;
//! twice<e> = e e;
//! digit = ['0'..='9'];
//! ```
//!
//! It expands to these instances, where `Skip` calls the first:
//!
//! ```text
//! skipping      = blank*
//! blank         = ' '+
//! pair          = twice<digit> (Skip number)
//! twice<digit>  = digit digit
//! digit         = Skip ['0'..='9']
//! number        = digit'+
//! digit'        = ['0'..='9']
//! ```
//!
//! The template has an instance for each list of arguments. `digit` has two, since it skips blanks
//! when `pair` leads to it, and does not inside the token. So what an instance matches never
//! depends on its caller.
//!
//! The user's Rust runs at two times. *Actions* run while values are built, and only on the final
//! parse. A [`Hook`] runs during *recognition*, which decides what matches and builds nothing. The
//! generated functions for the two are *builders* and *recognizers*.

use std::rc::Rc;

use crate::base::collections::IntoVec;
use crate::base::diagnostic::Loc;
use crate::base::graph::{self, Graph};
use crate::base::symbols::SymbolSet;
use crate::syntax::ast::{Block, Name, Operand, Operator, Pattern, Rule, Rust, Side};

/// Identifies a rule as written, by the index of its block and its index in that block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Definition {
    pub block: usize,
    pub rule: usize,
}

impl Definition {
    pub fn rule_in(self, blocks: &[Block]) -> &Rule {
        &blocks[self.block].rules[self.rule]
    }
}

/// An index into [`Grammar::instances`].
pub type InstanceId = usize;
/// An index into [`Grammar::bindings`].
pub type BindingId = usize;
/// An index into [`Grammar::hooks`].
pub type HookId = usize;

/// All the blocks of a file or macro call, expanded together since they can call one another.
#[derive(Default)]
pub struct Grammar {
    pub instances: Vec<Instance>,
    /// In the order of their definitions.
    pub entries: Vec<Entry>,
    pub bindings: Vec<Binding>,
    pub hooks: Vec<Hook>,
    /// For each block, its *skipping*: the instance that loops over its `skip` rules, if it has
    /// any.
    pub skippings: Vec<Option<InstanceId>>,
    /// The rules that no `pub` or `skip` rule leads to.
    pub unused: Vec<Definition>,
}

/// Something that a clause can call: usually a rule, with its template arguments filled in, and
/// with or without skipping. [`Origin`] lists the other cases.
pub struct Instance {
    pub origin: Origin,
    /// The rule in whose text the body stands.
    pub definition: Definition,
    /// False inside `token` and `skip` rules and whatever they call. Nothing is skipped there, and
    /// calls make no nodes in the tree.
    pub skips: bool,
    /// Whether a *machine* runs it: a part of the runtime that works from tables, such as a Floyd
    /// automaton or Earley's algorithm. It then gets no recognizer function, and the checks that
    /// assume ordered choice pass over it.
    pub is_run_by_machine: bool,
    /// The skipping that its body calls. It is `None` unless it `skips` and its block has `skip`
    /// rules.
    pub skipping: Option<InstanceId>,
    /// What syntax errors call it, from `#[expected]`.
    pub label: Option<String>,
    /// What to match after an error inside it, from `#[recover]`.
    pub recover: Option<Clause>,
    pub body: Clause,
}

/// What an instance was made from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Rule,
    /// An argument of a template, such as the `"a" / "b"` of `twice<"a" / "b">`.
    Argument,
    /// The loop over a block's `skip` rules.
    Skipping,
}

/// Names for what a clause matched: `span@value:body`, or the variables of a token pattern such as
/// `[Token::Number(n)]`, or both. The rest of its sequence can use them.
pub struct Binding {
    pub span: Option<Name>,
    pub value: Option<Name>,
    /// The token pattern that `body` matches, if that has variables.
    pub pattern: Option<Rust>,
    /// Shared with the [`ClauseKind::Bind`] that stands for this binding.
    pub body: Rc<Clause>,
    /// The instance in which it stands.
    pub instance: InstanceId,
    /// Whether it is an *early binding*: one that a hook uses, as `n` in `n:length .{ n }`.
    /// Recognition must keep the span of such a binding. All others matter only to actions.
    pub is_early: bool,
}

impl Binding {
    /// The names before its `@` and its `:`.
    pub fn written_names(&self) -> Vec<&Name> {
        match (&self.span, &self.value) {
            (Some(span), Some(value)) => vec![span, value],
            (Some(name), None) | (None, Some(name)) => vec![name],
            (None, None) => Vec::new(),
        }
    }
}

/// A test that recognition cannot make from the grammar alone, because it runs the user's Rust or
/// looks at earlier input. Recognizers and the interpreter call hooks by number.
pub struct Hook {
    pub kind: HookKind,
    /// The bindings that it uses, in the order that they were bound.
    pub uses: Vec<Use>,
    /// Whether it stands in a loop and uses a binding from outside the loop, as in `q:. (!=q .)*`.
    /// The loop's outcome then depends on more than its position, so it cannot be memoized.
    pub reads_across_loop: bool,
    /// The rule in whose text it stands.
    pub definition: Definition,
    pub loc: Loc,
}

pub enum HookKind {
    /// `&{ code }`, or negated `!{ code }`.
    Condition { code: Rust, is_negated: bool },
    /// `=name`. The hook's only use is the binding of that name.
    BackReference,
    /// `[Token::Plus]`.
    Pattern(Pattern),
    /// `.{ code }` over bytes or tokens with nothing skipped, which is one jump and needs no loop.
    Take(Rust),
    /// The code that computes the count of a [`ClauseKind::Counted`].
    Count(Rust),
}

/// A binding that a hook uses, and which of its names the hook mentions.
pub struct Use {
    pub binding: BindingId,
    pub span: bool,
    pub value: bool,
    pub pattern: bool,
}

/// How a repetition was written, which decides the value that it gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Repetition {
    /// `e*`, `e+` or `e{2,4}`.
    Vec,
    /// `e?`.
    Option,
    /// `e ** sep`, which is an optional `e ++ sep`. It gives the list's items, or none.
    EmptyList,
}

/// A `pub` rule that users can call.
pub struct Entry {
    pub definition: Definition,
    pub instance: InstanceId,
    /// A call of the instance, after any skipping. It matches at the start of the input.
    pub prefix: Clause,
    /// The same call, followed by the end of the input.
    pub whole: Clause,
}

/// An expression after expansion, with the place where it was written.
#[derive(Clone)]
pub struct Clause {
    pub kind: ClauseKind,
    pub loc: Loc,
}

/// The forms of a clause. Besides matching or failing, a clause can *stop*: that ends the whole
/// parse with an error, and no other alternative is tried. Inside a lookahead, a stop is a plain
/// failure.
#[derive(Clone)]
pub enum ClauseKind {
    /// `()`
    Empty,
    /// `fail`
    Fail,
    /// `fail("message")`, which stops.
    Stop(String),
    /// `fail(rule)`, which makes the innermost running call of that rule fail.
    Unwind(Definition),
    /// `$`
    End,
    Terminal(Terminal),
    /// A call of a block's skipping. It never fails. It stands first in a sequence of two: see
    /// [`Clause::is_after_skipping`].
    Skip(InstanceId),
    Call(InstanceId),
    Sequence(Vec<Clause>),
    /// The alternatives are tried in order, unless the instance is run by a machine.
    Choice(Vec<Clause>),
    /// `if a then b else c`
    If(Box<[Clause; 3]>),
    Repeat {
        body: Box<Clause>,
        min: u32,
        max: Option<u32>,
        form: Repetition,
    },
    /// `body{ code }`, where the hook computes the number of turns.
    Counted {
        hook: HookId,
        body: Box<Clause>,
    },
    /// Matches if the hook says so.
    Hook(HookId),
    Bind {
        binding: BindingId,
        body: Rc<Clause>,
    },
    /// `body => { code }`
    Action {
        body: Box<Clause>,
        code: Rust,
    },
    /// `item ++ separator`: one or more items.
    List {
        item: Box<Clause>,
        separator: Box<Clause>,
    },
    /// `&e`
    And(Box<Clause>),
    /// `!body`. If it fails, the error points past the blanks that the skipping `skip` matches, at
    /// the text that was refused.
    Not {
        body: Box<Clause>,
        skip: Option<InstanceId>,
    },
    /// What follows a `^`. It stops if its body fails.
    Commit(Box<Clause>),
    /// A lookahead that matches if the first clause matches, and the second fails or matches less.
    /// It has no notation, and stands only inside `&`. A kind of block adds it to get the longest
    /// match.
    Farther(Box<[Clause; 2]>),
    /// An operator table. It is always the whole body of its instance.
    Table(Box<OperatorTable>),
    /// A `_` in the table of this instance.
    Operand(InstanceId, Operand),
    /// Marks the end of an operator's sign in the table of this instance, and reads nothing. See
    /// [`ExprKind::SignEnd`](crate::syntax::ast::ExprKind::SignEnd).
    SignEnd(InstanceId),
}

/// `operators(atom) { … }`.
#[derive(Clone)]
pub struct OperatorTable {
    /// The instance whose body it is.
    pub instance: InstanceId,
    pub atom: Clause,
    /// In the order that they are tried.
    pub operators: Vec<Operator<Clause>>,
}

/// A literal, a class or `.`, as a row of symbol sets. `"ab"i` is the row `[aA] [bB]`, and a class
/// is a row of one.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Terminal {
    /// What syntax errors call it.
    pub name: String,
    pub is_literal: bool,
    /// Each set is a *letter*. The terminal reads one symbol of each, in turn.
    pub letters: Vec<SymbolSet>,
    /// The symbols that must not come next: for `"if"w`, those that continue a word.
    pub not_before: Option<SymbolSet>,
}

impl Clause {
    /// The clauses directly inside this one.
    pub fn children(&self) -> Vec<&Self> {
        match &self.kind {
            ClauseKind::Sequence(parts) | ClauseKind::Choice(parts) => parts.iter().into_vec(),
            ClauseKind::If(parts) => parts.iter().into_vec(),
            ClauseKind::Farther(parts) => parts.iter().into_vec(),
            ClauseKind::Table(table) => Operator::bodies(&table.atom, &table.operators),
            ClauseKind::List { item, separator } => vec![item, separator],
            ClauseKind::Bind { body, .. } => vec![body],
            ClauseKind::Repeat { body, .. }
            | ClauseKind::Counted { body, .. }
            | ClauseKind::Action { body, .. }
            | ClauseKind::And(body)
            | ClauseKind::Not { body, .. }
            | ClauseKind::Commit(body) => vec![body],
            _ => Vec::new(),
        }
    }

    /// Like [`Self::children`], but it knows only the forms that a `bnf` rule can have, and gives
    /// nothing for any other.
    pub fn children_mut(&mut self) -> Vec<&mut Self> {
        match &mut self.kind {
            ClauseKind::Sequence(parts) | ClauseKind::Choice(parts) => parts.iter_mut().into_vec(),
            ClauseKind::List { item, separator } => vec![item, separator],
            ClauseKind::Repeat { body, .. } => vec![body],
            _ => Vec::new(),
        }
    }

    /// Calls `visit` on this clause and on everything in it, parents first. It does not follow
    /// calls.
    pub fn walk<'t>(&'t self, visit: &mut dyn FnMut(&'t Self)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }

    /// Whether this clause, or one anywhere inside it, `is_sought`. It does not follow calls.
    pub fn holds(&self, is_sought: &dyn Fn(&ClauseKind) -> bool) -> bool {
        is_sought(&self.kind) || self.children().iter().any(|child| child.holds(is_sought))
    }

    /// Like [`Self::walk`], but leaves out lookaheads and skipping, where no value or node is
    /// built.
    pub fn walk_built<'t>(&'t self, visit: &mut dyn FnMut(&'t Self)) {
        if !matches!(self.kind, ClauseKind::And(_) | ClauseKind::Not { .. } | ClauseKind::Skip(_)) {
            visit(self);
            for child in self.children() {
                child.walk_built(visit);
            }
        }
    }

    /// The parts of this clause as its action sees them. A `^` makes no difference to that, so the
    /// parts of `a ^ b c` are `a`, `b` and `c`. A clause that is no sequence has one part, itself.
    pub fn parts(&self) -> Vec<&Self> {
        match &self.kind {
            ClauseKind::Sequence(children) => {
                let mut parts = Vec::new();
                for child in children {
                    match child.kind {
                        ClauseKind::Commit(_) => parts.append(&mut child.parts()),
                        _ => parts.push(child),
                    }
                }
                parts
            }
            ClauseKind::Commit(body) if !body.is_after_skipping() => body.parts(),
            ClauseKind::Commit(body) => vec![body],
            _ => vec![self],
        }
    }

    /// Whether this is a sequence of [`ClauseKind::Skip`] and one terminal, hook or call. The user
    /// wrote only the second, so values and lints treat the pair as one thing.
    pub fn is_after_skipping(&self) -> bool {
        let ClauseKind::Sequence(parts) = &self.kind else { return false };
        matches!(parts[0].kind, ClauseKind::Skip(_))
    }

    /// Whether this is the `_` that an operator starts with, perhaps under a binding. That operand
    /// has been read before the operator is tried.
    pub fn is_left_operand(&self) -> bool {
        match &self.kind {
            ClauseKind::Bind { body, .. } => body.is_left_operand(),
            kind => matches!(kind, ClauseKind::Operand(_, Operand { side: Side::Left, .. })),
        }
    }

    /// The hook that this clause itself runs, if any.
    pub fn hook(&self) -> Option<HookId> {
        match self.kind {
            ClauseKind::Hook(hook) | ClauseKind::Counted { hook, .. } => Some(hook),
            _ => None,
        }
    }

    /// The instance that this clause itself calls, if any. An operand calls its own table.
    pub fn callee(&self) -> Option<InstanceId> {
        match self.kind {
            ClauseKind::Call(callee)
            | ClauseKind::Skip(callee)
            | ClauseKind::Operand(callee, _) => Some(callee),
            _ => None,
        }
    }

    /// The instances that are called anywhere in this clause, once for each call.
    pub fn callees(&self) -> Vec<InstanceId> {
        let mut callees = Vec::new();
        self.walk(&mut |clause| {
            if let Some(callee) = clause.callee() {
                callees.push(callee);
            }
        });
        callees
    }
}

impl Instance {
    /// An instance that skips nothing, has no attributes, and is run by no machine.
    pub fn new(origin: Origin, definition: Definition, body: Clause) -> Self {
        Self {
            origin,
            definition,
            skips: false,
            is_run_by_machine: false,
            skipping: None,
            label: None,
            recover: None,
            body,
        }
    }

    pub fn table(&self) -> Option<&OperatorTable> {
        if let ClauseKind::Table(table) = &self.body.kind { Some(table) } else { None }
    }

    /// Calls `visit` on every clause of `#[recover]` and of the body.
    pub fn walk<'t>(&'t self, visit: &mut dyn FnMut(&'t Clause)) {
        if let Some(recover) = &self.recover {
            recover.walk(visit);
        }
        self.body.walk(visit);
    }
}

impl Grammar {
    /// The entries of one block, in the order of the source.
    pub fn entries_of(&self, block: usize) -> &[Entry] {
        let start = self.entries.partition_point(|entry| entry.definition.block < block);
        let end = self.entries.partition_point(|entry| entry.definition.block <= block);
        &self.entries[start..end]
    }

    /// For each instance, the instances that its body calls.
    pub fn call_graph(&self) -> Graph {
        self.instances.iter().map(|instance| instance.body.callees()).into_vec()
    }

    /// Computes a fact about each instance that depends on the same fact about its callees.
    ///
    /// `update` recomputes the fact for one instance, and tells whether it changed. It is called on
    /// every instance, callees first, and again on the callers of each that changes. This ends if a
    /// fact can change only a bounded number of times.
    pub fn settle(&self, update: &mut dyn FnMut(InstanceId) -> bool) {
        graph::settle_callers(&self.call_graph(), update);
    }

    /// For each instance, whether building its value or tree may come to a clause that `is_sought`,
    /// in its own body or through calls.
    pub fn reaching(&self, is_sought: &dyn Fn(&Instance, &Clause) -> bool) -> Vec<bool> {
        let mut callers: Graph = vec![Vec::new(); self.instances.len()];
        let mut holders = Vec::new();
        for (id, instance) in self.instances.iter().enumerate() {
            instance.body.walk_built(&mut |clause| {
                if is_sought(instance, clause) {
                    holders.push(id);
                }
                if let Some(callee) = clause.callee() {
                    callers[callee].push(id);
                }
            });
        }
        graph::reached(&callers, &holders)
    }

    /// The clause whose match a back-reference repeats.
    pub fn referent(&self, back_reference: &Hook) -> &Clause {
        &self.bindings[back_reference.uses[0].binding].body
    }
}
