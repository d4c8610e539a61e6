//! Gives an identity to everything that can be called: a rule with its arguments, or an argument.
//!
//! An argument is called like a rule and never copied, so a chain of templates that each use their
//! argument twice stays small.

use std::collections::{HashMap, HashSet};

use super::clause::Definition;
use crate::base::collections::IntoVec;
use crate::syntax::ast::{Argument, Expr, ExprKind};

/// The deepest that an argument may be built from other arguments. Endless expansion passes it.
const MAX_ARGUMENT_DEPTH: usize = 100;
pub const MAX_EXPANSIONS: usize = 10_000;

pub type CallableId = usize;

/// The values of the parameters in scope. `None` matches one unknown symbol, so that a template
/// that nothing calls is checked too.
pub type Scope<'s> = Vec<(&'s str, Option<CallableId>)>;

#[derive(Clone)]
pub struct Callable<'s> {
    /// The rule itself, or the one in whose text the argument stands.
    pub definition: Definition,
    pub argument: Option<&'s Expr>,
    pub scope: Scope<'s>,
    depth: usize,
}

pub enum Overflow {
    Endless,
    TooMany,
    /// This template has been reported already.
    Reported,
}

#[derive(Default)]
pub struct Callables<'s> {
    all: Vec<Callable<'s>>,
    rules: HashMap<(Definition, Scope<'s>), CallableId>,
    arguments: HashMap<(usize, &'s str, Scope<'s>), CallableId>,
    expansions: usize,
    overflowed: HashSet<Definition>,
}

impl<'s> Callables<'s> {
    pub fn get(&self, id: CallableId) -> &Callable<'s> {
        &self.all[id]
    }

    pub fn rule(
        &mut self,
        definition: Definition,
        scope: Scope<'s>,
    ) -> Result<CallableId, Overflow> {
        if let Some(&id) = self.rules.get(&(definition, scope.clone())) {
            return Ok(id);
        }
        let depth = self.depth(&scope);
        if !scope.is_empty() {
            if self.overflowed.contains(&definition) || self.expansions > MAX_EXPANSIONS {
                return Err(Overflow::Reported);
            }
            self.expansions += 1;
            if depth > MAX_ARGUMENT_DEPTH || self.expansions > MAX_EXPANSIONS {
                self.overflowed.insert(definition);
                return Err(if depth > MAX_ARGUMENT_DEPTH {
                    Overflow::Endless
                } else {
                    Overflow::TooMany
                });
            }
        }
        self.rules.insert((definition, scope.clone()), self.all.len());
        self.all.push(Callable { definition, argument: None, scope, depth });
        Ok(self.all.len() - 1)
    }

    /// `argument` stands in the text of `definition`. It depends only on the parameters that it
    /// mentions, which is what lets a recursive template come back to an earlier expansion.
    pub fn argument(
        &mut self,
        definition: Definition,
        argument: &'s Argument,
        scope: &Scope<'s>,
    ) -> CallableId {
        let scope: Scope<'s> =
            scope.iter().copied().filter(|&(name, _)| mentions(&argument.expr, name)).into_vec();
        let depth = self.depth(&scope) + 1;
        *self.arguments.entry((definition.block, &argument.text, scope.clone())).or_insert_with(
            || {
                self.all.push(Callable {
                    definition,
                    argument: Some(&argument.expr),
                    scope,
                    depth,
                });
                self.all.len() - 1
            },
        )
    }

    fn depth(&self, scope: &Scope<'s>) -> usize {
        scope.iter().filter_map(|&(_, value)| Some(self.all[value?].depth)).max().unwrap_or(0)
    }
}

fn mentions(expr: &Expr, parameter: &str) -> bool {
    match &expr.kind {
        ExprKind::Call { block: None, name, .. } | ExprKind::FailRule(name)
            if name.text == parameter =>
        {
            true
        }
        _ => expr.children().into_iter().any(|child| mentions(child, parameter)),
    }
}
