//! The operations by which the automaton builds values.
//!
//! The automaton does not recurse, so values cannot wait in local variables. Each type has a
//! *store* instead, which is a stack and a *register*. A clause pushes its value on the stack. A
//! rule leaves its value in the register, where it waits until the next move shows whose operand
//! it is. So `e -> i64 = a:e "+" b:t => { a + b }` becomes, with one store for `i64`:
//!
//! ```text
//! call e, Take, read "+", call t, Take, Action, Give
//! ```

use proc_macro2::Ident;

use crate::base::collections::{Map, Set};
use crate::base::diagnostic::Loc;
use crate::check::clause::{Clause, InstanceId};
use crate::check::{Checked, Gives};
use crate::syntax::ast::Rust;

/// An index into [`Operations::types`].
pub type StoreId = usize;

/// An operation pushes its result on the stack of `to`, or of the only store that it names.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operation {
    /// Pushes a *mark*: the position where a slice, a span or an action starts.
    Mark(MarkAt),
    /// Pops a mark, and gives the text from there to the cursor. With `is_empty` it gives the empty
    /// text at the mark, for a match of nothing that the cursor has already left behind.
    Slice { to: StoreId, is_empty: bool },
    /// The same as a range of positions.
    Span { to: StoreId, is_empty: bool },
    /// Gives the text of the token before the cursor.
    TokenSlice(StoreId),
    /// Builds the value of the token before the cursor. It indexes [`Operations::tokens`].
    Token(usize),
    /// Pops the variables of an action, and runs it. It indexes [`Operations::actions`].
    Action(usize),
    /// Takes the value of an operand out of its register.
    Take { register: StoreId, to: StoreId },
    /// Pops the value of a rule into the register of the same store.
    Give(StoreId),
    /// Pops a value, and gives `Some` of it.
    Present { from: StoreId, to: StoreId },
    /// Pops a value, and adds it to the `Vec` on top of `to`.
    Append { from: StoreId, to: StoreId },
    /// Gives `None`.
    Absent(StoreId),
    /// Gives an empty `Vec`.
    NoItems(StoreId),
    /// Gives `()`.
    Unit(StoreId),
}

impl Operation {
    /// Whether the operation must run before an operand that follows it is read, because it depends
    /// on the cursor or runs the user's code.
    pub fn is_urgent(self) -> bool {
        use Operation::*;
        matches!(self, Slice { .. } | Span { .. } | TokenSlice(_) | Token(_) | Action(_))
    }
}

/// The position that an [`Operation::Mark`] pushes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum MarkAt {
    /// The start of the operand before the next token.
    Operand,
    /// The start of the next token.
    NextToken,
    /// The same before the lexer has found that token, so the mark must skip the blanks itself.
    AfterBlanks,
}

/// The type of the values in a store.
pub enum StoreType {
    Of(Gives),
    /// What the `Option` or `Vec` of another store holds.
    ItemOf(StoreId),
    Position,
    Span,
    /// A type that only rustc can work out.
    Inferred,
}

/// An action of the user's, and where its values come from and go to.
pub struct ActionCall {
    pub code: Rust,
    /// The names that it can use, in the order that their values were pushed.
    pub variables: Vec<(Ident, StoreId)>,
    /// Whether its start has been marked. An action that may fail needs that for its error.
    pub is_marked: bool,
    /// Whether it belongs to a token, and so runs alike in every derivation.
    pub is_in_token: bool,
    /// With no store, its value is dropped.
    pub to: Option<StoreId>,
}

/// A `clause` that calls the token `callee`, in the instance `home`.
pub struct TokenCall {
    pub clause: Clause,
    pub home: InstanceId,
    pub callee: InstanceId,
    /// With no store, the token is built only for the effects of its actions.
    pub to: Option<StoreId>,
}

/// The stores, actions and token calls that the operations of a block refer to.
#[derive(Default)]
pub struct Operations {
    pub types: Vec<StoreType>,
    pub actions: Vec<ActionCall>,
    pub tokens: Vec<TokenCall>,
    /// The register of each rule that has one.
    pub registers: Map<InstanceId, StoreId>,
    /// Where each operation was first needed. In the order of this map, whatever builds a value
    /// comes before what uses it.
    pub origins: Map<Operation, Loc>,
    /// A key for each store after [`Self::SPANS`]. Values of one type share a store, so that
    /// alternatives that start alike have the same operations.
    store_keys: Set<String>,
    /// For each of `actions`, the address of its code in the grammar, and its store.
    action_keys: Set<(*const Rust, Option<StoreId>)>,
}

