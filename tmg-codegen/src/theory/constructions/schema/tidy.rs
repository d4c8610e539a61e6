//! Takes out the parts of a binary schema that add nothing. Every variable keeps its outcomes and
//! its failures.

use std::collections::HashMap;

use crate::base::graph;
use crate::kinds::schema::{FAILURE, Form, Role, SUCCESS, Schema, VariableId};

impl Schema {
    pub(super) fn tidied(mut self) -> Self {
        self.compact(|_| false);
        let start = self.start();
        if !self.variables[start].is_named() {
            self.variables[start].role = Role::Node;
        }
        while self.is_binary() && self.merge_parts() {
            self.compact(|_| false);
        }
        self
    }

    /// Lets calls go past the parts that only repeat another variable. Tells whether there were any.
    fn merge_parts(&mut self) -> bool {
        let mut targets: Vec<VariableId> = (0..self.variables.len()).collect();
        let (mut known, mut has_changed) = (HashMap::new(), false);
        let resolve = |targets: &[VariableId], mut id: VariableId| {
            while targets[id] != id {
                id = targets[id];
            }
            id
        };
        for id in graph::postorder(&self.call_graph(), [self.start()]) {
            let form = self.variables[id].form.map(|callee| resolve(&targets, callee));
            if self.variables[id].catches.is_some() || form == Form::Missing {
                continue;
            }
            let same = self.alias(&form).unwrap_or_else(|| *known.entry(form).or_insert(id));
            let is_plain =
                !self.variables[same].is_named() && self.variables[same].catches.is_none();
            if same != id && !self.variables[id].is_named() {
                (targets[id], has_changed) = (same, true);
            } else if id == self.start() && is_plain && self.variables[same].form != Form::Missing {
                self.variables[id].form = self.variables[same].form.clone();
            }
        }
        for variable in &mut self.variables {
            variable.form = variable.form.map(|callee| resolve(&targets, callee));
        }
        has_changed
    }

    /// The callee that a form does no more than.
    fn alias(&self, form: &Form) -> Option<VariableId> {
        let [first, then, otherwise] = form.callees()[..] else { return None };
        let is = |id: VariableId, outcome: usize| self.variables[id].form == Form::Outcome(outcome);
        let is_last = matches!(form, Form::Branch(..)) || is(otherwise, FAILURE);
        if is(first, FAILURE) {
            Some(otherwise)
        } else if is(first, SUCCESS) && (is_last || is(then, SUCCESS)) {
            Some(then)
        } else {
            (is(then, SUCCESS) && is(otherwise, FAILURE)).then_some(first)
        }
    }
}
