//! A schema in normal form: a list of *variables*, each with one short rule.
//!
//! A variable is a rule of the source, or a part of one. One type holds all four sorts of schema: a
//! TS makes its calls with [`Form::Either`] alone, and a gTS is the (1,2)-TS in which a
//! [`Form::Branch`] has the outcome of its second call.

use super::{MARKER, Role};
use crate::base::collections::IntoVec;
use crate::base::graph::{self, Graph};
use crate::base::symbols::{Alphabet, SymbolSet};

/// An index into [`Schema::variables`].
pub type VariableId = usize;

/// How a call ends. Outcomes count from 0 here, and from 1 in the notation. In an eTS, `2 + n` is
/// the outcome of a `fail(rule)` on its way to rule `n`.
pub type Outcome = usize;
pub const SUCCESS: Outcome = 0;
pub const FAILURE: Outcome = 1;

/// The most variables that a construction makes.
pub const MAX_VARIABLES: usize = 100_000;

/// The error of a construction that would exceed its limit on size, such as [`MAX_VARIABLES`].
#[derive(Debug)]
pub struct TooLarge;

#[derive(Clone)]
pub struct Schema {
    pub alphabet: Alphabet,
    /// ℓ: the outcomes below this number are successes, and keep what they have read.
    pub successes: usize,
    /// Birman's function g: `combine[first][second]` is the outcome of two calls in a row.
    pub combine: Vec<Vec<Outcome>>,
    /// The names of the rules of the source.
    pub names: Vec<String>,
    pub variables: Vec<Variable>,
    /// The variable of each entry.
    pub starts: Vec<VariableId>,
}

#[derive(Clone)]
pub struct Variable {
    pub form: Form,
    pub role: Role,
    /// The rule of the source that it is, or is a part of.
    pub rule: usize,
    /// The outcome of `fail(rule)` that it turns into [`FAILURE`], if any.
    pub catches: Option<Outcome>,
}

/// The right side of a variable.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Form {
    /// The name has no rule, so calling it is a subroutine failure.
    Missing,
    /// Has this outcome, and reads nothing.
    Outcome(Outcome),
    /// Reads a symbol, and has the outcome of the set that holds it, or else the one given last.
    Read(Vec<Symbols>, Outcome),
    /// `B C / D`.
    Either(VariableId, VariableId, VariableId),
    /// Calls the first variable, the *subject*, and then the *arm* in the list that its outcome
    /// selects.
    Branch(VariableId, Vec<VariableId>),
}

/// A set of symbols, and the outcome of reading one of them.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Symbols {
    /// What errors call the set.
    pub name: String,
    /// It may hold [`MARKER`].
    pub set: SymbolSet,
    pub outcome: Outcome,
}

impl Form {
    /// The variables that it calls, in the order that they are written.
    pub fn callees(&self) -> Vec<VariableId> {
        match self {
            &Self::Either(first, then, otherwise) => vec![first, then, otherwise],
            Self::Branch(first, arms) => [&[*first], &arms[..]].concat(),
            _ => Vec::new(),
        }
    }

    /// The same form with each callee replaced.
    pub fn map(&self, mut replace: impl FnMut(VariableId) -> VariableId) -> Self {
        let mut callees = self.callees();
        for callee in &mut callees {
            *callee = replace(*callee);
        }
        match self {
            Self::Either(..) => Self::Either(callees[0], callees[1], callees[2]),
            Self::Branch(..) => Self::Branch(callees.remove(0), callees),
            _ => self.clone(),
        }
    }
}

impl Variable {
    /// Whether it is a whole rule of the source.
    pub fn is_named(&self) -> bool {
        matches!(self.role, Role::Node | Role::Hidden)
    }

    /// The outcome of the variable, if its form has this `outcome`.
    pub fn caught(&self, outcome: Outcome) -> Outcome {
        if Some(outcome) == self.catches { FAILURE } else { outcome }
    }
}

impl Schema {
    /// A schema with two outcomes, and no variables yet.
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

    /// The outcome of a [`Form::Branch`] whose two calls have these. A `fail(rule)` passes through.
    pub fn combined(&self, first: Outcome, second: Outcome) -> Outcome {
        self.combine[first].get(second).copied().unwrap_or(second)
    }

    /// The alphabet and the endmarker.
    pub fn symbols(&self) -> SymbolSet {
        self.alphabet.all().union(&SymbolSet::one(MARKER))
    }

    /// The symbols on which `Form::Read(sets, otherwise)` has this `outcome`.
    pub fn read_with(&self, sets: &[Symbols], otherwise: Outcome, outcome: Outcome) -> SymbolSet {
        let mut found = if outcome == otherwise { self.symbols() } else { SymbolSet::default() };
        for symbols in sets {
            let change =
                if symbols.outcome == outcome { SymbolSet::union } else { SymbolSet::without };
            found = change(&found, &symbols.set);
        }
        found
    }

    pub fn call_graph(&self) -> Graph {
        self.variables.iter().map(|variable| variable.form.callees()).into_vec()
    }

    /// Drops the variables that neither a start nor one of those `also_kept` leads to. The others
    /// keep their order.
    pub fn compact(&mut self, also_kept: &[VariableId]) {
        let roots = [&self.starts, also_kept].concat();
        let numbers = graph::keep_reached(&self.call_graph(), &roots, &mut self.variables);
        for variable in &mut self.variables {
            variable.form = variable.form.map(|callee| numbers[callee]);
        }
        for start in &mut self.starts {
            *start = numbers[*start];
        }
    }
}
