//! The syntax tree: what the user wrote, and where.
//!
//! A file is a list of [`Block`]s, a block is a list of [`Rule`]s, and the body of a rule is an
//! [`Expr`]:
//!
//! ```text
//! pub grammar lists {                    // a block
//!     skip blank = ' '+;                 // a rule with the role `Skip`
//!     token name = ['a'..='z']+;         // a rule with the role `Token`
//!     pub list = bracketed<name ** ",">; // an entry: users can call it
//!     bracketed<e> = "[" e "]";          // a template, with the parameter `e`
//! }
//! ```
//!
//! Names are still text here, and nothing has been checked but the syntax. The next layer turns
//! expressions into clauses.

use std::any::Any;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::dialect::{Dialect, SpecialForm};
use crate::base::collections::IntoVec;
use crate::base::diagnostic::{Level, Lint, Loc};
use crate::base::symbols::Alphabet;

/// An identifier in the grammar.
#[derive(Clone, Debug)]
pub struct Name {
    /// The identifier without any `r#`. Names are compared by this.
    pub text: String,
    /// The identifier as written. Generated code uses this, so that the user's Rust can refer to
    /// it.
    pub ident: Ident,
    pub loc: Loc,
}

/// A piece of the user's Rust, such as a type or an action, as unparsed tokens.
#[derive(Clone)]
pub struct Rust {
    pub tokens: TokenStream,
    pub loc: Loc,
}

/// A generic parameter of a block.
pub struct Generic {
    /// Otherwise it is a type or a constant.
    pub is_lifetime: bool,
    /// The `a` of `'a`, or the `T` of `T: Clone`.
    pub name: Ident,
    /// The whole parameter, with its bounds.
    pub declaration: TokenStream,
}

/// `pub grammar name<generics>(arguments) for input { rules }`, or the same with another keyword.
/// Each block becomes one Rust module.
pub struct Block {
    pub attributes: Attributes,
    /// Empty for a private block.
    pub visibility: TokenStream,
    /// The notation that the block's keyword selects.
    pub dialect: &'static Dialect,
    pub name: Name,
    pub generics: Vec<Generic>,
    /// The name and the type of each value that the caller passes in for the actions.
    pub arguments: Vec<(Name, Rust)>,
    pub alphabet: Alphabet,
    /// The `Token` of `for [Token]`.
    pub token: Option<Rust>,
    pub rules: Vec<Rule>,
}

impl Block {
    /// Whether any of its rules [is an entry](Rule::is_entry). Otherwise it is only called by other
    /// blocks, and its module is empty.
    pub fn has_entries(&self) -> bool {
        self.rules.iter().any(Rule::is_entry)
    }

    /// The type of the input, as it is written after `for`.
    pub fn input_name(&self) -> String {
        match (&self.token, self.alphabet) {
            (Some(token), _) => format!("[{}]", token.text()),
            (None, Alphabet::Text) => "str".into(),
            (None, _) => "[u8]".into(),
        }
    }
}

/// `pub token name<parameters> -> Type = body;`, where only the name and the body are required.
pub struct Rule {
    pub attributes: Attributes,
    /// Empty for a private rule.
    pub visibility: TokenStream,
    pub role: Role,
    pub name: Name,
    /// A rule that has parameters is a *template*.
    pub parameters: Vec<Name>,
    /// The type after `->`.
    pub gives: Option<Rust>,
    pub body: Expr,
}

impl Rule {
    pub fn is_public(&self) -> bool {
        !self.visibility.is_empty()
    }

    /// Whether the rule is called but never written, which some dialects allow.
    pub fn is_missing(&self) -> bool {
        matches!(self.body.kind, ExprKind::Missing)
    }

    /// Whether the rule is an *entry*: one that users can call, through a generated function and
    /// module. A `pub` template is not, since it needs arguments.
    pub fn is_entry(&self) -> bool {
        self.is_public() && self.parameters.is_empty()
    }

    /// A rule that the user did not write, but that a kind of block adds.
    pub fn implied(name: Name, visibility: TokenStream, kind: ExprKind) -> Self {
        let body = Expr { kind, loc: name.loc };
        Self {
            attributes: Attributes::default(),
            visibility,
            role: Role::Plain,
            name,
            parameters: Vec::new(),
            gives: None,
            body,
        }
    }

