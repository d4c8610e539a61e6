//! The scaffolding that the constructions share.
//!
//! The thesis defines a new schema with a variable for every tuple of some product, such as every
//! pair of a variable and a set of variables. Most of those are never called. So a construction
//! here calls such a tuple a *key*, and says what rule a given key has. [`Unfolding`] builds just
//! the variables that the start leads to.

use std::collections::HashMap;
use std::hash::Hash;

use crate::base::symbols::{Alphabet, SymbolSet};
use crate::kinds::schema::{Form, Outcome, Role, Schema, Shorthand, Symbols, TooLarge, VariableId};

/// A schema in the making, with a variable for each key that has been asked for.
pub struct Unfolding<K> {
    pub out: Shorthand,
    variables: HashMap<K, VariableId>,
    /// The variables that have no rule yet.
    pending: Vec<(K, VariableId)>,
}

impl<K: Clone + Eq + Hash> Unfolding<K> {
    /// Starts from a schema that has its outcomes and its names, and no variables.
    pub fn new(empty: Schema) -> Self {
        Self { out: Shorthand::new(empty), variables: HashMap::new(), pending: Vec::new() }
    }

    /// The variable of `key`. If it is new, it is named after the source's rule `rule`.
    pub fn variable(&mut self, key: K, rule: usize) -> VariableId {
        *self.variables.entry(key).or_insert_with_key(|key| {
            let id = self.out.declare(Role::Part, rule);
            self.pending.push((key.clone(), id));
            id
        })
    }

    /// Gives each variable the rule that `form_of` makes for its key. That may ask for new keys.
    pub fn finish(
        mut self,
        start: VariableId,
        mut form_of: impl FnMut(&mut Self, K) -> Form,
    ) -> Result<Schema, TooLarge> {
        self.out.schema.starts.push(start);
        while let Some((key, id)) = self.pending.pop() {
            self.out.rule = self.out.schema.variables[id].rule;
            self.out.schema.variables[id].form = form_of(&mut self, key);
            self.out.check_size()?;
        }
        Ok(self.out.schema)
    }
}

/// An (ℓ,ℓ+1)-TS with no variables, for ℓ = `successes`. Its last outcome is its only failure, and
/// a branch has the outcome of its second call.
pub fn with_successes(alphabet: Alphabet, names: Vec<String>, successes: usize) -> Schema {
    let combine = vec![(0..=successes).collect(); successes + 1];
    Schema { successes, combine, ..Schema::new(alphabet, names) }
}

/// One case of a [`Form::Read`]. It needs no name, since no error will mention it.
pub fn read_case(set: SymbolSet, outcome: Outcome) -> Symbols {
    Symbols { name: String::new(), set, outcome }
}
