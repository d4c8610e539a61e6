//! From any schema to a gTS (Theorems 7.1, 7.6 and 7.10).
//!
//! For a variable A and an outcome i, the gTS has a variable that succeeds just where A has that
//! outcome, and reads what A does. It makes the calls that A makes, so it halts and loops where A
//! does. An eTS is the case where each `fail(rule)` is one more outcome.

use std::collections::{BTreeSet, HashMap};

use super::{FAILURE, Form, Outcome, Role, SUCCESS, Schema, Shorthand, TooLarge, VariableId};
use crate::base::collections::IntoVec;
use crate::base::graph::{self, Worklist};
use crate::base::symbols::SymbolSet;

pub type Outcomes = BTreeSet<Outcome>;

impl Schema {
    /// The same variables, with each `B C / D` as two branches (Theorem 7.1).
    pub fn with_branches(&self) -> Self {
        let mut out = Shorthand::new(self.clone());
        let is =
            |id: VariableId, outcome: Outcome| self.variables[id].form == Form::Outcome(outcome);
        for (id, variable) in self.variables.iter().enumerate() {
            let Form::Either(first, then, otherwise) = variable.form else { continue };
            out.rule = variable.rule;
            // Where the second call cannot fail, or nothing is tried then, one branch does.
            let is_sure = is(then, SUCCESS) || (then == id && is(otherwise, SUCCESS));
            out.schema.variables[id].form = if is_sure || is(otherwise, FAILURE) {
                Form::Branch(first, vec![then, otherwise])
            } else {
                let (fail, empty) = (out.outcome(FAILURE), out.outcome(SUCCESS));
                Form::Branch(out.branch(first, then, fail), vec![empty, otherwise])
            };
        }
        out.schema
    }

    /// The symbols on which a [`Form::Read`] has an outcome.
    pub fn read_with(
        &self,
        sets: &[super::Symbols],
        otherwise: Outcome,
        outcome: Outcome,
    ) -> SymbolSet {
        let base = if outcome == otherwise { self.symbols() } else { SymbolSet::default() };
        sets.iter().fold(base, |found, own| match own.outcome == outcome {
            true => found.union(&own.set),
            false => found.without(&own.set),
        })
    }

    /// For each variable of a schema [`Self::with_branches`], the outcomes that its form allows.
    pub fn possible(&self) -> Vec<Outcomes> {
        let calls = self.call_graph();
        let (callers, mut possible) = (graph::reversed(&calls), vec![Outcomes::new(); calls.len()]);
        let mut worklist = Worklist::new(calls.len(), graph::postorder(&calls, 0..calls.len()));
        while let Some(id) = worklist.pop() {
            let mut own = Outcomes::new();
            match &self.variables[id].form {
                Form::Outcome(outcome) => own.extend([outcome]),
                Form::Read(sets, otherwise) => own.extend(
                    (sets.iter().map(|set| set.outcome).chain([*otherwise]))
                        .filter(|&outcome| !self.read_with(sets, *otherwise, outcome).is_empty()),
                ),
                Form::Branch(first, arms) => {
                    for &first in &possible[*first] {
                        match arms.get(first) {
                            Some(&arm) => own.extend(
                                possible[arm].iter().map(|&second| self.combined(first, second)),
                            ),
                            None => own.extend([first]),
                        }
                    }
                }
                Form::Missing | Form::Either(..) => {}
            }
            let own: Outcomes = own.into_iter().map(|own| self.variables[id].caught(own)).collect();
            if own != possible[id] {
                possible[id] = own;
                worklist.extend(callers[id].iter().copied());
            }
        }
        possible
    }

    /// A gTS with the same language. Unless the schema `may_halt`, calls that cannot change an outcome
    /// are left out.
    pub fn split(&self, may_halt: bool) -> Result<Self, TooLarge> {
        let source = self.with_branches();
        let out = Shorthand::new(Self::new(self.alphabet, self.names.clone()));
        let (possible, known, pending) = (source.possible(), HashMap::new(), Vec::new());
        let mut splitter = Splitter { source: &source, possible, may_halt, out, known, pending };
        splitter.out.schema.starts =
            self.starts.iter().map(|&start| splitter.test(start, SUCCESS)).into_vec();
        while let Some((id, outcome, test)) = splitter.pending.pop() {
            splitter.define(id, outcome, test);
            splitter.out.check_size()?;
        }
        Ok(splitter.out.schema)
    }
}

