//! From any schema to a gTS or a TS with the same language.

use crate::kinds::schema::{Form, Schema, TooLarge, VariableId};

impl Schema {
    /// The start variable. The constructions take and give schemata that have only one.
    pub(super) fn start(&self) -> VariableId {
        self.starts[0]
    }

    /// The same language, with only rules `A = if B then C else D` and terminal rules (Theorems
    /// 7.1, 7.6 and 7.10).
    pub fn to_gts(&self) -> Result<Self, TooLarge> {
        let binary = if self.has_two_outcomes() { self.clone() } else { self.split(true)? };
        Ok(binary.with_branches().tidied())
    }

    /// The same language, with only rules `A = B C / D` and terminal rules.
    pub fn to_ts(&self) -> Result<Self, TooLarge> {
        let tidied = self.clone().tidied();
        let has_branch =
            tidied.variables.iter().any(|variable| matches!(variable.form, Form::Branch(..)));
        if tidied.has_two_outcomes() && !has_branch {
            return Ok(tidied);
        }
        Ok(self.reduced()?.without_predicates()?.tidied())
    }

    /// The same language, with rules of a TS and of a gTS in any mixture.
    pub fn to_binary(&self) -> Result<Self, TooLarge> {
        if self.has_two_outcomes() { Ok(self.clone().tidied()) } else { self.to_gts() }
    }

    /// Whether a call can only succeed or fail. In an eTS, each `fail(rule)` is one more outcome.
    fn has_two_outcomes(&self) -> bool {
        let is_extra = |form: &Form| matches!(*form, Form::Outcome(outcome) if outcome >= 2);
        self.is_binary() && !self.variables.iter().any(|variable| is_extra(&variable.form))
    }
}
