//! Birman's constructions on recognition schemata. Each builds only what its start leads to.

mod closure;
mod grammar;
mod gsm;
mod hazards;
mod matrix;
mod predicates;
mod print;
mod pushdown;
mod reduce;
mod tidy;

use std::collections::HashMap;
use std::hash::Hash;

pub use grammar::{STOP, of_program};
pub use gsm::Gsm;
pub use hazards::{Hazard, Hazards};
pub use matrix::Cell;

use crate::kinds::schema::{Form, Role, Schema, Shorthand, TooLarge, VariableId};

/// Makes a variable for each key that is asked for.
struct Unfolding<K> {
    out: Shorthand,
    known: HashMap<K, VariableId>,
    pending: Vec<(K, VariableId)>,
}

impl<K: Clone + Eq + Hash> Unfolding<K> {
    fn new(schema: Schema) -> Self {
        Self { out: Shorthand::new(schema), known: HashMap::new(), pending: Vec::new() }
    }

    /// It is a part of `rule`.
    fn variable(&mut self, key: K, rule: usize) -> VariableId {
        *self.known.entry(key).or_insert_with_key(|key| {
            let id = self.out.declare(Role::Part, rule);
            self.pending.push((key.clone(), id));
            id
        })
    }

    /// Gives each variable its form, which may ask for more.
    fn finish(mut self, mut form: impl FnMut(&mut Self, K) -> Form) -> Result<Schema, TooLarge> {
        while let Some((key, id)) = self.pending.pop() {
            self.out.rule = self.out.schema.variables[id].rule;
            self.out.schema.variables[id].form = form(&mut self, key);
            self.out.check_size()?;
        }
        Ok(self.out.schema)
    }
}

impl Schema {
    /// A construction takes and gives schemata with one start.
    fn start(&self) -> VariableId {
        self.starts[0]
    }

    /// The same language, with only rules `A = if B then C else D` and terminal rules.
    pub fn to_gts(&self) -> Result<Self, TooLarge> {
        let split =
            if self.is_binary() && !self.raises() { self.clone() } else { self.split(true)? };
        Ok(split.with_branches().tidied())
    }

    /// The same language, with only rules `A = B C / D` and terminal rules.
    pub fn to_ts(&self) -> Result<Self, TooLarge> {
        let tidied = self.clone().tidied();
        let has_branch = tidied.variables.iter().any(|own| matches!(own.form, Form::Branch(..)));
        if tidied.is_binary() && !tidied.raises() && !has_branch {
            return Ok(tidied);
        }
        Ok(self.reduced()?.without_predicates()?.tidied())
    }

    /// The same language, with only the rules of a TS and a gTS.
    pub fn to_binary(&self) -> Result<Self, TooLarge> {
        if self.is_binary() && !self.raises() { Ok(self.clone().tidied()) } else { self.to_gts() }
    }

    /// Whether it has a `fail(rule)`.
    fn raises(&self) -> bool {
        let is_raised =
            |form: &Form| matches!(*form, Form::Outcome(own) if own >= self.combine.len());
        self.variables.iter().any(|variable| is_raised(&variable.form))
    }
}
