//! Expressions. At a position, each one matches up to some end, fails, stops or unwinds.

use super::RuleId;
use crate::base::symbols::{Next, SymbolSet};
use crate::check::clause::{HookId, Terminal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(usize);

impl Id {
    pub const EMPTY: Self = Self(0);
    pub const FAIL: Self = Self(1);

    pub fn new(index: usize) -> Self {
        Self(index)
    }

    pub fn index(self) -> usize {
        self.0
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Expr {
    Empty,
    Fail,
    /// Ends the parse, unless a lookahead turns it into a failure.
    Stop,
    /// Leaves everything up to the innermost [`Expr::Catch`] of this number, which fails.
    Unwind(usize),
    End,
    /// One symbol.
    Class(SymbolSet),
    /// The longest run of these bytes.
    Scan(Next),
    Call(RuleId),
    Sequence(Vec<Id>),
    Choice(Vec<Id>),
    If(Id, Id, Id),
    /// Its body always reads when it matches.
    Star(Id),
    /// Exactly so many turns, or else at most so many.
    Count {
        body: Id,
        turns: u32,
        is_exact: bool,
    },
    /// Rust that matches or fails.
    Hook(Hook),
    /// As many turns as a hook says. With no body, so many symbols in one step.
    Counted(Hook, Option<Id>),
    /// The first, and then the second with the span of the first in scope.
    Bind(Id, Id),
    /// Left recursion: goes from stage 0 through as many steps as match, and ends at the
    /// last stage that counts.
    Grow(Vec<Stage>),
    And(Id),
    Not(Id),
    /// Nothing, if the first matches, and the second does not match as far. Neither stops.
    Farther(Id, Id),
    /// Turns a failure into a stop.
    Commit(Id),
    Catch(usize, Id),
    /// Its body, unless that is running at this position already: then it ends the run of a schema.
    Guard(Id),
    /// Its body, with results kept on a revisit. A loop or a scan keeps them for its inside too.
    Memoized(Id, Runs),
    /// Its body, with something that matters only to the cold run.
    Noted(Note, Id),
}

/// The runs in which a site is memoized.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Runs {
    All,
    /// Those of builders and prefixes. Recognizing a whole input never revisits it.
    Rereading,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Stage {
    /// If the stage counts as the called rule, the variants of the nodes that lead up to that.
    pub finish: Option<Vec<usize>>,
    /// The first of these that matches leads to its stage.
    pub steps: Vec<(Id, usize)>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Hook {
    pub number: HookId,
    /// The spans that it takes, each by how many others in scope came after it.
    pub slots: Vec<usize>,
    pub reach: Reach,
    /// It rebuilds a value, whose action may fail.
    pub may_stop: bool,
    /// What errors call it, or nothing.
    pub name: String,
}

/// How many symbols a hook reads when it matches.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Reach {
    Nothing,
    One,
    Any,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Note {
    /// The body is a call that is a node of this variant; if it is hidden, only as an error node.
    Node {
        variant: usize,
        is_hidden: bool,
    },
    /// The stage of left recursion that ends here is a node of this variant.
    Stage(usize),
    /// An operator starts here, which ends the operands that cannot hold this level. A prefix has
    /// no level.
    Operator(Option<usize>),
    /// The operator's sign ends here. Its application is a node of this variant.
    SignEnd(usize),
    /// A right operand starts here, which holds the levels from this one on.
    Operand(usize),
    /// `#[recover(instead)]`, on a rule whose start `skip` leads to.
    Recover {
        skip: Id,
        instead: Id,
    },
    /// The body is a call that is a level of nesting.
    #[cfg(feature = "tools")]
    Nest,
    /// The body is that of the rule with this account, whose calls a trace shows.
    #[cfg(feature = "tools")]
    Traced(usize),
    /// The body is this literal or class.
    Terminal(Terminal),
    /// The body is the stop of `fail("…")`.
    Message(String),
    Skipping,
    /// `#[expected]`, for the place that `skip` leads to.
    Label {
        name: String,
        skip: Id,
    },
    /// The body is `!e`, which is reported at the place that `skip` leads to.
    Refusal {
        skip: Id,
    },
}

impl Expr {
    pub fn children(&self) -> Vec<Id> {
        match *self {
            Self::Sequence(ref parts) | Self::Choice(ref parts) => parts.clone(),
            Self::If(condition, then, otherwise) => vec![condition, then, otherwise],
            Self::Grow(ref stages) => {
                stages.iter().flat_map(|stage| &stage.steps).map(|&(step, _)| step).collect()
            }
            Self::Bind(first, second) | Self::Farther(first, second) => vec![first, second],
            Self::Counted(_, body) => body.into_iter().collect(),
            Self::Noted(Note::Recover { skip, instead }, body) => vec![skip, body, instead],
            Self::Noted(Note::Label { skip, .. } | Note::Refusal { skip }, body) => {
                vec![skip, body]
            }
            Self::Star(body)
            | Self::Count { body, .. }
            | Self::And(body)
            | Self::Not(body)
            | Self::Commit(body)
            | Self::Catch(_, body)
            | Self::Guard(body)
            | Self::Memoized(body, _)
            | Self::Noted(_, body) => vec![body],
            Self::Empty
            | Self::Fail
            | Self::Stop
            | Self::Unwind(_)
            | Self::End
            | Self::Class(_)
            | Self::Scan(_)
            | Self::Hook(_)
            | Self::Call(_) => Vec::new(),
        }
    }

    /// The same expression over other children. A note stays as it is.
    pub fn map(mut self, mut replace: impl FnMut(Id) -> Id) -> Self {
        let children: Vec<&mut Id> = match &mut self {
            Self::Sequence(parts) | Self::Choice(parts) => parts.iter_mut().collect(),
            Self::If(condition, then, otherwise) => vec![condition, then, otherwise],
            Self::Bind(first, second) | Self::Farther(first, second) => vec![first, second],
            Self::Counted(_, body) => body.iter_mut().collect(),
            Self::Grow(stages) => {
                stages.iter_mut().flat_map(|stage| &mut stage.steps).map(|(step, _)| step).collect()
            }
            Self::Star(body)
            | Self::Count { body, .. }
            | Self::And(body)
            | Self::Not(body)
            | Self::Commit(body)
            | Self::Catch(_, body)
            | Self::Guard(body)
            | Self::Memoized(body, _)
            | Self::Noted(_, body) => vec![body],
            Self::Empty
            | Self::Fail
            | Self::Stop
            | Self::Unwind(_)
            | Self::End
            | Self::Class(_)
            | Self::Scan(_)
            | Self::Hook(_)
            | Self::Call(_) => Vec::new(),
        };
        for child in children {
            *child = replace(*child);
        }
        self
    }
}
