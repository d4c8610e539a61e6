//! What builds values. A clause pushes its value on a stack for its type, and a rule leaves its own
//! in a *register*, where it waits until the next move shows which rule it is an operand of.

use std::collections::HashMap;

use proc_macro2::Ident;

use crate::base::collections::IntoVec;
use crate::base::diagnostic::Loc;
use crate::check::clause::{Clause, InstanceId};
use crate::check::{Checked, Gives};
use crate::syntax::ast::Rust;

/// An index into [`Operations::types`]. Each has a stack and a register.
pub type StoreId = usize;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operation {
    /// Pushes where something starts.
    Mark(Place),
    /// From the latest mark to the cursor, or if it `is_empty` to the mark itself.
    Slice {
        to: StoreId,
        is_empty: bool,
    },
    Span {
        to: StoreId,
        is_empty: bool,
    },
    /// The text of the token before the cursor.
    TokenSlice(StoreId),
    /// Builds that token: an index into [`Operations::tokens`].
    Token(usize),
    /// An index into [`Operations::actions`].
    Action(usize),
    Take {
        register: StoreId,
        to: StoreId,
    },
    /// From a stack to its register.
    Give(StoreId),
    Present {
        from: StoreId,
        to: StoreId,
    },
    Append {
        from: StoreId,
        to: StoreId,
    },
    Absent(StoreId),
    NoItems(StoreId),
    Unit(StoreId),
}

impl Operation {
    /// Whether it must run before an operand that comes after it is read.
    pub fn is_timely(self) -> bool {
        matches!(
            self,
            Self::Slice { .. }
                | Self::Span { .. }
                | Self::TokenSlice(_)
                | Self::Token(_)
                | Self::Action(_)
        )
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Place {
    /// The start of the operand before the next token.
    Operand,
    NextToken,
    /// The same, before the lexer has found it.
    AfterBlanks,
}

pub enum Type {
    Of(Gives),
    /// What the `Option` or `Vec` of another store holds.
    ItemOf(StoreId),
    Position,
    Span,
    /// Only rustc knows.
    Inferred,
}

pub struct Action {
    pub code: Rust,
    /// In the order that they were pushed.
    pub variables: Vec<(Ident, StoreId)>,
    /// It may fail, so its start has been marked.
    pub is_marked: bool,
    /// It is a token's, and so runs the same in every derivation.
    pub is_in_token: bool,
    pub to: Option<StoreId>,
}

/// The `clause` that calls the token `callee`, in the instance `site`.
pub struct TokenCall {
    pub clause: Clause,
    pub site: InstanceId,
    pub callee: InstanceId,
    pub to: Option<StoreId>,
}

pub struct Operations {
    pub types: Vec<Type>,
    pub actions: Vec<Action>,
    pub tokens: Vec<TokenCall>,
    /// For each rule with a type, its register.
    pub registers: HashMap<InstanceId, StoreId>,
    /// Where each operation was first needed, and how many others were before it. What builds a
    /// value comes before what uses it.
    pub origins: HashMap<Operation, (usize, Loc)>,
    /// Equal keys share a store, so that alternatives that start alike build alike.
    stores: HashMap<String, StoreId>,
    action_ids: HashMap<(*const Rust, Option<StoreId>), usize>,
}

impl Operations {
    pub const MARKS: StoreId = 0;
    pub const SPANS: StoreId = 1;

    pub(super) fn new() -> Self {
        let (actions, tokens, registers, origins, stores, action_ids) = Default::default();
        Self {
            types: vec![Type::Position, Type::Span],
            actions,
            tokens,
            registers,
            origins,
            stores,
            action_ids,
        }
    }

    /// The store for what `clause` gives. That may be an item of what the store `outer` holds.
    pub(super) fn store(
        &mut self,
        checked: &Checked<'_>,
        clause: &Clause,
        gives: Gives,
        outer: Option<StoreId>,
    ) -> StoreId {
        let (key, own) = match outer.filter(|&outer| !self.is_inferred(outer)) {
            _ if gives.is_known() => (spelling(checked, &gives), Type::Of(gives)),
            Some(outer) => (format!("item of {outer}"), Type::ItemOf(outer)),
            None => (format!("at {clause:p}"), Type::Inferred),
        };
        *self.stores.entry(key).or_insert_with(|| {
            self.types.push(own);
            self.types.len() - 1
        })
    }

    /// The register of a rule, if its callers get more from it than its text.
    pub(super) fn register(&mut self, checked: &Checked<'_>, rule: InstanceId) -> Option<StoreId> {
        let gives = checked.values.of_instance(rule);
        if gives.is_slice() || !(gives.is_known() || gives.is_inferred()) {
            return None;
        }
        let register =
            self.store(checked, &checked.grammar.instances[rule].body, gives.clone(), None);
        self.registers.insert(rule, register);
        Some(register)
    }

    /// The copies that a count makes share their actions, which `written`, their one source, identifies.
    pub(super) fn action(&mut self, written: &Rust, action: Action) -> Operation {
        Operation::Action(*self.action_ids.entry((written, action.to)).or_insert_with(|| {
            self.actions.push(action);
            self.actions.len() - 1
        }))
    }

    pub(super) fn token(&mut self, call: TokenCall) -> Operation {
        let known =
            self.tokens.iter().position(|known| (known.callee, known.to) == (call.callee, call.to));
        Operation::Token(known.unwrap_or_else(|| {
            self.tokens.push(call);
            self.tokens.len() - 1
        }))
    }

    pub fn is_inferred(&self, store: StoreId) -> bool {
        matches!(self.types[store], Type::Inferred)
    }

    /// The stores of the user's values that an operation uses.
    pub fn stores_of(&self, operation: Operation) -> Vec<StoreId> {
        use Operation::*;
        match operation {
            Mark(_) | Span { .. } => Vec::new(),
            Slice { to, .. } | TokenSlice(to) | Give(to) | Absent(to) | NoItems(to) | Unit(to) => {
                vec![to]
            }
            Take { register: from, to } | Present { from, to } | Append { from, to } => {
                vec![from, to]
            }
            Token(call) => self.tokens[call].to.into_iter().into_vec(),
            Action(action) => {
                let action = &self.actions[action];
                action.variables.iter().map(|&(_, store)| store).chain(action.to).into_vec()
            }
        }
    }
}

fn spelling(checked: &Checked<'_>, gives: &Gives) -> String {
    match gives {
        Gives::Declared(rule) => checked.rule(*rule).gives.iter().map(Rust::text).collect(),
        Gives::Option(inner) => format!("?{}", spelling(checked, inner)),
        Gives::Vec(inner) => format!("#{}", spelling(checked, inner)),
        _ => String::new(),
    }
}