    /// An implied `pub` rule. Errors about it point at the name of its `block`.
    pub fn entry(name: &str, block: &Name, kind: ExprKind) -> Self {
        let ident = Ident::new(name, Span::call_site());
        Self::implied(Name { text: name.into(), ident, loc: block.loc }, quote!(pub), kind)
    }
}

/// How a rule takes part in skipping blanks and comments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// No keyword. Blanks are skipped before each of its terminals, unless a token has called it.
    Plain,
    /// `token`. Blanks are skipped before the rule, and not inside it.
    Token,
    /// `skip`. The rule says what a blank is.
    Skip,
}

/// The attributes of a block or a rule.
#[derive(Default)]
pub struct Attributes {
    /// The value of each `#[doc = …]`.
    pub docs: Vec<TokenStream>,
    /// `#[expected("a number")]`: what syntax errors call the rule.
    pub expected: Option<String>,
    /// `#[recover(e)]`: what to match after an error inside the rule, in order to go on.
    pub recover: Option<Expr>,
    /// `#[pure]`: the rule's actions may run during recognition, any number of times.
    pub is_pure: bool,
    /// `#[allow(superlinear)]`.
    pub allows_superlinear: bool,
    /// This and the next two are the settings of `#[limits(…)]`.
    pub depth: Option<usize>,
    pub value_depth: Option<usize>,
    pub work: Option<usize>,
    /// The path in `#[tmg(crate = path)]`.
    pub runtime: Option<TokenStream>,
    /// The values of the attributes that only some kinds of block have. Each has a type of its own,
    /// by which [`Self::special`] finds it.
    pub special: Vec<Box<dyn Any>>,
    /// The names of the attributes, other than docs and lint levels. They are kept so that the
    /// checks can refuse those that the block's dialect lacks.
    pub written: Vec<Name>,
    /// What `#[allow]`, `#[warn]` and `#[deny]` say, in the order written.
    pub levels: Vec<(Lint, Level)>,
}

impl Attributes {
    /// The value of the special attribute of type `T`, if that is written.
    pub fn special<T: Any>(&self) -> Option<&T> {
        self.special.iter().find_map(|value| value.downcast_ref())
    }

    /// The level that these attributes give to a lint. The last one written wins.
    pub fn level(&self, lint: Lint) -> Option<Level> {
        self.levels.iter().rev().find(|&&(named, _)| named == lint).map(|&(_, level)| level)
    }
}

/// An expression as written. Parentheses leave no node of their own.
pub struct Expr {
    pub kind: ExprKind,
    pub loc: Loc,
}

pub enum ExprKind {
    /// `"abc"`, `'a'` or `b"abc"`.
    Literal(Literal),
    /// `['a'..='z' | Greek]`, or negated `[^ …]`.
    Class { is_negated: bool, items: Vec<ClassItem> },
    /// `.`
    Any,
    /// `$`
    End,
    /// `()`
    Empty,
    /// `fail`
    Fail,
    /// `fail(rule)`
    FailRule(Name),
    /// `fail("message")`
    FailMessage(String),
    /// `name`, `block::name` or `name<arguments>`. The name may be a template's parameter.
    Call { block: Option<Name>, name: Name, arguments: Vec<Argument> },
    /// `[Token::Plus]`, in a block that reads tokens.
    Pattern(Pattern),
    /// `=name`
    BackReference(Name),
    /// `&{ code }`, or negated `!{ code }`.
    Condition { code: Rust, is_negated: bool },
    /// `span@value:body`, with at least one of the two names.
    Bind { span: Option<Name>, value: Option<Name>, body: Box<Expr> },
    /// `body => { code }`
    Action { body: Box<Expr>, code: Rust },
    /// `e?`
    Optional(Box<Expr>),
    /// `body{ code }`, where the Rust code computes the number of turns.
    Counted { body: Box<Expr>, code: Rust },
    /// `e*`, `e+` or `e{min,max}`.
    Repeat { body: Box<Expr>, min: u32, max: Option<u32> },
    /// `item ** separator`, which may be empty, or `item ++ separator`.
    List { item: Box<Expr>, separator: Box<Expr>, may_be_empty: bool },
    /// `&e`
    And(Box<Expr>),
    /// `!e`
    Not(Box<Expr>),
    /// `a b`, with at least two parts.
    Sequence(Vec<Expr>),
    /// The part of a sequence after its `^`. So `a ^ b c` is the sequence of `a` and `Commit(b c)`.
    Commit(Box<Expr>),
    /// `if a then b else c`
    If(Box<[Expr; 3]>),
    /// `a / b`: alternatives that are tried in order.
    Choice(Vec<Expr>),
    /// `a | b`: alternatives that have no order.
    Union(Vec<Expr>),
    /// `operators(atom) { … }`, with the operators of all levels in the order written.
    Table { atom: Box<Expr>, operators: Vec<Operator<Expr>> },
    /// A `_` in an operator.
    Operand(Operand),
    /// A marker that the parser puts after the *sign* of an operator: its first part other than a
    /// left operand, such as the `"?"` of `_ "?" e ":" _`. Trees use it to find the operator's
    /// text.
    SignEnd,
    /// A form that only one kind of block has.
    Special(Box<dyn SpecialForm>),
    /// The body of a rule that is called but never written.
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

