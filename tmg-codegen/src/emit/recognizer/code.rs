//! A Rust block under construction, which tracks the position and what is known of the next byte.
//!
//! It also records which names get used and where control ends, so that the code draws no warning
//! about unused variables, unused labels or unreachable statements.

use std::cell::Cell;
use std::rc::Rc;

use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream};
use quote::{ToTokens, TokenStreamExt, quote};

use super::jump::Jump;
use super::terminal::Test;
use crate::base::symbols::Next;
use crate::emit::number;

/// A variable or a label. Writing it into code counts as a use, for all its clones.
#[derive(Clone)]
pub struct Name(Rc<Binding>);

struct Binding {
    ident: Ident,
    is_label: bool,
    is_used: Cell<bool>,
    is_assigned: Cell<bool>,
}

impl Name {
    fn new(name: &str, is_label: bool) -> Self {
        Self(Rc::new(Binding {
            ident: Ident::new(name, Span::call_site()),
            is_label,
            is_used: Cell::new(false),
            is_assigned: Cell::new(false),
        }))
    }

    pub fn variable(name: &str) -> Self {
        Self::new(name, false)
    }

    pub fn label(name: &str) -> Self {
        Self::new(name, true)
    }

    /// The variable for positions inside `depth` nested attempts: `at`, `at1`, `at2` and so on.
    fn position(depth: usize) -> Self {
        if depth == 0 { Self::variable("at") } else { Self::variable(&format!("at{depth}")) }
    }

    pub fn is_used(&self) -> bool {
        self.0.is_used.get()
    }

