//! The notation of a `terms` block: ordinary rules, and lines `arity n = a | b;`.

use proc_macro2::TokenTree;

use crate::base::collections::IntoVec;
use crate::syntax::ast::{Block, Expr, ExprKind, Rule};
use crate::syntax::dialect::{Dialect, Sharing, SpecialForm};
use crate::syntax::{Owner, Parsed, Parser};

pub const DIALECT: Dialect = Dialect {
    word: "terms",
    sharing: Sharing::Incoming,
    has_tokens: true,
    rule_attributes: &["expected"],
    remedy: "remove this; a `grammar` can have it, and can call `term`",
    parse_rules: rules,
    ..Dialect::BARE
};

/// The body of the rule `term`: each constructor as it is written, with its arity.
pub struct WrittenSignature(pub Vec<(Expr, u32)>);

impl SpecialForm for WrittenSignature {
    fn children(&self) -> Vec<&Expr> {
        self.0.iter().map(|(constructor, _)| constructor).into_vec()
    }
}

/// Parses the rules of the block. The first is `term`, which all the `arity` lines make up.
fn rules(parser: &mut Parser<'_>, block: &Block) -> Vec<Rule> {
    let mut rules = Vec::new();
    let mut constructors = Vec::new();
    let mut is_sound = true;
    while !parser.is_done() {
        let parsed = if sees_arity_line(parser) {
            arity_line(parser, &mut constructors)
        } else {
            parser.rule(&Parser::rule_body).map(|rule| rules.push(rule))
        };
        if parsed.is_err() {
            is_sound = false;
            parser.skip_rule();
        }
    }
    for rule in &mut rules {
        if rule.is_public() {
            let message = "a `terms` block has one `pub` rule, its `term`";
            parser.refuse(rule.name.loc, message, "remove `pub`");
            rule.visibility = Default::default();
        }
    }
    let body = if is_sound {
        ExprKind::Special(Box::new(WrittenSignature(constructors)))
    } else {
        ExprKind::Invalid
    };
    rules.insert(0, Rule::entry("term", &block.name, body));
    rules
}

/// Whether `arity` and a number come next, perhaps after docs. A rule may be called `arity` too.
fn sees_arity_line(parser: &Parser<'_>) -> bool {
    let mut ahead = 0;
    while parser.sees(ahead, "#") {
        ahead += 2;
    }
    let is_negative = parser.sees(ahead + 1, "-") && !parser.sees(ahead + 1, "->");
    parser.sees_word(ahead, "arity")
        && (is_negative || matches!(parser.peek(ahead + 1), Some(TokenTree::Literal(_))))
}

/// Parses a line `arity n = a | b;`, and adds its `constructors`.
fn arity_line(parser: &mut Parser<'_>, constructors: &mut Vec<(Expr, u32)>) -> Parsed<()> {
    for name in &parser.attributes(Owner::Rule).written {
        parser.refuse(name.loc, "constructors take no attributes", "move it onto a rule");
    }
    parser.bump();
    let arity = parser.count()?;
    parser.expect("=")?;
    loop {
        constructors.push((constructor(parser)?, arity));
        if !parser.eat("|") {
            return parser.expect(";");
        }
    }
}

fn constructor(parser: &mut Parser<'_>) -> Parsed<Expr> {
    let constructor = parser.primary()?;
    for mark in ["/", ","] {
        if parser.sees(0, mark) {
            let help = format!("write `|` in place of `{mark}`");
            let message = "constructors are alternatives with no order";
            return Err(parser.refuse(parser.loc(), message, help));
        }
    }
    let is_plain = matches!(
        constructor.kind,
        ExprKind::Literal(_)
            | ExprKind::Class { .. }
            | ExprKind::Any
            | ExprKind::Call { .. }
            | ExprKind::Invalid
    );
    // If the next line starts here, only the `;` is missing, and the caller says so.
    let is_whole = parser.is_done()
        || parser.sees(0, "|")
        || parser.sees(0, ";")
        || parser.sees_word(0, "arity")
        || parser.sees_rule();
    if !is_plain || !is_whole {
        let message = "a constructor is one literal, class or `token` rule";
        let help = "write `token name = …;`, and name that here";
        return Err(parser.refuse(constructor.loc, message, help));
    }
    Ok(constructor)
}
