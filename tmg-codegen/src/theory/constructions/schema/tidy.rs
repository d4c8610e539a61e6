//! Removes the variables that add nothing to a schema, so that a construction's result can be read.
//!
//! A *part* is a variable that is no whole rule of the source. A part goes if it has the same rule
//! as another variable, or only passes on the result of a callee, as `A = B () / fail` does. Its
//! callers then call that other variable, which does the same at every position. So every variable
//! that stays keeps its outcomes and its failures.

use std::collections::HashMap;

use crate::base::graph;
use crate::kinds::schema::{FAILURE, Form, Outcome, Role, SUCCESS, Schema, VariableId};

impl Schema {
    /// Drops what the start does not lead to and, in a binary schema, the needless parts. The start
    /// becomes a named rule, if it was a part.
    pub(super) fn tidied(mut self) -> Self {
        self.compact(&[]);
        let start = self.start();
        if !self.variables[start].is_named() {
            self.variables[start].role = Role::Node;
        }
        while self.is_binary() && self.bypass_parts() {
            self.compact(&[]);
        }
        self
    }

    /// Points each call of a needless part at the variable that does the same. Returns whether
    /// there was such a part.
    fn bypass_parts(&mut self) -> bool {
        // For each variable, one that does the same. A variable that stays points at itself.
        let mut replacements: Vec<VariableId> = (0..self.variables.len()).collect();
        let resolve = |replacements: &[VariableId], mut id: VariableId| {
            while replacements[id] != id {
                id = replacements[id];
            }
            id
        };
        let mut first_with_form = HashMap::new();
        let mut has_changed = false;
        for id in graph::postorder(&self.call_graph(), [self.start()]) {
            let variable = &self.variables[id];
            let form = variable.form.map(|callee| resolve(&replacements, callee));
            if variable.catches.is_some() || form == Form::Missing {
                continue;
            }
            let same =
                self.alias(&form).unwrap_or_else(|| *first_with_form.entry(form).or_insert(id));
            let twin = &self.variables[same];
            let is_plain_part = !twin.is_named() && twin.catches.is_none();
            if same != id && !variable.is_named() {
                replacements[id] = same;
                has_changed = true;
            } else if id == self.start() && is_plain_part && twin.form != Form::Missing {
                // The start must stay, so it takes over the rule of the part.
                self.variables[id].form = twin.form.clone();
            }
        }
        for variable in &mut self.variables {
            variable.form = variable.form.map(|callee| resolve(&replacements, callee));
        }
        has_changed
    }

    /// The callee whose result a rule always passes on, if its other two callees are constants that
    /// make it so, or are never reached.
    fn alias(&self, form: &Form) -> Option<VariableId> {
        let [first, then, otherwise] = form.callees()[..] else { return None };
        let is =
            |id: VariableId, outcome: Outcome| self.variables[id].form == Form::Outcome(outcome);
        // `B C / D` tries D when C fails, and `if B then C else D` does not.
        let fails_with_then = matches!(form, Form::Branch(..)) || is(otherwise, FAILURE);
        if is(first, FAILURE) {
            Some(otherwise)
        } else if is(first, SUCCESS) && (fails_with_then || is(then, SUCCESS)) {
            Some(then)
        } else {
            (is(then, SUCCESS) && is(otherwise, FAILURE)).then_some(first)
        }
    }
}
