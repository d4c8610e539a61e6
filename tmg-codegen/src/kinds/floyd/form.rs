//! What a `floyd` block cannot hold, though the notation has it.

use crate::base::diagnostic::Diagnostics;
use crate::check::Checked;
use crate::check::clause::{Clause, ClauseKind, HookKind};
use crate::syntax::ast::{Block, Role};

pub fn check_block(block: &Block, diagnostics: &mut Diagnostics) {
    if let Some(token) = &block.token {
        diagnostics
            .error(token.loc, "a `floyd` block finds its own tokens, in `str` or `[u8]`")
            .help("for tokens from elsewhere, use a `grammar` with an `operators` table");
    }
    for rule in &block.rules {
        if let Some(instead) = &rule.attributes.recover {
            diagnostics
                .error(instead.loc, "a `floyd` block does not recover from errors")
                .help("remove `#[recover]`, or use a `grammar`");
        }
        let (message, help) = match rule.role {
            _ if !rule.is_entry() => continue,
            Role::Plain if rule.name.text == "TABLES" => {
                ("`TABLES` names the tables of the block", "rename the rule")
            }
            Role::Plain => continue,
            _ => (
                "only a plain rule of a `floyd` block can be `pub`",
                "remove `pub`, or call it from a plain rule that has it",
            ),
        };
        diagnostics.error(rule.name.loc, message).help(help);
    }
}

/// Reports a `clause` of a plain rule that means nothing in a context-free grammar.
pub fn refuse(checked: &Checked<'_>, clause: &Clause, diagnostics: &mut Diagnostics) {
    const IN_TOKEN: &str = "move it into a `token` rule";
    const IN_GRAMMAR: &str = "move it into a `token` rule, or use a `grammar`";
    let (what, help) = match &clause.kind {
        ClauseKind::Terminal(_) => ("a class of characters", IN_TOKEN),
        ClauseKind::Call(_) => {
            ("a call of a `skip` rule", "skipped text never reaches the rules; make it a `token`")
        }
        ClauseKind::End => ("`$`", "remove it: a `pub` rule matches the whole input"),
        ClauseKind::Commit(_) => ("`^`", "remove it: the automaton never goes back"),
        ClauseKind::Table(_) => {
            ("an operator table", "write a rule for each level, or use a `grammar`")
        }
        ClauseKind::And(_) | ClauseKind::Not { .. } => ("a lookahead", IN_GRAMMAR),
        ClauseKind::If(_) => ("`if`", IN_GRAMMAR),
        ClauseKind::Fail | ClauseKind::Stop(_) | ClauseKind::Unwind(_) => ("`fail`", IN_GRAMMAR),
        _ => match clause.hook().map(|hook| &checked.grammar.hooks[hook].kind) {
            Some(HookKind::Condition { .. }) => ("a condition", IN_GRAMMAR),
            Some(HookKind::BackReference) => ("a back-reference", IN_GRAMMAR),
            Some(HookKind::Pattern(_)) => return,
            _ => ("a computed count", IN_GRAMMAR),
        },
    };
    diagnostics
        .error(clause.loc, format!("{what} cannot stand in a plain rule of a `floyd` block"))
        .help(help);
}
