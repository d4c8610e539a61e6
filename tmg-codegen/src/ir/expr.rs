//! Expressions. At a position, each one does one of four things.
//!
//! It *matches* up to some end. Or it *fails*, and the next alternative is tried. Or it *stops*, which
//! rejects the input unless a lookahead is in progress. Or it *unwinds*, as `fail(rule)` does.

use super::RuleId;
use crate::base::collections::IntoVec;
use crate::base::symbols::{Next, SymbolSet};
use crate::check::clause::{HookId, Terminal};

/// The number of an expression in its program.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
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
    /// As many turns as match. The checks have proved that each turn reads something.
    Star(Id),
    /// Exactly so many turns if `is_exact`, and otherwise at most so many.
    Count {
        body: Id,
        turns: u32,
        is_exact: bool,
    },
    /// Rust that matches or fails.
    Hook(Hook),
    /// As many turns as a hook says. With no body, so many symbols in one step.
    Counted(Hook, Option<Id>),
    /// An early binding, which is one that a hook uses, as `n` in `n:length .{ n }`. Matches the
    /// first expression, and then the second, whose hooks can use the span of the first.
    Bind(Id, Id),
    /// Left recursion, as an automaton whose states are *stages*; `left_recursion.rs` has an
    /// example. It goes from stage 0 through as many steps as match, and ends where it last reached
    /// a stage that counts as a match of the rule.
    Grow(Vec<Stage>),
    And(Id),
    Not(Id),
    /// Matches the empty string if the first matches and the second does not match as far. It occurs
    /// only where neither can stop.
    Farther(Id, Id),
    /// Turns a failure into a stop.
    Commit(Id),
    /// Its body, in which an [`Expr::Unwind`] of this number becomes a failure.
    Catch(usize, Id),
    /// Its body, unless that is already running at this position. Such a call would recurse
    /// forever, so it unwinds instead, and halts the run. Only a `schema` block has this
    /// expression.
    Guard(Id),
    /// Its body, whose result is stored once a position is visited again. For a loop or a scan, that
    /// holds for every position at which a turn starts.
    Memoized(Id, Runs),
    /// Its body, with a note for the interpreter that describes and recovers from errors.
    Noted(Note, Id),
}

/// The runs in which a site is memoized.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Runs {
    All,
    /// Only runs that build a value or a tree, or that match a prefix of the input. Recognizing a
    /// whole input never revisits the site.
    Rereading,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Stage {
    /// `Some` if reaching the stage counts as a match of the called rule. It lists the variants of the
    /// nodes that are closed on the way from the stage's rule up to that one.
    pub finish: Option<Vec<usize>>,
    /// Each step, with the stage that it leads to. The first that matches is taken.
    pub steps: Vec<(Id, usize)>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Hook {
    pub number: HookId,
    /// The spans that it takes. 0 is the latest early binding in scope, 1 the one before, and so on.
    pub slots: Vec<usize>,
    pub reach: Reach,
    /// Whether the hook can stop the parse. It can if it builds the value of an early binding,
    /// since an action in that may fail.
    pub may_stop: bool,
    /// What errors call it. If this is empty, they do not mention it.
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
    /// The body is a call that makes a tree node, of this variant of the `Rule` enum. A hidden node
    /// shows in the tree only if recovery turns it into an error node.
    Node { variant: usize, is_hidden: bool },
    /// The stage of left recursion that ends here is a node of this variant.
    Stage(usize),
    /// An operator of this precedence level starts here, and ends each open operand whose floor is
    /// above that level. A prefix operator ends none, and has `None`.
    Operator(Option<usize>),
    /// The operator's *sign*, such as the `+` in `a + b`, ends here. The operator with its
    /// operands, its *application*, is a node of this variant.
    SignEnd(usize),
    /// A right operand starts here, with this floor: it holds the operators of this level and
    /// above.
    Operand(usize),
    /// The body is that of a rule with `#[recover(instead)]`. `skip` is the skipping before the
    /// rule's first token.
    Recover { skip: Id, instead: Id },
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
    /// The body is skipping, whose failures are not reported.
    Skipping,
    /// The body is that of a rule with `#[expected]`. Its failure is reported as `name`, at the
    /// position after `skip`.
    Label { name: String, skip: Id },
    /// The body is `!e`, whose failure is reported at the position after `skip`.
    Refusal { skip: Id },
}

impl Stage {
    /// The steps, without the stages that they lead to.
    pub fn step_ids(&self) -> Vec<Id> {
        self.steps.iter().map(|&(step, _)| step).into_vec()
    }
}

impl Expr {
    pub fn children(&self) -> Vec<Id> {
        match *self {
            Self::Sequence(ref parts) | Self::Choice(ref parts) => parts.clone(),
            Self::If(condition, then, otherwise) => vec![condition, then, otherwise],
            Self::Grow(ref stages) => {
                let mut steps = Vec::new();
                for stage in stages {
                    steps.append(&mut stage.step_ids());
                }
                steps
            }
            Self::Bind(first, second) | Self::Farther(first, second) => vec![first, second],
            Self::Noted(Note::Recover { skip, instead }, body) => vec![skip, body, instead],
            Self::Noted(Note::Label { skip, .. } | Note::Refusal { skip }, body) => {
                vec![skip, body]
            }
            Self::Star(body)
            | Self::Counted(_, Some(body))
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
            | Self::Counted(_, None)
            | Self::Call(_) => Vec::new(),
        }
    }

    /// The same expression with each child replaced, in order. The expressions in a note stay.
    pub fn map(mut self, replace: &mut dyn FnMut(Id) -> Id) -> Self {
        let mut update = |child: &mut Id| *child = replace(*child);
        match &mut self {
            Self::Sequence(parts) | Self::Choice(parts) => {
                for part in parts {
                    update(part);
                }
            }
            Self::If(condition, then, otherwise) => {
                update(condition);
                update(then);
                update(otherwise);
            }
            Self::Bind(first, second) | Self::Farther(first, second) => {
                update(first);
                update(second);
            }
            Self::Grow(stages) => {
                for stage in stages {
                    for (step, _) in &mut stage.steps {
                        update(step);
                    }
                }
            }
            Self::Star(body)
            | Self::Counted(_, Some(body))
            | Self::Count { body, .. }
            | Self::And(body)
            | Self::Not(body)
            | Self::Commit(body)
            | Self::Catch(_, body)
            | Self::Guard(body)
            | Self::Memoized(body, _)
            | Self::Noted(_, body) => update(body),
            Self::Empty
            | Self::Fail
            | Self::Stop
            | Self::Unwind(_)
            | Self::End
            | Self::Class(_)
            | Self::Scan(_)
            | Self::Hook(_)
            | Self::Counted(_, None)
            | Self::Call(_) => {}
        }
        self
    }
}
