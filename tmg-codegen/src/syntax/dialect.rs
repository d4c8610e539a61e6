//! How the notation of one kind of block differs from that of a `grammar`.
//!
//! The parser and the checks never ask which kind a block has. They read its [`Dialect`].

use std::any::Any;

use super::ast::{Attributes, Block, Expr, Name, Rule};
use super::parser::{Parsed, Parser};
use crate::base::diagnostic::{Diagnostics, Loc};

/// The notation of one kind of block.
pub struct Dialect {
    /// The keyword that starts such a block.
    pub word: &'static str,
    pub alternatives: Alternatives,
    pub sharing: Sharing,
    /// Whether the block may hold the user's Rust: types, actions, arguments and token patterns.
    /// Without that it has no `^`, `fail("…")` or operator tables either.
    pub has_rust: bool,
    /// Whether the block may have `token` and `skip` rules.
    pub has_tokens: bool,
    /// Which of `#[expected]`, `#[recover]` and `#[pure]` its rules may have.
    pub rule_attributes: &'static [&'static str],
    /// The attributes that the block may have beside those of every block.
    pub block_attributes: &'static [BlockAttribute],
    /// If the dialect lacks this form of expression, gives what an error calls the form.
    pub lacks: fn(&Expr) -> Option<&'static str>,
    /// The help for an error about something that the dialect lacks.
    pub remedy: &'static str,
    /// Parses what stands between the block's braces. The block has its header by then.
    pub parse_rules: fn(&mut Parser<'_>, &Block) -> Vec<Rule>,
}

impl Dialect {
    /// The whole notation. Other dialects are written as changes to this one.
    pub const FULL: Self = Self {
        word: "grammar",
        alternatives: Alternatives::Ordered,
        sharing: Sharing::Everything,
        has_rust: true,
        has_tokens: true,
        rule_attributes: &["expected", "recover", "pure"],
        block_attributes: &[],
        lacks: |_| None,
        remedy: "remove it",
        parse_rules: |parser, _| parser.rules(&Parser::rule_body),
    };

    /// The notation of a textbook model: rules over symbols, and nothing around them.
    pub const BARE: Self = Self {
        sharing: Sharing::Nothing,
        has_rust: false,
        has_tokens: false,
        rule_attributes: &[],
        ..Self::FULL
    };

    /// Reports that the dialect has no such thing as `what`.
    pub fn refuse(&self, loc: Loc, what: &str, diagnostics: &mut Diagnostics) {
        diagnostics.error(loc, format!("a `{}` block has no {what}", self.word)).help(self.remedy);
    }
}

/// How the alternatives of a rule are joined.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Alternatives {
    /// With `/`. The first that matches wins.
    Ordered,
    /// With `|`. Any of them may be the one that leads to a parse.
    Unordered,
    /// With `|` in plain rules, and with `/` in tokens and all that they call.
    OrderedInTokens,
}

/// Which calls may lead into a block from another, or out of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sharing {
    Everything,
    /// Only calls of `token` rules, and calls from inside them, in either direction.
    Tokens,
    /// Other blocks may call its rules, but it calls none of theirs.
    Incoming,
    Nothing,
}

/// An attribute that only some kinds of block have, such as `#[deterministic]`.
pub struct BlockAttribute {
    pub name: &'static str,
    /// Parses what follows the name, and adds its value to [`Attributes::special`].
    pub parse: fn(&mut Parser<'_>, &Name, &mut Attributes) -> Parsed<()>,
}

/// An expression that only one kind of block has, such as the moves of an automaton.
pub trait SpecialForm: Any {
    /// The ordinary expressions inside it, which the shared checks should see.
    fn children(&self) -> Vec<&Expr>;
}
