//! Finds which failures, other than those of recognition, a schema may have.
//!
//! The exact answer is undecidable (Theorem 4.8), so the schema is run on an abstract input. A
//! *call* here is a variable together with what is known of the next symbol. Its results are the
//! outcomes that it may have, each with how far it has read. Once a symbol is read, the next may be
//! any. The results of all calls start empty and grow to a fixpoint.
//!
//! Every real run is among the abstract ones. So a failure that is not found cannot happen, while
//! one that is found may still be impossible.

use std::collections::BTreeSet;

use super::matrix::outcome_on;
use crate::base::collections::Set;
use crate::base::graph::{self, Graph};
use crate::base::symbols::{Partition, SymbolSet};
use crate::kinds::schema::{FAILURE, Form, MARKER, Outcome, SUCCESS, Schema, VariableId};

/// The search gives up after this many steps. Looking up a call is one, and so is each result that
/// it returns.
const MAX_WORK: usize = 2_000_000;

/// A failure that ends a whole run (Definition 4.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Hazard {
    /// A call of a variable that has no rule.
    Subroutine,
    /// An attempt to read past the endmarker.
    PastEnd,
    /// A variable that calls itself with nothing read.
    Loop,
}

pub struct Hazards {
    /// The hazards that cannot be ruled out, each with the rule of the source where it would occur.
    pub found: BTreeSet<(Hazard, usize)>,
    /// Whether a start may succeed before the endmarker, which is a partial acceptance.
    pub may_be_partial: bool,
}

/// What is known of the next symbol.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Ahead {
    /// No rule tells it apart from this symbol.
    Like(u32),
    /// It may be any symbol, or the endmarker.
    Any,
    /// There is none, since the endmarker has been read.
    Nothing,
}

/// How far a call has read. Two calls in a row have the greater of their extents.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Extent {
    Nothing,
    Symbols,
    Marker,
}

type Results = BTreeSet<(Outcome, Extent)>;

/// The abstract calls so far. Each goes by its place in `calls`, which indexes the vectors too.
#[derive(Default)]
struct AbstractRun {
    /// One symbol from each class of those that no rule tells apart.
    representatives: Vec<u32>,
    calls: Set<(VariableId, Ahead)>,
    results: Vec<Results>,
    /// For each call, those that have used its results.
    callers: Vec<BTreeSet<usize>>,
    /// For each call, those that it makes with nothing read. A cycle of these is a loop.
    left_calls: Graph,
    /// The calls whose results must be worked out again.
    stale: BTreeSet<usize>,
    work: usize,
}

impl Schema {
    /// Gives `None` if the search takes too long.
    pub fn hazards(&self) -> Option<Hazards> {
        let mut run = AbstractRun { representatives: self.representatives(), ..Default::default() };
        let starts = Vec::from_iter(self.starts.iter().map(|&start| run.call(start, Ahead::Any)));
        // The newest call goes first, so callees mostly settle before their callers.
        while let Some(call) = run.stale.pop_last() {
            if run.work > MAX_WORK {
                return None;
            }
            run.left_calls[call].clear();
            let results = run.evaluate(self, call);
            if results != run.results[call] {
                run.results[call] = results;
                run.stale.extend(&run.callers[call]);
            }
        }

        let calls = run.calls.items();
        let mut found = BTreeSet::new();
        for &(id, ahead) in calls {
            let hazard = match (&self.variables[id].form, ahead) {
                (Form::Missing, _) => Hazard::Subroutine,
                (Form::Read(..), Ahead::Nothing) => Hazard::PastEnd,
                _ => continue,
            };
            found.insert((hazard, self.variables[id].rule));
        }
        for cycle in graph::cycles(&run.left_calls) {
            // A loop is reported once, at the first of its rules.
            let rules = cycle.into_iter().map(|call| self.variables[calls[call].0].rule);
            found.extend(rules.min().map(|rule| (Hazard::Loop, rule)));
        }
        let mut start_results = starts.iter().flat_map(|&start| &run.results[start]);
        let may_be_partial =
            start_results.any(|&(outcome, extent)| outcome == SUCCESS && extent != Extent::Marker);
        Some(Hazards { found, may_be_partial })
    }

