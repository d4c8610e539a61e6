//! Refuses the parts of the notation that the dialect of a block leaves out.

use crate::base::diagnostic::{Diagnostics, Loc};
use crate::base::symbols::Alphabet;
use crate::syntax::ast::{Block, Expr, ExprKind, Role, Rule};
use crate::syntax::dialect::Dialect;
use crate::syntax::is_common;

pub fn check(block: &Block, diagnostics: &mut Diagnostics) {
    let dialect = block.dialect;
    let mut refuse = |loc: Loc, what: &str| dialect.refuse(loc, what, diagnostics);
    for name in &block.attributes.written {
        let is_special = dialect.block_attributes.iter().any(|known| known.name == name.text);
        if !is_special && !is_common(&name.text) {
            refuse(name.loc, &format!("`#[{}]`", name.text));
        }
    }
    if !dialect.has_rust {
        if !block.generics.is_empty() || !block.arguments.is_empty() {
            refuse(block.name.loc, "arguments or generics");
        }
        if block.alphabet == Alphabet::Tokens {
            refuse(block.name.loc, "tokens for its input");
        }
    }
    for rule in &block.rules {
        for name in &rule.attributes.written {
            if !dialect.rule_attributes.contains(&name.text.as_str()) {
                refuse(name.loc, &format!("`#[{}]`", name.text));
            }
        }
        if let Some(what) = refused_header(dialect, rule) {
            refuse(rule.name.loc, what);
        }
        rule.body.walk(&mut |expr| {
            if let Some(what) = refused_form(dialect, expr) {
                refuse(expr.loc, what);
            }
        });
    }
}

/// If the dialect lacks something that stands before the rule's `=`, gives what an error calls it.
fn refused_header(dialect: &Dialect, rule: &Rule) -> Option<&'static str> {
    match rule.role {
        _ if rule.gives.is_some() && !dialect.has_rust => Some("types"),
        Role::Token if !dialect.has_tokens => Some("`token` rules"),
        Role::Skip if !dialect.has_tokens => Some("`skip` rules"),
        _ => None,
    }
}

/// If the dialect lacks this form of expression, gives what an error calls it.
fn refused_form(dialect: &Dialect, expr: &Expr) -> Option<&'static str> {
    Some(match expr.kind {
        _ if dialect.has_rust => return (dialect.lacks)(expr),
        ExprKind::Action { .. } => "actions",
        ExprKind::Condition { .. } => "conditions",
        ExprKind::Counted { .. } => "computed counts",
        ExprKind::BackReference(_) => "back-references",
        ExprKind::Commit(_) => "`^`",
        ExprKind::FailMessage(_) => "`fail(\"…\")`",
        ExprKind::Table { .. } => "operator tables",
        _ => return (dialect.lacks)(expr),
    })
}
