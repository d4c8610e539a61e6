//! The checked grammar: names resolved, templates expanded and skipping spelled out, with the
//! places in the source kept.

use std::rc::Rc;

use crate::base::collections::IntoVec;
use crate::base::diagnostic::Loc;
use crate::base::graph::{self, Graph};
use crate::base::symbols::SymbolSet;
use crate::syntax::ast::{Name, Operand, Operator, Pattern, Rust, Side};

/// A rule as written: its block, and its place there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Definition {
    pub block: usize,
    pub rule: usize,
}

/// An index into [`Grammar::instances`].
pub type InstanceId = usize;
/// An index into [`Grammar::bindings`].
pub type BindingId = usize;
/// An index into [`Grammar::hooks`].
pub type HookId = usize;

/// All the blocks of a file or macro call.
#[derive(Default)]
pub struct Grammar {
    pub instances: Vec<Instance>,
    pub entries: Vec<Entry>,
    pub bindings: Vec<Binding>,
    pub hooks: Vec<Hook>,
    /// For each block, the loop over its `skip` rules.
    pub skippings: Vec<Option<InstanceId>>,
    /// The rules that no `pub` or `skip` rule leads to.
    pub unused: Vec<Definition>,
}

/// A rule with its template arguments given, either skipping or not.
pub struct Instance {
    pub origin: Origin,
    /// The rule in whose text the body stands.
    pub definition: Definition,
    /// False inside `token` and `skip` rules and whatever they call, where there are no nodes
    /// either.
    pub skips: bool,
    /// The machine of its block runs it, such as a Floyd automaton or Earley's algorithm, so it gets
    /// no recognizer function. The shared checks, which assume ordered choice, pass over it.
    pub is_run_by_machine: bool,
    /// What it skips, if anything.
    pub skipping: Option<InstanceId>,
    /// From `#[expected]` and `#[recover]`.
    pub label: Option<String>,
    pub recover: Option<Clause>,
    pub body: Clause,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Rule,
    /// An argument of a template.
    Argument,
    /// The loop over a block's `skip` rules.
    Skipping,
}

/// `span@value:body`, or a pattern that has variables, or both.
pub struct Binding {
    pub span: Option<Name>,
    pub value: Option<Name>,
    pub pattern: Option<Rust>,
    pub body: Rc<Clause>,
    pub instance: InstanceId,
    /// Some hook uses it, so recognition must keep its span.
    pub is_early: bool,
}

/// Rust that runs during recognition.
pub struct Hook {
    pub kind: HookKind,
    /// In the order that they were bound.
    pub uses: Vec<Use>,
    /// It stands in a loop, and uses a binding from outside it.
    pub reads_across_loop: bool,
    pub definition: Definition,
    pub loc: Loc,
}

pub enum HookKind {
    Condition {
        code: Rust,
        is_negated: bool,
    },
    BackReference,
    Pattern(Pattern),
    /// `.{ code }`, where that takes one step.
    Take(Rust),
    /// The count of a [`ClauseKind::Counted`].
    Count(Rust),
}

/// Which of a binding's names a hook mentions.
pub struct Use {
    pub binding: BindingId,
    pub span: bool,
    pub value: bool,
    pub pattern: bool,
}

/// What a repetition gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Repetition {
    Vec,
    Option,
    /// What its body, a list, gives; or no items.
    EmptyList,
}

/// The two ways into a `pub` rule.
pub struct Entry {
    pub definition: Definition,
    pub instance: InstanceId,
    pub prefix: Clause,
    pub whole: Clause,
}

#[derive(Clone)]
pub struct Clause {
    pub kind: ClauseKind,
    pub loc: Loc,
}

#[derive(Clone)]
pub enum ClauseKind {
    Empty,
    Fail,
    Stop(String),
    Unwind(Definition),
    End,
    Terminal(Terminal),
    Skip(InstanceId),
    Call(InstanceId),
    Sequence(Vec<Clause>),
    Choice(Vec<Clause>),
    If(Box<[Clause; 3]>),
    Repeat {
        body: Box<Clause>,
        min: u32,
        max: Option<u32>,
        form: Repetition,
    },
    Counted {
        hook: HookId,
        body: Box<Clause>,
    },
    Hook(HookId),
    Bind {
        binding: BindingId,
        body: Rc<Clause>,
    },
    Action {
        body: Box<Clause>,
        code: Rust,
    },
    /// One or more items.
    List {
        item: Box<Clause>,
        separator: Box<Clause>,
    },
    And(Box<Clause>),
    /// `skip` leads to the place where a failure is reported.
    Not {
        body: Box<Clause>,
        skip: Option<InstanceId>,
    },
    Commit(Box<Clause>),
    /// Inside `&`: nothing, if the first matches, and the second does not match as far.
    Farther(Box<[Clause; 2]>),
    /// The whole body of its instance.
    Table(Box<Table>),
    /// A `_` in the table of this instance.
    Operand(InstanceId, Operand),
    /// Matches nothing, after the first part of an operator of this instance.
    SignEnd(InstanceId),
}

#[derive(Clone)]
pub struct Table {
    pub instance: InstanceId,
    pub atom: Clause,
    /// In the order that they are tried.
    pub operators: Vec<Operator<Clause>>,
}

/// A literal or a class.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Terminal {
    /// What errors call it.
    pub name: String,
    pub is_literal: bool,
    /// One symbol of each set, in turn.
    pub letters: Vec<SymbolSet>,
    /// What must not come next.
    pub not_before: Option<SymbolSet>,
}

