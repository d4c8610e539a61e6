//! What each kind of block leaves out of the notation.

use crate::base::diagnostic::{Diagnostics, Loc};
use crate::base::symbols::Alphabet;
use crate::syntax::ast::{Block, BlockKind, Expr, ExprKind, Literal, Role, Rule};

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
            missing_form(block.kind, expr).into_iter().for_each(|what| refuse(expr.loc, what));
        });
    }
}

fn has_attribute(kind: BlockKind, name: &str) -> bool {
    match name {
        "outcomes" => kind == BlockKind::Schema,
        "deterministic" => matches!(kind, BlockKind::Bnf | BlockKind::Pushdown),
        "expected" if kind == BlockKind::Terms => true,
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
        _ if block.kind == BlockKind::Terms => return None,
        Role::Token => "`token` rules",
        Role::Skip => "`skip` rules",
        Role::Plain => return None,
    })
}

fn missing_form(kind: BlockKind, expr: &Expr) -> Option<&'static str> {
    Some(match expr.kind {
        ExprKind::Action { .. } => "actions",
        ExprKind::Condition { .. } => "conditions",
        ExprKind::Counted { .. } => "computed counts",
        ExprKind::BackReference(_) => "back-references",
        ExprKind::Commit(_) => "`^`",
        ExprKind::FailMessage(_) => "`fail(\"…\")`",
        ExprKind::Table { .. } => "operator tables",
        _ if kind != BlockKind::Bnf => return None,
        ExprKind::And(_) | ExprKind::Not(_) => "lookaheads",
        ExprKind::Literal(Literal { whole_word: true, .. }) => "suffix `w`, which looks ahead",
        ExprKind::End => "`$`, since a rule matches the whole input anyway",
        ExprKind::If(_) => "`if`",
        ExprKind::Bind { .. } => "bindings",
        ExprKind::FailRule(_) => "`fail(rule)`",
        _ => return None,
    })
}

fn remedy(kind: BlockKind) -> &'static str {
    match kind {
        BlockKind::Grammar | BlockKind::Floyd | BlockKind::Pushdown => "remove it",
        BlockKind::Terms => "remove this; a `grammar` can have it, and can call `term`",
        BlockKind::Bnf => {
            "its rules are context-free, over characters or bytes; remove this, or make the block a `grammar`"
        }
        BlockKind::Schema => {
            "a schema keeps to the thesis; remove this, or make the block a `grammar`"
        }
    }
}
