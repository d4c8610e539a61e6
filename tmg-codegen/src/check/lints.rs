//! Things that compile, but are probably not what was meant.

use super::Checked;
use super::shadowing::Shadowing;
use super::term::{Definition, Origin, Term, TermKind};
use crate::diagnostic::{Diagnostics, Level, Lint};
use crate::syntax::ast::{Block, Role};

pub fn level(blocks: &[Block], definition: Definition, lint: Lint) -> Level {
    let block = &blocks[definition.block];
    let own = block.rules[definition.rule].attributes.level(lint);
    own.or_else(|| block.attributes.level(lint)).unwrap_or(Level::Warn)
}

pub fn unused_rules(blocks: &[Block], unused: &[Definition], diagnostics: &mut Diagnostics) {
    for &definition in unused {
        let name = &blocks[definition.block].rules[definition.rule].name;
        let level = level(blocks, definition, Lint::UnusedRule);
        let message = format!("the rule `{}` is never used", name.text);
        diagnostics.lint(
            Lint::UnusedRule,
            level,
            name.loc,
            message,
            "call it, make it `pub`, or remove it".into(),
        );
    }
}

pub fn unused_actions(
    Checked { blocks, grammar, .. }: &Checked<'_>,
    diagnostics: &mut Diagnostics,
) {
    for instance in &grammar.instances {
        let is_skipped =
            blocks[instance.definition.block].rules[instance.definition.rule].role == Role::Skip;
        let mut idle: Vec<(&Term, &str)> =
            instance.recover.iter().map(|instead| (instead, "in `#[recover]`")).collect();
        idle.extend(is_skipped.then_some((&instance.body, "while skipping")));
        instance.body.walk(&mut |term| {
            idle.extend(
                matches!(term.kind, TermKind::And(_) | TermKind::Not { .. })
                    .then_some((term, "in a lookahead")),
            )
        });
        for (term, place) in idle {
            term.walk(&mut |term| {
                let TermKind::Action { code, .. } = &term.kind else { return };
                let level = level(blocks, instance.definition, Lint::UnusedAction);
                diagnostics.lint(
                    Lint::UnusedAction,
                    level,
                    code.loc,
                    format!("an action never runs {place}"),
                    "remove it".into(),
                );
            });
        }
    }
}

pub fn shadowed_alternatives(checked: &Checked<'_>, diagnostics: &mut Diagnostics) {
    let Checked { blocks, grammar, targets, .. } = checked;
    let is_opaque = (grammar.instances.iter().enumerate())
        .map(|(id, instance)| {
            checked.cycle_of(id).is_some() || targets.contains(&instance.definition)
        })
        .collect();
    let mut shadowing = Shadowing::new(grammar, is_opaque);
    for (id, instance) in grammar.instances.iter().enumerate() {
        let level = level(blocks, instance.definition, Lint::ShadowedAlternative);
        // In left recursion the order of seeds and extensions means something else.
        if level == Level::Allow || checked.cycle_of(id).is_some() || instance.is_context_free {
            continue;
        }
        instance.body.walk(&mut |term| {
            let TermKind::Choice(alternatives) = &term.kind else { return };
            for (shadowed, by) in shadowing.find(alternatives) {
                let (what, other) = match instance.origin {
                    Origin::Skipping => {
                        ("`skip` rule", format!("`skip` rule {} of the block", by + 1))
                    }
                    _ => ("alternative", format!("alternative {} of the choice", by + 1)),
                };
                let message = format!("this {what} is never chosen: {other} matches first");
                let help = "put the longer one first, or remove this one".into();
                diagnostics.lint(Lint::ShadowedAlternative, level, shadowed.loc, message, help);
            }
        });
    }
}
