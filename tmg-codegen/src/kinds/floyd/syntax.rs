//! The notation of a `floyd` block.
//!
//! Its tokens have the whole notation of a `grammar`, so the dialect rules out nothing. What means
//! nothing in a context-free rule is refused here, once it is known which rules are plain.

use crate::base::diagnostic::Diagnostics;
use crate::check::Checked;
use crate::check::clause::{Clause, ClauseKind, HookKind};
use crate::syntax::ast::{Block, Role};
use crate::syntax::dialect::{Alternatives, Dialect, Sharing};

pub const DIALECT: Dialect = Dialect {
    word: "floyd",
    alternatives: Alternatives::OrderedInTokens,
    sharing: Sharing::Tokens,
    ..Dialect::FULL
};

/// Reports what the block's header, and those of its rules, cannot have.
pub fn check_headers(block: &Block, diagnostics: &mut Diagnostics) {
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
        if rule.is_entry() && rule.role != Role::Plain {
            diagnostics
                .error(rule.name.loc, "only a plain rule of a `floyd` block can be `pub`")
                .help("remove `pub`, or call it from a plain rule that has it");
        } else if rule.is_entry() && rule.name.text == "TABLES" {
            diagnostics
                .error(rule.name.loc, "`TABLES` names the tables of the block")
                .help("rename the rule");
        }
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
            // Only a block that reads tokens has patterns, and its header has been refused.
            Some(HookKind::Pattern(_)) => return,
            _ => ("a computed count", IN_GRAMMAR),
        },
    };
    diagnostics
        .error(clause.loc, format!("{what} cannot stand in a plain rule of a `floyd` block"))
        .help(help);
}
