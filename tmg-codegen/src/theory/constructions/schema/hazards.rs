//! Which failures, other than those of recognition, a schema may have.
//!
//! That is undecidable (Theorem 4.8). So each call is followed knowing only the next symbol, and once
//! something is read, that may be any. Every real run is among those that are followed: a failure
//! that is not found cannot happen, and one that is found may not.

use std::collections::{BTreeSet, HashMap};

use crate::base::graph::{self, Graph};
use crate::base::symbols::{Partition, SymbolSet};
use crate::kinds::schema::{FAILURE, Form, MARKER, Outcome, SUCCESS, Schema, VariableId};

/// In questions, and in the results that answer them.
const MAX_WORK: usize = 2_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Hazard {
    Subroutine,
    PastEnd,
    Loop,
}

pub struct Hazards {
    /// Each with the rule of the source where it would happen.
    pub found: BTreeSet<(Hazard, usize)>,
    /// A start may succeed before the endmarker.
    pub may_be_partial: bool,
}

/// What is known of the next symbol.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Ahead {
    /// It acts like this one.
    Like(u32),
    /// There is one, if only the endmarker.
    Any,
    Nothing,
}

/// How far a call has read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Nothing,
    Symbols,
    Marker,
}

type Results = BTreeSet<(Outcome, Reach)>;

struct Search<'s> {
    schema: &'s Schema,
    /// One symbol of each class.
    examples: Vec<u32>,
    calls: Vec<(VariableId, Ahead)>,
    indices: HashMap<(VariableId, Ahead), usize>,
    results: Vec<Results>,
    callers: Vec<BTreeSet<usize>>,
    /// The calls that each makes where it starts.
    left_calls: Graph,
    stale: BTreeSet<usize>,
    work: usize,
}

impl Schema {
    /// Gives `None` if the search is too long.
    pub fn hazards(&self) -> Option<Hazards> {
        let marker = SymbolSet::one(MARKER);
        let sets = self.variables.iter().flat_map(|variable| match &variable.form {
            Form::Read(sets, _) => &sets[..],
            _ => &[],
        });
        let classes = Partition::new(&self.symbols(), sets.map(|own| &own.set).chain([&marker]));
        let examples = classes.members.iter().filter_map(SymbolSet::first).collect();
        let (calls, indices, results, callers, left_calls, stale) = Default::default();
        let mut search = Search {
            schema: self,
            examples,
            calls,
            indices,
            results,
            callers,
            left_calls,
            stale,
            work: 0,
        };
        let starts: Vec<usize> =
            self.starts.iter().map(|&start| search.index(start, Ahead::Any)).collect();
        while let Some(call) = search.stale.pop_last() {
            if search.work > MAX_WORK {
                return None;
            }
            search.left_calls[call].clear();
            let results = search.follow(call);
            if results != search.results[call] {
                search.results[call] = results;
                search.stale.extend(&search.callers[call]);
            }
        }
        let rule = |call: usize| self.variables[search.calls[call].0].rule;
        let mut found = BTreeSet::new();
        for (call, &(id, ahead)) in search.calls.iter().enumerate() {
            match (&self.variables[id].form, ahead) {
                (Form::Missing, _) => found.extend([(Hazard::Subroutine, rule(call))]),
                (Form::Read(..), Ahead::Nothing) => found.extend([(Hazard::PastEnd, rule(call))]),
                _ => {}
            }
        }
        for cycle in graph::cycles(&search.left_calls) {
            found.extend(cycle.into_iter().map(|call| (Hazard::Loop, rule(call))).min());
        }
        let is_partial =
            |&(outcome, reach): &(Outcome, Reach)| outcome == SUCCESS && reach != Reach::Marker;
        let may_be_partial =
            starts.iter().any(|&start| search.results[start].iter().any(is_partial));
        Some(Hazards { found, may_be_partial })
    }
}

impl Search<'_> {
    fn index(&mut self, id: VariableId, ahead: Ahead) -> usize {
        *self.indices.entry((id, ahead)).or_insert_with(|| {
            self.stale.insert(self.calls.len());
            self.calls.push((id, ahead));
            self.results.push(Results::new());
            self.callers.push(BTreeSet::new());
            self.left_calls.push(Vec::new());
            self.calls.len() - 1
        })
    }

    fn ask(&mut self, caller: usize, id: VariableId, ahead: Ahead) -> Results {
        let call = self.index(id, ahead);
        self.callers[call].insert(caller);
        self.work += 1 + self.results[call].len();
        self.results[call].clone()
    }

    /// The results of a call of `id`, once its `caller` has read so far.
    fn after(&mut self, caller: usize, reach: Reach, id: VariableId) -> Results {
        let ahead = match reach {
            Reach::Nothing => self.calls[caller].1,
            Reach::Symbols => Ahead::Any,
            Reach::Marker => Ahead::Nothing,
        };
        if reach == Reach::Nothing {
            let call = self.index(id, ahead);
            self.left_calls[caller].push(call);
        }
        self.ask(caller, id, ahead)
            .into_iter()
            .map(|(outcome, own)| (outcome, own.max(reach)))
            .collect()
    }

    fn follow(&mut self, call: usize) -> Results {
        let (schema, (id, ahead), mut results) = (self.schema, self.calls[call], Results::new());
        match (&schema.variables[id].form, ahead) {
            (_, Ahead::Any) => {
                let examples = self.examples.clone().into_iter();
                return examples
                    .flat_map(|symbol| self.ask(call, id, Ahead::Like(symbol)))
                    .collect();
            }
            (Form::Missing, _) | (Form::Read(..), Ahead::Nothing) => {}
            (&Form::Outcome(outcome), _) => results.extend([(outcome, Reach::Nothing)]),
            (Form::Read(sets, otherwise), Ahead::Like(symbol)) => {
                let own = sets.iter().find(|own| own.set.contains(symbol));
                let reach = if symbol == MARKER { Reach::Marker } else { Reach::Symbols };
                results.insert((own.map_or(*otherwise, |own| own.outcome), reach));
            }
            (&Form::Either(first, then, otherwise), _) => {
                for (outcome, reach) in self.after(call, Reach::Nothing, first) {
                    match outcome {
                        SUCCESS => results.extend(self.after(call, reach, then)),
                        _ => results.extend([(outcome, reach)]),
                    }
                }
                let before = results.len();
                results.retain(|&(outcome, _)| outcome != FAILURE);
                if results.len() < before {
                    results.extend(self.after(call, Reach::Nothing, otherwise));
                }
            }
            (Form::Branch(first, arms), _) => {
                for (first, reach) in self.after(call, Reach::Nothing, *first) {
                    let Some(&arm) = arms.get(first) else {
                        results.insert((first, reach));
                        continue;
                    };
                    let seconds = self.after(call, reach, arm).into_iter();
                    results.extend(
                        seconds.map(|(second, reach)| (schema.combined(first, second), reach)),
                    );
                }
            }
        }
        let leave = |(outcome, reach): (Outcome, Reach)| {
            let outcome = schema.variables[id].caught(outcome);
            (outcome, if schema.is_success(outcome) { reach } else { Reach::Nothing })
        };
        results.into_iter().map(leave).collect()
    }
}