    /// The pattern that binds the variable. All its uses must have been written.
    pub fn pattern(&self) -> TokenStream {
        if !self.is_used() {
            quote!(_)
        } else if self.0.is_assigned.get() {
            quote!(mut #self)
        } else {
            quote!(#self)
        }
    }

    /// What goes before the block or loop of this label. All its uses must have been written.
    pub fn declaration(&self) -> Option<TokenStream> {
        if self.is_used() { Some(quote!(#self:)) } else { None }
    }

    /// Whether both stand for the same binding. Equal spelling is not enough, since `at` is shadowed.
    pub fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl ToTokens for Name {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.is_used.set(true);
        if self.0.is_label {
            tokens.append(Punct::new('\'', Spacing::Joint));
        }
        self.0.ident.to_tokens(tokens);
    }
}

/// A place in the input, such as `at + 2`. Reading a known number of bytes needs no statement.
#[derive(Clone)]
pub struct Position {
    pub variable: Name,
    pub offset: usize,
}

impl Position {
    pub fn is(&self, other: &Self) -> bool {
        self.variable.is(&other.variable) && self.offset == other.offset
    }
}

impl ToTokens for Position {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.variable.to_tokens(tokens);
        if self.offset > 0 {
            tokens.append(Punct::new('+', Spacing::Alone));
            tokens.extend(number(self.offset));
        }
    }
}

/// Where a new position comes from.
pub enum Value {
    /// A short expression.
    Plain(TokenStream),
    /// A block, an `if` or a `match`, which reads badly as an argument.
    Compound(TokenStream),
    /// An `Outcome` whose miss is returned.
    Tried(TokenStream),
    /// `let variant(at) = value else { otherwise };`
    Unwrapped { variant: TokenStream, value: TokenStream, otherwise: TokenStream },
}

enum Statement {
    /// Gives the position a new variable.
    Bind(Name, Value),
    /// Declares a variable that is not the position.
    Define(Name, TokenStream),
    /// Takes the jump, written as `exit`, unless the test holds.
    Guard {
        test: Test,
        jump: Jump,
        exit: TokenStream,
    },
    Other(TokenStream),
}

pub struct Code {
    statements: Vec<Statement>,
    /// How many attempts enclose this block. It binds the position variable of that depth, and so
    /// never hides a position that a failure has to go back to.
    depth: usize,
    pub at: Position,
    /// What can be next at that position.
    pub next: Next,
    /// Control does not get past the last statement.
    pub has_ended: bool,
}

impl Code {
    /// The body of a function, whose parameter is `self.at.variable`.
    pub fn new() -> Self {
        Self {
            statements: Vec::new(),
            depth: 0,
            at: Position { variable: Name::position(0), offset: 0 },
            next: Next::ALL,
            has_ended: false,
        }
    }

    /// An inner block that starts here, and is entered only on the bytes in `next`.
    pub fn branch(&self, next: Next) -> Self {
        Self {
            statements: Vec::new(),
            depth: self.depth,
            at: self.at.clone(),
            next: self.next & next,
            has_ended: false,
        }
    }

    /// An inner block that may be given up, and so must not hide the current position.
    pub fn attempt(&self) -> Self {
        Self { depth: self.depth + 1, ..self.branch(Next::ALL) }
    }

    pub fn push(&mut self, statement: TokenStream) {
        self.statements.push(Statement::Other(statement));
    }

    pub fn define(&mut self, name: &Name, value: TokenStream) {
        self.statements.push(Statement::Define(name.clone(), value));
    }

    /// Adds a statement that takes `jump`, written as `exit`, unless `test` holds.
    pub fn require(&mut self, test: Test, jump: &Jump, exit: TokenStream) {
        self.statements.push(Statement::Guard { test, jump: jump.clone(), exit });
    }

    /// If the block starts by taking `otherwise` unless some condition holds, removes that
    /// statement and gives the condition. It can then be the guard of a `match` arm.
    pub fn take_condition(&mut self, otherwise: &Jump) -> Option<TokenStream> {
        let Statement::Guard { test, jump, .. } = self.statements.first()? else { return None };
        if !jump.is(otherwise) {
            return None;
        }
        let condition = test.condition()?;
        self.statements.remove(0);
        Some(condition)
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

    /// Goes on from the position that `value` gives.
    pub fn bind(&mut self, value: Value) {
        let variable = Name::position(self.depth);
        self.statements.push(Statement::Bind(variable.clone(), value));
        self.at = Position { variable, offset: 0 };
        self.next = Next::ALL;
    }

    /// Makes sure that the position is a variable of this block, which a loop can then assign to.
    /// Gives the body of that loop.
    pub fn start_loop(&mut self) -> Self {
        if self.at.offset > 0 || !matches!(self.statements.last(), Some(Statement::Bind(..))) {
            self.bind(Value::Plain(self.at.to_token_stream()));
        }
        self.next = Next::ALL;
        self.attempt()
    }

    /// Goes on from the end of `inner`, or from a `break` to `label` inside it.
    pub fn bind_block(&mut self, label: &Name, inner: Self) {
        match label.declaration() {
            Some(label) => {
                let body = inner.into_value();
                self.bind(Value::Compound(quote!(#label { #body })));
            }
            None if inner.has_ended => self.end(inner.into_statements()),
            None => self.bind(Value::Compound(inner.into_expression())),
        }
    }

    /// Adds `inner`, a block whose end is never reached. Control goes on after it only by a `break`
    /// to `label`.
    pub fn push_escapable(&mut self, label: &Name, inner: Self) {
        let statements = inner.into_statements();
        match label.declaration() {
            Some(label) => self.push(quote!(#label { #statements })),
            None => self.end(statements),
        }
    }

    /// The block's contents, with no value.
    pub fn into_statements(self) -> TokenStream {
        let mut tokens = TokenStream::new();
        for statement in self.statements {
            tokens.extend(statement.into_tokens());
        }
        tokens
    }

    /// The block's contents, which end by assigning their position to `variable`.
    pub fn into_assignment(mut self, variable: &Name) -> TokenStream {
        variable.0.is_assigned.set(true);
        let assignment = if self.at.variable.is(variable) {
            let offset = number(self.at.offset);
            quote!(#variable += #offset;)
        } else {
            let value = self.tail_value();
            quote!(#variable = #value;)
        };
        self.push(assignment);
        self.into_statements()
    }

    /// The block's contents, with the position as their value.
    pub fn into_value(mut self) -> TokenStream {
        let tail = self.tail_value();
        self.push(tail);
        self.into_statements()
    }

    /// The same as [`Self::into_value`], in braces unless that is one expression.
    pub fn into_expression(self) -> TokenStream {
        let is_bare =
            !self.has_ended && self.statements.len() == usize::from(self.final_value().is_some());
        let value = self.into_value();
        if is_bare { value } else { quote!({ #value }) }
    }

    /// The block's contents, with an `Outcome` as their value.
    pub fn into_outcome(mut self) -> TokenStream {
        if self.has_ended {
            return self.into_statements();
        }
        let at = self.at.clone();
        let is_compound = matches!(self.final_value(), Some(Value::Compound(_)));
        let tail = match if is_compound { None } else { self.take_final_value() } {
            Some(Value::Tried(outcome)) => outcome,
            Some(Value::Plain(value)) => quote!(Ok(#value)),
            _ => quote!(Ok(#at)),
        };
        self.push(tail);
        self.into_statements()
    }

    /// The expression for the final position, if the last statement does nothing but name it.
    fn final_value(&self) -> Option<&Value> {
        match self.statements.last() {
            Some(Statement::Bind(_, Value::Unwrapped { .. })) => None,
            Some(Statement::Bind(_, value)) if self.at.offset == 0 => Some(value),
            _ => None,
        }
    }

    fn take_final_value(&mut self) -> Option<Value> {
        self.final_value()?;
        let Statement::Bind(_, value) = self.statements.pop()? else { return None };
        Some(value)
    }

    /// The expression that ends the block with its position, in place of a last `let` if possible.
    fn tail_value(&mut self) -> TokenStream {
        if self.has_ended {
            return TokenStream::new();
        }
        match self.take_final_value() {
            Some(Value::Tried(outcome)) => quote!(#outcome?),
            Some(Value::Plain(value) | Value::Compound(value)) => value,
            _ => self.at.to_token_stream(),
        }
    }
}

impl Statement {
    fn into_tokens(self) -> TokenStream {
        let (name, value) = match self {
            Self::Other(statement) => return statement,
            Self::Guard { test, exit, .. } => return test.or_else(&exit),
            Self::Bind(name, value) => (name.pattern(), value),
            Self::Define(name, value) => (name.pattern(), Value::Plain(value)),
        };
        match value {
            Value::Plain(value) | Value::Compound(value) => quote!(let #name = #value;),
            Value::Tried(outcome) => quote!(let #name = #outcome?;),
            Value::Unwrapped { variant, value, otherwise } => {
                quote!(let #variant(#name) = #value else { #otherwise };)
            }
        }
    }
}