    /// One symbol from each class of those that no rule tells apart. The endmarker is a class
    /// alone.
    fn representatives(&self) -> Vec<u32> {
        let cases = self.variables.iter().flat_map(|variable| match &variable.form {
            Form::Read(cases, _) => &cases[..],
            _ => &[],
        });
        let marker = SymbolSet::one(MARKER);
        let classes = Partition::new(&self.symbols(), cases.map(|case| &case.set).chain([&marker]));
        classes.members.iter().filter_map(SymbolSet::first).collect()
    }
}

impl AbstractRun {
    /// The number of a call. A new one has no results yet, and is stale.
    fn call(&mut self, id: VariableId, ahead: Ahead) -> usize {
        let call = self.calls.number((id, ahead));
        if call == self.results.len() {
            self.results.push(Results::new());
            self.callers.push(BTreeSet::new());
            self.left_calls.push(Vec::new());
            self.stale.insert(call);
        }
        call
    }

    /// The results of `callee` so far. Should they grow, `caller` is evaluated again.
    fn results_for(&mut self, caller: usize, callee: usize) -> Results {
        self.callers[callee].insert(caller);
        self.work += 1 + self.results[callee].len();
        self.results[callee].clone()
    }

    /// The results of calling `id` once `caller` has read as far as `so_far`. Their extents count
    /// from where `caller` began.
    fn go_on(&mut self, caller: usize, so_far: Extent, id: VariableId) -> Results {
        let ahead = match so_far {
            Extent::Nothing => self.calls.items()[caller].1,
            Extent::Symbols => Ahead::Any,
            Extent::Marker => Ahead::Nothing,
        };
        let callee = self.call(id, ahead);
        if so_far == Extent::Nothing {
            self.left_calls[caller].push(callee);
        }
        let results = self.results_for(caller, callee);
        results.into_iter().map(|(outcome, extent)| (outcome, extent.max(so_far))).collect()
    }

    /// Works out the results of `call` from those that its callees have so far.
    fn evaluate(&mut self, schema: &Schema, call: usize) -> Results {
        let (id, ahead) = self.calls.items()[call];
        let mut results = Results::new();
        match (&schema.variables[id].form, ahead) {
            (_, Ahead::Any) => {
                for symbol in self.representatives.clone() {
                    let case = self.call(id, Ahead::Like(symbol));
                    results.extend(self.results_for(call, case));
                }
                return results;
            }
            // These end the run, and so never return.
            (Form::Missing, _) | (Form::Read(..), Ahead::Nothing) => {}
            (&Form::Outcome(outcome), _) => _ = results.insert((outcome, Extent::Nothing)),
            (Form::Read(cases, otherwise), Ahead::Like(symbol)) => {
                let extent = if symbol == MARKER { Extent::Marker } else { Extent::Symbols };
                results.insert((outcome_on(cases, *otherwise, symbol), extent));
            }
            (&Form::Either(first, then, otherwise), _) => {
                for (outcome, extent) in self.go_on(call, Extent::Nothing, first) {
                    if outcome == SUCCESS {
                        results.extend(self.go_on(call, extent, then));
                    } else {
                        results.insert((outcome, extent));
                    }
                }
                if results.iter().any(|&(outcome, _)| outcome == FAILURE) {
                    results.retain(|&(outcome, _)| outcome != FAILURE);
                    results.extend(self.go_on(call, Extent::Nothing, otherwise));
                }
            }
            (Form::Branch(first, arms), _) => {
                for (first, extent) in self.go_on(call, Extent::Nothing, *first) {
                    // A `fail(rule)` has no arm, and passes through.
                    let Some(&arm) = arms.get(first) else {
                        results.insert((first, extent));
                        continue;
                    };
                    for (second, extent) in self.go_on(call, extent, arm) {
                        results.insert((schema.combined(first, second), extent));
                    }
                }
            }
        }
        // A call that fails gives back what it has read.
        let on_return = |(outcome, extent): (Outcome, Extent)| {
            let outcome = schema.variables[id].caught(outcome);
            (outcome, if schema.is_success(outcome) { extent } else { Extent::Nothing })
        };
        results.into_iter().map(on_return).collect()
    }
}