impl Operations {
    pub const MARKS: StoreId = 0;
    pub const SPANS: StoreId = 1;

    pub fn new() -> Self {
        Self { types: vec![StoreType::Position, StoreType::Span], ..Self::default() }
    }

    /// The store for what `clause` gives. If that goes into an `Option` or a `Vec`, then `outer` is
    /// the store of that.
    pub fn store(
        &mut self,
        checked: &Checked<'_>,
        clause: &Clause,
        gives: Gives,
        outer: Option<StoreId>,
    ) -> StoreId {
        let (key, store_type) = match outer {
            _ if gives.is_known() => (type_key(checked, &gives), StoreType::Of(gives)),
            Some(outer) if !self.is_inferred(outer) => {
                (format!("item of {outer}"), StoreType::ItemOf(outer))
            }
            _ => (format!("at {clause:p}"), StoreType::Inferred),
        };
        let store = Self::SPANS + 1 + self.store_keys.number(key);
        if store == self.types.len() {
            self.types.push(store_type);
        }
        store
    }

    /// The register of a rule, if its callers get more from it than its text.
    pub fn register(&mut self, checked: &Checked<'_>, rule: InstanceId) -> Option<StoreId> {
        let gives = checked.values.of_instance(rule);
        if gives.is_slice() || !(gives.is_known() || gives.is_inferred()) {
            return None;
        }
        let body = &checked.grammar.instances[rule].body;
        let register = self.store(checked, body, gives.clone(), None);
        self.registers.insert(rule, register);
        Some(register)
    }

    /// The operation that runs `action`. A count such as `{3}` makes several copies of a clause,
    /// and they share one action, which is known by the place where it is `written`.
    pub fn action(&mut self, written: &Rust, action: ActionCall) -> Operation {
        let index = self.action_keys.number((written, action.to));
        if index == self.actions.len() {
            self.actions.push(action);
        }
        Operation::Action(index)
    }

    /// The operation that builds the token of `call`.
    pub fn token(&mut self, call: TokenCall) -> Operation {
        let is_same = |known: &TokenCall| known.callee == call.callee && known.to == call.to;
        let index = self.tokens.iter().position(is_same).unwrap_or(self.tokens.len());
        if index == self.tokens.len() {
            self.tokens.push(call);
        }
        Operation::Token(index)
    }

    pub fn is_inferred(&self, store: StoreId) -> bool {
        matches!(self.types[store], StoreType::Inferred)
    }

    /// Whether `operation` uses a store whose type is left to rustc.
    pub fn uses_inferred(&self, operation: Operation) -> bool {
        use Operation::*;
        let is_inferred = |store: StoreId| self.is_inferred(store);
        match operation {
            Mark(_) | Span { .. } => false,
            Slice { to, .. } | TokenSlice(to) | Give(to) | Absent(to) | NoItems(to) | Unit(to) => {
                is_inferred(to)
            }
            Take { register: from, to } | Present { from, to } | Append { from, to } => {
                is_inferred(from) || is_inferred(to)
            }
            Token(index) => self.tokens[index].to.is_some_and(is_inferred),
            Action(index) => {
                let ActionCall { variables, to, .. } = &self.actions[index];
                to.is_some_and(is_inferred) || variables.iter().any(|(_, from)| is_inferred(*from))
            }
        }
    }
}

/// A text that is the same for known types that are written alike. That of a slice is empty.
fn type_key(checked: &Checked<'_>, gives: &Gives) -> String {
    match gives {
        Gives::Declared(rule) => {
            checked.rule(*rule).gives.as_ref().map_or(String::new(), Rust::text)
        }
        Gives::Option(inner) => format!("?{}", type_key(checked, inner)),
        Gives::Vec(inner) => format!("#{}", type_key(checked, inner)),
        _ => String::new(),
    }
}
