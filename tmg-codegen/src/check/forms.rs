//! What each kind of block leaves out of the notation.

use crate::diagnostic::{Diagnostics, Loc};
use crate::symbols::Alphabet;
use crate::syntax::ast::{Block, BlockKind, Expr, ExprKind, Role, Rule};

pub fn check(block: &Block, diagnostics: &mut Diagnostics) {
    let mut refuse = |loc: Loc, what: &str| {
        let message = format!("a `{}` block has no {what}", block.kind.word());
        diagnostics.error(loc, message).help(remedy(block.kind));
    };
    let attributes = block.rules.iter().map(|rule| &rule.attributes).chain([&block.attributes]);
    for name in attributes.flat_map(|attributes| &attributes.written) {
        if !has_attribute(block.kind, &name.text) {
            refuse(name.loc, &format!("`#[{}]`", name.text));
        }
    }
    if matches!(block.kind, BlockKind::Grammar | BlockKind::Floyd) {
        return;
    }
    if !block.generics.is_empty() || !block.arguments.is_empty() {
        refuse(block.name.loc, "arguments or generics");
    }
    if block.alphabet == Alphabet::Tokens {
        refuse(block.name.loc, "tokens for its input");
    }
    for rule in &block.rules {
        missing_header(block, rule).into_iter().for_each(|what| refuse(rule.name.loc, what));
        rule.body.walk(&mut |expr| {
            missing_form(expr).into_iter().for_each(|what| refuse(expr.loc, what));
        });
    }
}

fn has_attribute(kind: BlockKind, name: &str) -> bool {
    match name {
        "outcomes" => kind == BlockKind::Schema,
        "expected" | "recover" | "pure" => matches!(kind, BlockKind::Grammar | BlockKind::Floyd),
        _ => true,
    }
}

fn missing_header(block: &Block, rule: &Rule) -> Option<&'static str> {
    Some(match rule.role {
        _ if rule.gives.is_some() => "types",
        _ if block.attributes.outcomes.is_some() && !rule.parameters.is_empty() => {
            "templates beside `#[outcomes]`"
        }
        Role::Token => "`token` rules",
        Role::Skip => "`skip` rules",
        Role::Plain => return None,
    })
}

fn missing_form(expr: &Expr) -> Option<&'static str> {
    Some(match expr.kind {
        ExprKind::Action { .. } => "actions",
        ExprKind::Condition { .. } => "conditions",
        ExprKind::Counted { .. } => "computed counts",
        ExprKind::BackReference(_) => "back-references",
        ExprKind::Commit(_) => "`^`",
        ExprKind::FailMessage(_) => "`fail(\"…\")`",
        ExprKind::Table { .. } => "operator tables",
        _ => return None,
    })
}

fn remedy(kind: BlockKind) -> &'static str {
    match kind {
        BlockKind::Grammar | BlockKind::Floyd => "remove it",
        BlockKind::Schema => {
            "a schema keeps to the thesis; remove this, or make the block a `grammar`"
        }
    }
}