impl Clause {
    pub fn children(&self) -> Vec<&Self> {
        match &self.kind {
            ClauseKind::Sequence(parts) | ClauseKind::Choice(parts) => parts.iter().into_vec(),
            ClauseKind::If(parts) => parts.iter().into_vec(),
            ClauseKind::Farther(parts) => parts.iter().into_vec(),
            ClauseKind::Table(table) => {
                let operators = table.operators.iter().map(|operator| &operator.body);
                [&table.atom].into_iter().chain(operators).into_vec()
            }
            ClauseKind::List { item, separator } => vec![item, separator],
            ClauseKind::Bind { body, .. } => vec![body],
            ClauseKind::Repeat { body, .. }
            | ClauseKind::Counted { body, .. }
            | ClauseKind::Action { body, .. }
            | ClauseKind::And(body)
            | ClauseKind::Not { body, .. }
            | ClauseKind::Commit(body) => {
                vec![body]
            }
            _ => Vec::new(),
        }
    }

    /// The children of the kinds that a context-free rule has.
    pub fn children_mut(&mut self) -> Vec<&mut Self> {
        match &mut self.kind {
            ClauseKind::Sequence(parts) | ClauseKind::Choice(parts) => parts.iter_mut().into_vec(),
            ClauseKind::List { item, separator } => vec![item, separator],
            ClauseKind::Repeat { body, .. } => vec![body],
            _ => Vec::new(),
        }
    }

    /// Calls `visit` on this clause and on everything in it.
    pub fn walk<'t>(&'t self, visit: &mut impl FnMut(&'t Self)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }

    /// The same, but only where something is built: not inside lookaheads, nor on skipping.
    pub fn walk_built<'t>(&'t self, visit: &mut impl FnMut(&'t Self)) {
        if !matches!(self.kind, ClauseKind::And(_) | ClauseKind::Not { .. } | ClauseKind::Skip(_)) {
            visit(self);
            self.children().into_iter().for_each(|child| child.walk_built(visit));
        }
    }

    /// The clause as a sequence, as an action sees it: without its `^`.
    pub fn parts(&self) -> Vec<&Self> {
        match &self.kind {
            ClauseKind::Sequence(parts) => parts
                .iter()
                .flat_map(|part| {
                    if let ClauseKind::Commit(_) = part.kind { part.parts() } else { vec![part] }
                })
                .into_vec(),
            ClauseKind::Commit(body) if !body.is_after_skipping() => body.parts(),
            ClauseKind::Commit(body) => vec![body],
            _ => vec![self],
        }
    }

    /// Whether this is a terminal or a call, with the skipping before it.
    pub fn is_after_skipping(&self) -> bool {
        matches!(&self.kind, ClauseKind::Sequence(parts) if matches!(parts[0].kind, ClauseKind::Skip(_)))
    }

    /// Whether this is the `_` that an operator starts with, which has been read by then.
    pub fn is_left_operand(&self) -> bool {
        match &self.kind {
            ClauseKind::Bind { body, .. } => body.is_left_operand(),
            kind => matches!(kind, ClauseKind::Operand(_, Operand { side: Side::Left, .. })),
        }
    }

    pub fn hook(&self) -> Option<HookId> {
        match self.kind {
            ClauseKind::Hook(hook) | ClauseKind::Counted { hook, .. } => Some(hook),
            _ => None,
        }
    }

    pub fn callee(&self) -> Option<InstanceId> {
        match self.kind {
            ClauseKind::Call(callee)
            | ClauseKind::Skip(callee)
            | ClauseKind::Operand(callee, _) => Some(callee),
            _ => None,
        }
    }
}

impl Instance {
    pub fn table(&self) -> Option<&Table> {
        if let ClauseKind::Table(table) = &self.body.kind { Some(table) } else { None }
    }

    /// Calls `visit` on every clause of the body, and of `#[recover]`.
    pub fn walk<'t>(&'t self, visit: &mut impl FnMut(&'t Clause)) {
        self.recover.iter().chain([&self.body]).for_each(|clause| clause.walk(visit));
    }
}

impl Grammar {
    /// The entries of one block, in the order of the source.
    pub fn entries_of(&self, block: usize) -> &[Entry] {
        let start = self.entries.partition_point(|entry| entry.definition.block < block);
        let end = self.entries.partition_point(|entry| entry.definition.block <= block);
        &self.entries[start..end]
    }

    pub fn call_graph(&self) -> Graph {
        let callees = |instance: &Instance| {
            let mut callees = Vec::new();
            instance.body.walk(&mut |clause| callees.extend(clause.callee()));
            callees
        };
        self.instances.iter().map(callees).into_vec()
    }

    /// For each instance, whether building it may come to a clause that `is_sought`.
    pub fn reaching(&self, is_sought: impl Fn(&Instance, &Clause) -> bool) -> Vec<bool> {
        let (mut callers, mut holders): (Graph, Vec<InstanceId>) =
            (vec![Vec::new(); self.instances.len()], Vec::new());
        for (id, instance) in self.instances.iter().enumerate() {
            instance.body.walk_built(&mut |clause| {
                holders.extend(is_sought(instance, clause).then_some(id));
                clause.callee().into_iter().for_each(|callee| callers[callee].push(id));
            });
        }
        let mut reaches = vec![false; callers.len()];
        graph::postorder(&callers, holders).into_iter().for_each(|id| reaches[id] = true);
        reaches
    }
}

impl Hook {
    /// The bindings whose values its Rust sees.
    pub fn valued(&self) -> impl Iterator<Item = BindingId> {
        let is_rust = !matches!(self.kind, HookKind::BackReference);
        self.uses.iter().filter(move |used| used.value && is_rust).map(|used| used.binding)
    }
}