struct Splitter<'s> {
    source: &'s Schema,
    possible: Vec<Outcomes>,
    may_halt: bool,
    out: Shorthand,
    known: HashMap<(VariableId, Outcome), VariableId>,
    pending: Vec<(VariableId, Outcome, VariableId)>,
}

impl Splitter<'_> {
    /// The variable that succeeds where `id` has this outcome.
    fn test(&mut self, id: VariableId, outcome: Outcome) -> VariableId {
        let variable = &self.source.variables[id];
        if let (Form::Outcome(own), false) = (&variable.form, variable.is_named()) {
            return self.out.outcome(if variable.caught(*own) == outcome {
                SUCCESS
            } else {
                FAILURE
            });
        }
        *self.known.entry((id, outcome)).or_insert_with(|| {
            let role =
                if outcome == SUCCESS && variable.is_named() { variable.role } else { Role::Part };
            let test = self.out.declare(role, variable.rule);
            self.pending.push((id, outcome, test));
            test
        })
    }

    fn define(&mut self, id: VariableId, outcome: Outcome, test: VariableId) {
        let (source, variable) = (self.source, &self.source.variables[id]);
        self.out.rule = variable.rule;
        let body = match &variable.form {
            Form::Missing | Form::Either(..) => return,
            &Form::Outcome(own) => {
                let own = if variable.caught(own) == outcome { SUCCESS } else { FAILURE };
                self.out.schema.variables[test].form = Form::Outcome(own);
                return;
            }
            Form::Read(sets, otherwise) => {
                self.out.read(&source.read_with(sets, *otherwise, outcome))
            }
            Form::Branch(first, arms) => self.branch(id, outcome, *first, arms),
        };
        let body = if source.is_success(outcome) { body } else { self.out.and(body) };
        self.out.define(test, body);
    }

    /// Tries each outcome of the `first` call in turn.
    fn branch(
        &mut self,
        id: VariableId,
        outcome: Outcome,
        first: VariableId,
        arms: &[VariableId],
    ) -> VariableId {
        let mut cases: Vec<(Outcome, VariableId)> = Vec::new();
        for case in self.possible[first].clone() {
            cases.push((case, self.arm(id, outcome, case, arms.get(case).copied())));
        }
        // A last case that reads nothing needs no test of its own.
        let last = cases.pop_if(|&mut (case, _)| !self.source.is_success(case));
        let fail = self.out.outcome(FAILURE);
        let last = last.map_or(fail, |(_, arm)| arm);
        if !self.may_halt && last == fail {
            cases.retain(|&(_, arm)| arm != fail);
        }
        if self.may_halt && cases.is_empty() {
            cases.push((SUCCESS, fail));
        }
        cases.into_iter().rfold(last, |otherwise, (case, arm)| {
            let test = self.test(first, case);
            self.out.branch(test, arm, otherwise)
        })
    }

    /// Succeeds where the call that follows the outcome `first` gives `id` this `outcome`.
    fn arm(
        &mut self,
        id: VariableId,
        outcome: Outcome,
        first: Outcome,
        arm: Option<VariableId>,
    ) -> VariableId {
        let (source, variable) = (self.source, &self.source.variables[id]);
        let Some(arm) = arm else {
            return self.out.outcome(if variable.caught(first) == outcome {
                SUCCESS
            } else {
                FAILURE
            });
        };
        let mut wanted = self.possible[arm].clone();
        wanted.retain(|&second| variable.caught(source.combined(first, second)) == outcome);
        if wanted.is_empty()
            && self.may_halt
            && !matches!(source.variables[arm].form, Form::Outcome(_))
        {
            let (call, fail) = (self.test(arm, SUCCESS), self.out.outcome(FAILURE));
            return self.out.branch(call, fail, fail);
        }
        let tests: Vec<VariableId> =
            wanted.into_iter().map(|second| self.test(arm, second)).into_vec();
        self.out.choice(&tests)
    }
}
