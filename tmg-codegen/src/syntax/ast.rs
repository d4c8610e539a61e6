//! The syntax tree: what was written, and where.

use std::any::Any;

use proc_macro2::{Ident, TokenStream};

use super::dialect::{Dialect, SpecialForm};
use crate::base::collections::IntoVec;
use crate::base::diagnostic::{Level, Lint, Loc};
use crate::base::symbols::Alphabet;

/// An identifier, without any `r#`.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    /// As written, which is how the user's Rust must see it.
    pub ident: Ident,
    pub loc: Loc,
}

/// A piece of the user's Rust.
#[derive(Clone)]
pub struct Rust {
    pub tokens: TokenStream,
    pub loc: Loc,
}

pub struct Generic {
    pub kind: GenericKind,
    /// Without the `'` of a lifetime.
    pub name: Ident,
    pub declaration: TokenStream,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum GenericKind {
    Lifetime,
    /// A type or a constant.
    Other,
}

pub struct Block {
    pub attributes: Attributes,
    /// Empty for a private block.
    pub visibility: TokenStream,
    pub dialect: &'static Dialect,
    pub name: Name,
    pub generics: Vec<Generic>,
    pub arguments: Vec<(Name, Rust)>,
    pub alphabet: Alphabet,
    /// The `Token` of `for [Token]`.
    pub token: Option<Rust>,
    pub rules: Vec<Rule>,
}

impl Block {
    pub fn input_name(&self) -> String {
        match (&self.token, self.alphabet) {
            (Some(token), _) => format!("[{}]", token.text()),
            (None, Alphabet::Text) => "str".into(),
            (None, _) => "[u8]".into(),
        }
    }
}

pub struct Rule {
    pub attributes: Attributes,
    /// Empty for a private rule.
    pub visibility: TokenStream,
    pub role: Role,
    pub name: Name,
    pub parameters: Vec<Name>,
    /// The type after `->`.
    pub gives: Option<Rust>,
    pub body: Expr,
}

impl Rule {
    pub fn is_public(&self) -> bool {
        !self.visibility.is_empty()
    }

    /// Whether it is called but never written, which some dialects allow.
    pub fn is_missing(&self) -> bool {
        matches!(self.body.kind, ExprKind::Missing)
    }

    /// Whether the rule gets a function and a module. A template needs arguments first.
    pub fn is_entry(&self) -> bool {
        self.is_public() && self.parameters.is_empty()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Plain,
    Token,
    Skip,
}

#[derive(Default)]
pub struct Attributes {
    /// The value of each `#[doc = …]`.
    pub docs: Vec<TokenStream>,
    pub expected: Option<String>,
    pub recover: Option<Expr>,
    pub is_pure: bool,
    pub allows_superlinear: bool,
    pub depth: Option<usize>,
    pub value_depth: Option<usize>,
    pub work: Option<usize>,
    pub runtime: Option<TokenStream>,
    /// The values of the attributes that only some kinds of block have. Each has a type of its own.
    pub special: Vec<Box<dyn Any>>,
    /// The name of each, but for docs and lints.
    pub written: Vec<Name>,
    pub levels: Vec<(Lint, Level)>,
}

impl Attributes {
    /// The value of the special attribute of type `T`, if that is written.
    pub fn special<T: Any>(&self) -> Option<&T> {
        self.special.iter().find_map(|value| value.downcast_ref())
    }

