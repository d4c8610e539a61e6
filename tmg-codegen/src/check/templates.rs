//! Numbers the *callables*: each rule with each list of template arguments, and each argument.
//!
//! An argument is called like a rule and never copied into the template. So with `twice<e> = e e`,
//! the call `twice<twice<twice<"a">>>` grows by a constant for each level, and does not double.
//!
//! Equal calls get the same number. That is what ends the expansion of a recursive template such as
//! `list<e> = e list<e>?`. One whose arguments keep growing, such as `f<e> = f<(e e)>`, runs into a
//! limit.

use super::clause::Definition;
use crate::base::collections::Set;
use crate::syntax::ast::{Argument, Expr, ExprKind};

/// The deepest that an argument may be built from other arguments. Every endless expansion exceeds
/// this limit.
const MAX_ARGUMENT_DEPTH: usize = 100;
/// The most calls of templates with different arguments, in all blocks together.
pub const MAX_EXPANSIONS: usize = 10_000;

pub type CallableId = usize;

/// The parameters of a template, each with its argument. A template that nothing calls is still
/// checked, with `None` for each argument, which stands for one unknown symbol.
pub type Scope<'s> = Vec<(&'s str, Option<CallableId>)>;

/// A rule with its arguments, or an argument of a template.
#[derive(Clone)]
pub struct Callable<'s> {
    /// The rule itself, or the one in whose text the argument stands.
    pub definition: Definition,
    /// The expression, if this is an argument.
    pub argument: Option<&'s Expr>,
    /// The parameters that its text can use.
    pub scope: Scope<'s>,
    /// The length of the longest chain of arguments that it is built from.
    depth: usize,
}

/// Why a template is not expanded.
pub enum Overflow {
    Endless,
    TooMany,
    /// A limit has been exceeded before, and that has been reported.
    Reported,
}

/// What makes two callables the same.
#[derive(PartialEq, Eq, Hash)]
enum Identity<'s> {
    Rule(Definition, Scope<'s>),
    Argument { block: usize, text: &'s str, scope: Scope<'s> },
}

#[derive(Default)]
pub struct Callables<'s> {
    all: Vec<Callable<'s>>,
    /// The identity of each of `all`, in the same order.
    identities: Set<Identity<'s>>,
    expansions: usize,
    /// The templates for which a limit has been reported.
    overflowed: Set<Definition>,
}

impl<'s> Callables<'s> {
    pub fn get(&self, id: CallableId) -> &Callable<'s> {
        &self.all[id]
    }

    /// The callable for a rule with the arguments in `scope`.
    pub fn rule(
        &mut self,
        definition: Definition,
        scope: Scope<'s>,
    ) -> Result<CallableId, Overflow> {
        let identity = Identity::Rule(definition, scope.clone());
        if let Some(id) = self.identities.place_of(&identity) {
            return Ok(id);
        }
        let depth = self.depth(&scope);
        if !scope.is_empty() {
            if self.overflowed.contains(&definition) || self.expansions > MAX_EXPANSIONS {
                return Err(Overflow::Reported);
            }
            self.expansions += 1;
            let is_endless = depth > MAX_ARGUMENT_DEPTH;
            if is_endless || self.expansions > MAX_EXPANSIONS {
                self.overflowed.insert(definition);
                return Err(if is_endless { Overflow::Endless } else { Overflow::TooMany });
            }
        }
        Ok(self.number(identity, Callable { definition, argument: None, scope, depth }))
    }

    /// The callable for an `argument` that stands in the text of `definition`, where `outer` is in
    /// scope. It keeps only the parameters that it mentions. So in `f<e> = e f<"a">?`, the argument
    /// `"a"` is the same whatever `e` is, and the expansion ends.
    pub fn argument(
        &mut self,
        definition: Definition,
        argument: &'s Argument,
        outer: &Scope<'s>,
    ) -> CallableId {
        let mut scope = outer.clone();
        scope.retain(|&(name, _)| mentions(&argument.expr, name));
        let depth = self.depth(&scope) + 1;
        let identity = Identity::Argument {
            block: definition.block,
            text: &argument.text,
            scope: scope.clone(),
        };
        self.number(identity, Callable { definition, argument: Some(&argument.expr), scope, depth })
    }

    /// Adds `callable` unless one with its identity is known, and gives the number of that
    /// identity.
    fn number(&mut self, identity: Identity<'s>, callable: Callable<'s>) -> CallableId {
        let id = self.identities.number(identity);
        if id == self.all.len() {
            self.all.push(callable);
        }
        id
    }

    /// The depth of the deepest argument in `scope`.
    fn depth(&self, scope: &Scope<'s>) -> usize {
        let mut depth = 0;
        for &(_, argument) in scope {
            if let Some(argument) = argument {
                depth = depth.max(self.all[argument].depth);
            }
        }
        depth
    }
}

fn mentions(expr: &Expr, parameter: &str) -> bool {
    let mut is_mentioned = false;
    expr.walk(&mut |expr| {
        if let ExprKind::Call { block: None, name, .. } | ExprKind::FailRule(name) = &expr.kind {
            is_mentioned |= name.text == parameter;
        }
    });
    is_mentioned
}
