//! Birman's recognition schemata, in their normal forms. One type holds all four: a TS has only
//! [`Form::Either`] for its calls, and a gTS is the (1,2)-TS whose g gives its second argument.

mod block;
mod emit;
#[cfg(feature = "tools")]
mod labels;
mod lower;
mod model;
mod outcomes;
mod shorthand;
pub mod syntax;
#[cfg(feature = "tools")]
mod tools;

pub use model::KIND;
pub use outcomes::Outcomes;
pub use shorthand::Shorthand;
pub use tmg_tables::schema::{MARKER, Role};

use crate::base::collections::IntoVec;
use crate::base::graph::{self, Graph};
use crate::base::symbols::{Alphabet, SymbolSet};

/// An index into [`Schema::variables`].
pub type VariableId = usize;

/// From 0. Past those of [`Schema::combine`] comes one for each rule: that of `fail(rule)`.
pub type Outcome = usize;
pub const SUCCESS: Outcome = 0;
pub const FAILURE: Outcome = 1;

/// The most variables that a construction makes.
pub const MAX_VARIABLES: usize = 100_000;

/// A construction has passed [`MAX_VARIABLES`].
#[derive(Debug)]
pub struct TooLarge;

#[derive(Clone)]
pub struct Schema {
    pub alphabet: Alphabet,
    /// ℓ: the outcomes below this one keep what they have read.
    pub successes: usize,
    /// g, as one row for each outcome of the first call.
    pub combine: Vec<Vec<Outcome>>,
    /// The rules of the source.
    pub names: Vec<String>,
    pub variables: Vec<Variable>,
    /// The variable of each `pub` rule.
    pub starts: Vec<VariableId>,
}

#[derive(Clone)]
pub struct Variable {
    pub form: Form,
    pub role: Role,
    /// The rule of the source that it is, or is a part of.
    pub rule: usize,
    /// The outcome that it turns into [`FAILURE`].
    pub catches: Option<Outcome>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Form {
    Missing,
    /// With nothing read.
    Outcome(Outcome),
    /// The outcome of the set that holds the next symbol, or else the last one.
    Read(Vec<Symbols>, Outcome),
    /// `B C / D`.
    Either(VariableId, VariableId, VariableId),
    /// A call, and then the one that its outcome picks.
    Branch(VariableId, Vec<VariableId>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Symbols {
    /// What errors call it.
    pub name: String,
    /// It may hold [`MARKER`].
    pub set: SymbolSet,
    pub outcome: Outcome,
}

impl Form {
    pub fn callees(&self) -> Vec<VariableId> {
        match self {
            &Self::Either(first, then, otherwise) => vec![first, then, otherwise],
            Self::Branch(first, arms) => [&[*first], &arms[..]].concat(),
            _ => Vec::new(),
        }
    }

    pub fn map(&self, mut replace: impl FnMut(VariableId) -> VariableId) -> Self {
        match *self {
            Self::Either(first, then, otherwise) => {
                Self::Either(replace(first), replace(then), replace(otherwise))
            }
            Self::Branch(first, ref arms) => {
                Self::Branch(replace(first), arms.iter().copied().map(replace).into_vec())
            }
            ref leaf => leaf.clone(),
        }
    }
}

impl Variable {
    /// Whether it is a whole rule of the source.
    pub fn is_named(&self) -> bool {
        matches!(self.role, Role::Node | Role::Hidden)
    }

    /// What becomes of an outcome on its way out.
    pub fn caught(&self, outcome: Outcome) -> Outcome {
        if Some(outcome) == self.catches { FAILURE } else { outcome }
    }
}

impl Schema {
    /// With two outcomes, and no variables yet.
    pub fn new(alphabet: Alphabet, names: Vec<String>) -> Self {
        let combine = vec![vec![SUCCESS, FAILURE]; 2];
        Self { alphabet, successes: 1, combine, names, variables: Vec::new(), starts: Vec::new() }
    }

    /// Whether it is a TS, a gTS or an eTS.
    pub fn is_binary(&self) -> bool {
        self.successes == 1 && self.combine == [[SUCCESS, FAILURE]; 2]
    }

    pub fn is_success(&self, outcome: Outcome) -> bool {
        outcome < self.successes
    }

    /// The outcome of a [`Form::Branch`] whose calls end so.
    pub fn combined(&self, first: Outcome, second: Outcome) -> Outcome {
        self.combine[first].get(second).copied().unwrap_or(second)
    }

    /// The alphabet and the endmarker.
    pub fn symbols(&self) -> SymbolSet {
        self.alphabet.all().union(&SymbolSet::one(MARKER))
    }

    pub fn call_graph(&self) -> Graph {
        self.variables.iter().map(|variable| variable.form.callees()).into_vec()
    }

    /// Drops the variables that neither a start nor one that `is_kept` leads to.
    pub fn compact(&mut self, is_kept: impl Fn(&Variable) -> bool) {
        let kept = (0..self.variables.len()).filter(|&id| is_kept(&self.variables[id]));
        let mut live =
            graph::postorder(&self.call_graph(), self.starts.iter().copied().chain(kept));
        live.sort_unstable();
        let number = |id: VariableId| live.partition_point(|&other| other < id);
        let variable = |&id: &VariableId| Variable {
            form: self.variables[id].form.map(number),
            ..self.variables[id]
        };
        self.variables = live.iter().map(variable).into_vec();
        self.starts.iter_mut().for_each(|start| *start = number(*start));
    }
}