    pub fn level(&self, lint: Lint) -> Option<Level> {
        self.levels.iter().rev().find(|&&(named, _)| named == lint).map(|&(_, level)| level)
    }
}

pub struct Expr {
    pub kind: ExprKind,
    pub loc: Loc,
}

pub enum ExprKind {
    Literal(Literal),
    Class {
        is_negated: bool,
        items: Vec<ClassItem>,
    },
    Any,
    End,
    Empty,
    Fail,
    FailRule(Name),
    FailMessage(String),
    Call {
        block: Option<Name>,
        name: Name,
        arguments: Vec<Argument>,
    },
    Pattern(Pattern),
    BackReference(Name),
    Condition {
        code: Rust,
        is_negated: bool,
    },
    Bind {
        span: Option<Name>,
        value: Option<Name>,
        body: Box<Expr>,
    },
    Action {
        body: Box<Expr>,
        code: Rust,
    },
    Optional(Box<Expr>),
    Counted {
        body: Box<Expr>,
        code: Rust,
    },
    Repeat {
        body: Box<Expr>,
        min: u32,
        max: Option<u32>,
    },
    List {
        item: Box<Expr>,
        separator: Box<Expr>,
        may_be_empty: bool,
    },
    And(Box<Expr>),
    Not(Box<Expr>),
    Sequence(Vec<Expr>),
    /// The part of a sequence after its `^`.
    Commit(Box<Expr>),
    If(Box<[Expr; 3]>),
    Choice(Vec<Expr>),
    /// Alternatives with `|`, which have no order.
    Union(Vec<Expr>),
    /// `operators(atom) { … }`.
    Table {
        atom: Box<Expr>,
        operators: Vec<Operator<Expr>>,
    },
    /// A `_`.
    Operand(Operand),
    /// Stands after the first part of an operator, its *sign*. It is not written.
    SignEnd,
    /// A form that only one kind of block has.
    Special(Box<dyn SpecialForm>),
    /// The body of a name that has no rule. It is not written.
    Missing,
    /// Stands for something whose error has been reported.
    Invalid,
}

impl Expr {
    /// This expression as the special form of type `T`, if it is one.
    pub fn special<T: SpecialForm>(&self) -> Option<&T> {
        let ExprKind::Special(form) = &self.kind else { return None };
        (&**form as &dyn Any).downcast_ref()
    }

    /// Calls `visit` on this expression and on everything in it.
    pub fn walk<'e>(&'e self, visit: &mut impl FnMut(&'e Self)) {
        visit(self);
        self.children().into_iter().for_each(|child| child.walk(visit));
    }

    pub fn children(&self) -> Vec<&Self> {
        match &self.kind {
            ExprKind::Call { arguments, .. } => {
                arguments.iter().map(|argument| &argument.expr).into_vec()
            }
            ExprKind::Repeat { body, .. }
            | ExprKind::Bind { body, .. }
            | ExprKind::Action { body, .. }
            | ExprKind::Counted { body, .. }
            | ExprKind::Optional(body)
            | ExprKind::And(body)
            | ExprKind::Not(body)
            | ExprKind::Commit(body) => {
                vec![body]
            }
            ExprKind::List { item, separator, .. } => vec![item, separator],
            ExprKind::Sequence(parts) | ExprKind::Choice(parts) | ExprKind::Union(parts) => {
                parts.iter().into_vec()
            }
            ExprKind::If(parts) => parts.iter().into_vec(),
            ExprKind::Special(form) => form.children(),
            ExprKind::Table { atom, operators } => [&**atom]
                .into_iter()
                .chain(operators.iter().map(|operator| &operator.body))
                .into_vec(),
            _ => Vec::new(),
        }
    }
}

/// One alternative of a level of an operator table.
#[derive(Clone)]
pub struct Operator<E> {
    /// From 1, the loosest.
    pub level: usize,
    pub fixity: Fixity,
    /// A sequence, with its operands and perhaps an action.
    pub body: E,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fixity {
    Left,
    Right,
    None,
    Prefix,
    Postfix,
}

#[derive(Clone, Copy)]
pub struct Operand {
    pub side: Side,
    /// The loosest level that it holds.
    pub floor: usize,
    /// Whether operands can nest in it without bound, as in `a ^ b ^ c` and `- - a`.
    pub nests: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Inner,
    Right,
}

/// A class of tokens.
#[derive(Clone)]
pub struct Pattern {
    pub is_negated: bool,
    pub pattern: Rust,
    pub guard: Option<Rust>,
}

/// An argument of a template.
pub struct Argument {
    pub expr: Expr,
    /// Its tokens. Arguments with equal text share an expansion.
    pub text: String,
}

pub struct Literal {
    pub value: LiteralValue,
    /// The suffix `i`.
    pub any_case: bool,
    /// The suffix `w`.
    pub whole_word: bool,
}

pub enum LiteralValue {
    Text(String),
    Bytes(Vec<u8>),
}

pub enum ClassItem {
    /// A single symbol is a range with equal ends.
    Range(Symbol, Symbol),
    Property(Name),
}

#[derive(Clone, Copy)]
pub struct Symbol {
    pub code: u32,
    pub spelling: Spelling,
    pub loc: Loc,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    Char,
    Byte,
    Hex,
    Number,
}
