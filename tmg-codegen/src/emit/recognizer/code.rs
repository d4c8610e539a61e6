//! A Rust block under construction, which tracks the position, and what is known of the next byte.
//!
//! It knows which names get used and where control ends, so that its code draws no warning.

use std::cell::Cell;
use std::rc::Rc;

use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

use crate::base::symbols::Next;
use crate::emit::number;

/// A variable or a label. Writing it into code counts as a use.
#[derive(Clone)]
pub struct Name(Rc<Binding>);

#[derive(Default)]
struct Binding {
    tokens: TokenStream,
    is_used: Cell<bool>,
    is_assigned: Cell<bool>,
}

impl Name {
    fn new(tokens: TokenStream) -> Self {
        Self(Rc::new(Binding { tokens, ..Binding::default() }))
    }

    pub fn variable(name: &str) -> Self {
        Self::new(Ident::new(name, Span::call_site()).into_token_stream())
    }

    pub fn label(name: &str, number: usize) -> Self {
        let (tick, name) = (Punct::new('\'', Spacing::Joint), format_ident!("{name}{number}"));
        Self::new(quote!(#tick #name))
    }

    /// The variable for positions inside so many attempts.
    pub fn position(depth: usize) -> Self {
        if depth == 0 { Self::variable("at") } else { Self::variable(&format!("at{depth}")) }
    }

    pub fn is_used(&self) -> bool {
        self.0.is_used.get()
    }

    /// What binds the variable, once all its uses have been written.
    pub fn pattern(&self) -> TokenStream {
        let mutability = self.0.is_assigned.get().then(|| quote!(mut));
        if self.is_used() { quote!(#mutability #self) } else { quote!(_) }
    }

    /// The variable, as the left side of an assignment.
    pub fn assigned(&self) -> &Self {
        self.0.is_assigned.set(true);
        self
    }

    /// What declares the label, once all its uses have been written.
    pub fn declaration(&self) -> Option<TokenStream> {
        self.is_used().then(|| quote!(#self:))
    }

    pub fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl ToTokens for Name {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.is_used.set(true);
        self.0.tokens.to_tokens(tokens);
    }
}

#[derive(Clone)]
pub struct Position {
    pub variable: Name,
    pub offset: usize,
}

impl ToTokens for Position {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.variable.to_tokens(tokens);
        if self.offset > 0 {
            let offset = number(self.offset);
            tokens.extend(quote!(+ #offset));
        }
    }
}

/// Where a new position comes from.
pub enum Value {
    Plain(TokenStream),
    /// An `Outcome` whose miss is returned.
    Tried(TokenStream),
    /// `let variant(at) = value else { otherwise };`
    Unwrapped {
        variant: TokenStream,
        value: TokenStream,
        otherwise: TokenStream,
    },
}

enum Statement {
    Bind(Name, Value),
    /// A variable that is not the position.
    Define(Name, TokenStream),
    Other(TokenStream),
}

pub struct Code {
    statements: Vec<Statement>,
    /// Picks the variable that this block binds. Positions to go back to lie in shallower ones.
    depth: usize,
    pub at: Position,
    /// What can be next at that position.
    pub next: Next,
    /// Control does not get past the last statement.
    pub has_ended: bool,
}

impl Code {
    /// The body of a function or closure, whose parameter is `self.at.variable`.
    pub fn new(depth: usize) -> Self {
        Self {
            statements: Vec::new(),
            depth,
            at: Position { variable: Name::position(depth), offset: 0 },
            next: Next::ALL,
            has_ended: false,
        }
    }

    /// An inner block that starts here.
    pub fn branch(&self, next: Next) -> Self {
        Self {
            statements: Vec::new(),
            depth: self.depth,
            at: self.at.clone(),
            next: self.next & next,
            has_ended: false,
        }
    }

    /// An inner block that leaves the current position in view.
    pub fn attempt(&self) -> Self {
        Self { depth: self.depth + 1, ..self.branch(Next::ALL) }
    }

    pub fn push(&mut self, statement: TokenStream) {
        self.statements.push(Statement::Other(statement));
    }

    pub fn define(&mut self, name: &Name, value: TokenStream) {
        self.statements.push(Statement::Define(name.clone(), value));
    }

    /// Adds a statement that control does not get past.
    pub fn end(&mut self, statement: TokenStream) {
        self.push(statement);
        self.has_ended = true;
    }

    pub fn advance(&mut self, bytes: usize) {
        self.at.offset += bytes;
        self.next = Next::ALL;
    }

    pub fn bind(&mut self, value: Value) {
        let variable = Name::position(self.depth);
        self.statements.push(Statement::Bind(variable.clone(), value));
        (self.at, self.next) = (Position { variable, offset: 0 }, Next::ALL);
    }

    /// Puts the position in a variable of this block, and gives the body of a loop that starts
    /// there.
    pub fn turn(&mut self) -> Self {
        if self.at.offset > 0 || !matches!(self.statements.last(), Some(Statement::Bind(..))) {
            self.bind(Value::Plain(self.at.to_token_stream()));
        }
        self.next = Next::ALL;
        self.attempt()
    }

    /// The block's contents, which end by giving their position to `variable`.
    pub fn into_assignment(mut self, variable: &Name) -> TokenStream {
        let (offset, variable) = (number(self.at.offset), variable.assigned());
        let assignment = if self.at.variable.is(variable) {
            quote!(#variable += #offset;)
        } else {
            let value = self.tail_value();
            quote!(#variable = #value;)
        };
        self.push(assignment);
        self.into_statements()
    }

    /// Goes on from the end of `inner`, or from a `break` to `label` inside it.
    pub fn bind_block(&mut self, label: &Name, inner: Self) {
        match label.declaration() {
            Some(label) => {
                let body = inner.into_value();
                self.bind(Value::Plain(quote!(#label { #body })));
            }
            None if inner.has_ended => self.end(inner.into_statements()),
            None => self.bind(Value::Plain(inner.into_expression())),
        }
    }

    /// The block's contents, with no value.
    pub fn into_statements(self) -> TokenStream {
        self.statements.into_iter().map(Statement::into_tokens).collect()
    }

    /// The block's contents, with the position as their value.
    pub fn into_value(mut self) -> TokenStream {
        let tail = self.tail_value();
        self.push(tail);
        self.into_statements()
    }

    /// The same, in braces if it needs them.
    pub fn into_expression(self) -> TokenStream {
        let is_bare =
            !self.has_ended && self.statements.len() == usize::from(self.ends_with_value());
        let value = self.into_value();
        if is_bare { value } else { quote!({ #value }) }
    }

    /// The block's contents, with an `Outcome` as their value.
    pub fn into_outcome(mut self) -> TokenStream {
        let tail = match self.take_tail() {
            Some(Value::Tried(outcome)) => outcome,
            Some(Value::Plain(value)) => quote!(Ok(#value)),
            _ => TokenStream::new(),
        };
        self.push(tail);
        self.into_statements()
    }

    /// Whether the last statement only gives a name to the final position.
    fn ends_with_value(&self) -> bool {
        self.at.offset == 0
            && matches!(
                self.statements.last(),
                Some(Statement::Bind(_, Value::Plain(_) | Value::Tried(_)))
            )
    }

    fn tail_value(&mut self) -> TokenStream {
        match self.take_tail() {
            Some(Value::Tried(outcome)) => quote!(#outcome?),
            Some(Value::Plain(value)) => value,
            _ => TokenStream::new(),
        }
    }

    fn take_tail(&mut self) -> Option<Value> {
        if self.has_ended {
            return None;
        }
        if self.ends_with_value()
            && let Some(Statement::Bind(_, value)) = self.statements.pop()
        {
            return Some(value);
        }
        Some(Value::Plain(self.at.to_token_stream()))
    }
}

impl Statement {
    fn into_tokens(self) -> TokenStream {
        let (name, value) = match self {
            Self::Other(statement) => return statement,
            Self::Bind(name, value) => (name.pattern(), value),
            Self::Define(name, value) => (name.pattern(), Value::Plain(value)),
        };
        match value {
            Value::Plain(value) => quote!(let #name = #value;),
            Value::Tried(outcome) => quote!(let #name = #outcome?;),
            Value::Unwrapped { variant, value, otherwise } => {
                quote!(let #variant(#name) = #value else { #otherwise };)
            }
        }
    }
}
