//! The inside of a `terms` block: rules, and lines `arity n = a | b;`.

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

/// The rules of the block. The first is `term`, which the lines of constructors make up.
fn rules(parser: &mut Parser<'_>, block: &Block) -> Vec<Rule> {
    let (mut rules, mut constructors, mut is_sound) = (Vec::new(), Vec::new(), true);
    while !parser.is_done() {
        // Docs may stand before a line of constructors too.
        let docs = (0..).step_by(2).find(|&ahead| !parser.sees(ahead, "#")).unwrap_or(0);
        let parsed = if parser.sees_word(docs, "arity")
            && (matches!(parser.peek(docs + 1), Some(TokenTree::Literal(_)))
                || (parser.sees(docs + 1, "-") && !parser.sees(docs + 1, "->")))
        {
            parser.attributes(Owner::Rule).written.iter().for_each(|name| {
                parser.refuse(name.loc, "constructors take no attributes", "move it onto a rule");
            });
            line(parser).map(|own| constructors.extend(own))
        } else {
            parser.rule(&Parser::rule_body).map(|rule| rules.push(rule))
        };
        if parsed.is_err() {
            is_sound = false;
            parser.skip_rule();
        }
    }
    for rule in rules.iter_mut().filter(|rule| rule.is_public()) {
        parser.refuse(
            rule.name.loc,
            "a `terms` block has one `pub` rule, its `term`",
            "remove `pub`",
        );
        rule.visibility = Default::default();
    }
    let body = if is_sound {
        ExprKind::Special(Box::new(WrittenSignature(constructors)))
    } else {
        ExprKind::Invalid
    };
    rules.insert(0, Rule::entry("term", &block.name, body));
    rules
}

/// A line `arity n = a | b;`.
fn line(parser: &mut Parser<'_>) -> Parsed<Vec<(Expr, u32)>> {
    parser.bump();
    let (arity, mut constructors) = (parser.count()?, Vec::new());
    parser.expect("=")?;
    loop {
        let constructor = parser.primary()?;
        let is_plain = matches!(
            constructor.kind,
            ExprKind::Literal(_)
                | ExprKind::Class { .. }
                | ExprKind::Any
                | ExprKind::Call { .. }
                | ExprKind::Invalid
        );
        if let Some(mark) = ["/", ","].into_iter().find(|mark| parser.sees(0, mark)) {
            return Err(parser.refuse(
                parser.loc(),
                "constructors are alternatives with no order",
                format!("write `|` in place of `{mark}`"),
            ));
        }
        if !is_plain
            || !(parser.is_done()
                || parser.sees(0, "|")
                || parser.sees(0, ";")
                || parser.sees_word(0, "arity")
                || parser.sees_rule())
        {
            let message = "a constructor is one literal, class or `token` rule";
            return Err(parser.refuse(
                constructor.loc,
                message,
                "write `token name = …;`, and name that here",
            ));
        }
        constructors.push((constructor, arity));
        if !parser.eat("|") {
            return parser.expect(";").map(|()| constructors);
        }
    }
}