    /// Calls `visit` on this expression and on everything in it, parents before their children.
    pub fn walk<'e>(&'e self, visit: &mut dyn FnMut(&'e Self)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }

    /// The expressions directly inside this one, in the order written.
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
            | ExprKind::Commit(body) => vec![body],
            ExprKind::List { item, separator, .. } => vec![item, separator],
            ExprKind::Sequence(parts) | ExprKind::Choice(parts) | ExprKind::Union(parts) => {
                parts.iter().into_vec()
            }
            ExprKind::If(parts) => parts.iter().into_vec(),
            ExprKind::Special(form) => form.children(),
            ExprKind::Table { atom, operators } => Operator::bodies(atom, operators),
            _ => Vec::new(),
        }
    }
}

/// One operator of a table, such as `_ "+" _` in `left { _ "+" _ / _ "-" _ }`. `E` is an
/// expression, or after checking a clause.
#[derive(Clone)]
pub struct Operator<E> {
    /// The level of precedence. The loosest is 1.
    pub level: usize,
    pub fixity: Fixity,
    /// A sequence, with its operands and perhaps an action.
    pub body: E,
}

impl<E> Operator<E> {
    /// All that a table consists of: its atom, and then the body of each operator.
    pub fn bodies<'e>(atom: &'e E, operators: &'e [Self]) -> Vec<&'e E> {
        let mut bodies = vec![atom];
        for operator in operators {
            bodies.push(&operator.body);
        }
        bodies
    }
}

/// The keyword of a level. The first three are for infix operators, and say how a chain of them
/// groups: to the left, to the right, or not at all.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fixity {
    Left,
    Right,
    None,
    Prefix,
    Postfix,
}

/// A `_` in an operator. It matches an expression of the same table.
#[derive(Clone, Copy)]
pub struct Operand {
    pub side: Side,
    /// The loosest level whose operators it may hold. That is the level after its operator's,
    /// except that the last operand of a `right` operator may hold that operator's level too.
    pub floor: usize,
    /// Whether its operator can recur inside it without bound, as in `a ^ b ^ c` and `- - a`.
    pub nests: bool,
}

/// Where an operand stands in its operator: at the start, in the middle, or at the end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Inner,
    Right,
}

/// `[pattern if guard]`, which matches one token by a Rust pattern. `[^ …]` negates it.
#[derive(Clone)]
pub struct Pattern {
    pub is_negated: bool,
    pub pattern: Rust,
    pub guard: Option<Rust>,
}

/// An argument in a call of a template.
pub struct Argument {
    pub expr: Expr,
    /// The argument's tokens as text. Arguments with equal text share an expansion.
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

/// One of the alternatives inside a class.
pub enum ClassItem {
    /// A single symbol is a range with equal ends.
    Range(ClassSymbol, ClassSymbol),
    /// A Unicode property, category or script.
    Property(Name),
}

/// A character or a byte in a class.
#[derive(Clone, Copy)]
pub struct ClassSymbol {
    pub code: u32,
    pub spelling: Spelling,
    pub loc: Loc,
}

/// How a symbol is written: `'a'`, `b'a'`, `0x61` or `97`. Errors repeat the user's spelling, and
/// not every spelling suits every alphabet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    Char,
    Byte,
    Hex,
    Number,
}
