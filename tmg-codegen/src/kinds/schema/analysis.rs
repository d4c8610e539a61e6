//! What the variables of a schema can do, judged by their forms alone.
//!
//! Each answer is a least fixpoint that takes any outcome of one call to go with any outcome of the
//! next. So it may allow what no input brings about, but it never rules out what some input does.

use super::{Form, Outcome, SUCCESS, Schema, VariableId};
use crate::base::collections::Bits;
use crate::base::graph;

impl Schema {
    /// For each variable, the outcomes that it may have. The schema has no [`Form::Either`]: see
    /// [`Self::with_branches`].
    pub fn possible_outcomes(&self) -> Vec<Bits> {
        let mut possible = vec![Bits::default(); self.variables.len()];
        graph::settle_callers(&self.call_graph(), &mut |id| {
            let mut has_grown = false;
            for outcome in self.outcomes_of(&self.variables[id].form, &possible) {
                has_grown |= possible[id].insert(self.variables[id].caught(outcome));
            }
            has_grown
        });
        possible
    }

    /// The outcomes of a `form`, given those that are `possible` for each variable. Some may
    /// repeat.
    fn outcomes_of(&self, form: &Form, possible: &[Bits]) -> Vec<Outcome> {
        let mut outcomes = Vec::new();
        match form {
            Form::Outcome(outcome) => outcomes.push(*outcome),
            Form::Read(sets, otherwise) => {
                outcomes.push(*otherwise);
                for symbols in sets {
                    outcomes.push(symbols.outcome);
                }
                outcomes.retain(|&outcome| !self.read_with(sets, *otherwise, outcome).is_empty());
            }
            Form::Branch(subject, arms) => {
                for first in possible[*subject].members() {
                    // The outcome of a `fail(rule)` has no arm, and passes through.
                    let Some(&arm) = arms.get(first) else {
                        outcomes.push(first);
                        continue;
                    };
                    for second in possible[arm].members() {
                        outcomes.push(self.combined(first, second));
                    }
                }
            }
            Form::Missing | Form::Either(..) => {}
        }
        outcomes
    }

    /// For each variable of a binary schema, whether it may succeed without reading.
    pub fn nullable(&self) -> Vec<bool> {
        let mut nullable = vec![false; self.variables.len()];
        graph::settle_callers(&self.call_graph(), &mut |id| {
            let form = &self.variables[id].form;
            let is_nullable = match form.callees()[..] {
                [first, then, otherwise] => {
                    (nullable[first] && nullable[then]) || nullable[otherwise]
                }
                _ => *form == Form::Outcome(SUCCESS),
            };
            is_nullable && !std::mem::replace(&mut nullable[id], true)
        });
        nullable
    }

    /// The sets of variables of a binary schema that may call one another with nothing read.
    pub fn left_cycles(&self) -> Vec<Vec<VariableId>> {
        let nullable = self.nullable();
        let mut left_calls = self.call_graph();
        for callees in &mut left_calls {
            // In `B C / D`, only `C` can start later, and it surely does unless `B` is nullable.
            if !callees.is_empty() && !nullable[callees[0]] {
                callees.remove(1);
            }
        }
        graph::cycles(&left_calls)
    }
}
