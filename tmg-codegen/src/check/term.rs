//! The checked grammar: names resolved, templates expanded and skipping spelled out, with the
//! places in the source kept.

use crate::diagnostic::Loc;
use crate::symbols::SymbolSet;

/// A rule as written: its block, and its place there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Definition {
    pub block: usize,
    pub rule: usize,
}

/// An index into [`Grammar::instances`].
pub type InstanceId = usize;

/// All the blocks of a file or macro call.
pub struct Grammar {
    pub instances: Vec<Instance>,
    pub entries: Vec<Entry>,
}

/// A rule with its template arguments given, either skipping or not.
pub struct Instance {
    pub origin: Origin,
    /// The rule in whose text the body stands.
    pub definition: Definition,
    pub label: Option<Label>,
    pub body: Term,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Rule,
    /// An argument of a template.
    Argument,
    /// The loop over a block's `skip` rules.
    Skipping,
}

/// From `#[expected]`.
pub struct Label {
    pub name: String,
    /// The skipping that leads to the rule's start.
    pub skip: Option<InstanceId>,
}

/// The two ways into a `pub` rule.
pub struct Entry {
    pub definition: Definition,
    pub prefix: Term,
    pub whole: Term,
}

pub struct Term {
    pub kind: TermKind,
    pub loc: Loc,
}

pub enum TermKind {
    Empty,
    Fail,
    Stop(String),
    Unwind(Definition),
    End,
    Terminal(Terminal),
    Skip(InstanceId),
    Call(InstanceId),
    Sequence(Vec<Term>),
    Choice(Vec<Term>),
    If(Box<[Term; 3]>),
    Repeat {
        body: Box<Term>,
        min: u32,
        max: Option<u32>,
    },
    /// One or more items.
    List {
        item: Box<Term>,
        separator: Box<Term>,
    },
    And(Box<Term>),
    /// `skip` leads to the place where a failure is reported.
    Not {
        body: Box<Term>,
        skip: Option<InstanceId>,
    },
    Commit(Box<Term>),
}

/// A literal or a class.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Terminal {
    /// What errors call it.
    pub name: String,
    /// One symbol of each set, in turn.
    pub letters: Vec<SymbolSet>,
    /// What must not come next.
    pub not_before: Option<SymbolSet>,
}

impl Term {
    pub fn children(&self) -> Vec<&Self> {
        match &self.kind {
            TermKind::Sequence(parts) | TermKind::Choice(parts) => parts.iter().collect(),
            TermKind::If(parts) => parts.iter().collect(),
            TermKind::List { item, separator } => vec![item, separator],
            TermKind::Repeat { body, .. }
            | TermKind::And(body)
            | TermKind::Not { body, .. }
            | TermKind::Commit(body) => {
                vec![body]
            }
            _ => Vec::new(),
        }
    }

    /// Calls `visit` on this term and on everything in it.
    pub fn walk<'t>(&'t self, visit: &mut impl FnMut(&'t Self)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }

    pub fn callee(&self) -> Option<InstanceId> {
        match self.kind {
            TermKind::Call(callee) | TermKind::Skip(callee) => Some(callee),
            _ => None,
        }
    }
}
