//! Things that compile, but are probably not what was meant.

use super::Checked;
use super::clause::{Clause, ClauseKind, Definition, Grammar, Instance, Origin, Terminal};
use super::shadowing::Shadowing;
use crate::base::collections::IntoVec;
use crate::base::diagnostic::{Diagnostics, Level, Lint};
use crate::syntax::ast::{Block, ExprKind, Role};
use crate::syntax::dialect::Alternatives;

pub fn level(blocks: &[Block], definition: Definition, lint: Lint) -> Level {
    let block = &blocks[definition.block];
    let own = block.rules[definition.rule].attributes.level(lint);
    own.or_else(|| block.attributes.level(lint)).unwrap_or(Level::Warn)
}

pub fn unused_rules(blocks: &[Block], unused: &[Definition], diagnostics: &mut Diagnostics) {
    for &definition in unused {
        let rule = &blocks[definition.block].rules[definition.rule];
        if rule.is_missing() {
            continue;
        }
        let name = &rule.name;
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
        let mut idle: Vec<(&Clause, &str)> =
            instance.recover.iter().map(|instead| (instead, "in `#[recover]`")).into_vec();
        idle.extend(is_skipped.then_some((&instance.body, "while skipping")));
        instance.body.walk(&mut |clause| {
            idle.extend(
                matches!(clause.kind, ClauseKind::And(_) | ClauseKind::Not { .. })
                    .then_some((clause, "in a lookahead")),
            )
        });
        for (clause, place) in idle {
            clause.walk(&mut |clause| {
                let ClauseKind::Action { code, .. } = &clause.kind else { return };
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

/// Whether the user wrote the body of an instance, as a rule with ordered choice. Otherwise its kind of
/// block has made it so, and the user could do nothing about a lint on its order.
fn is_written_as_ordered(blocks: &[Block], instance: &Instance) -> bool {
    let block = &blocks[instance.definition.block];
    block.dialect.alternatives != Alternatives::Unordered
        && !matches!(block.rules[instance.definition.rule].body.kind, ExprKind::Special(_))
}

/// Alternatives that an earlier one always beats, and parts that a repetition leaves nothing for.
pub fn unmatchable_parts(checked: &Checked<'_>, diagnostics: &mut Diagnostics) {
    let Checked { blocks, grammar, targets, .. } = checked;
    let is_opaque = (grammar.instances.iter().enumerate())
        .map(|(id, instance)| {
            checked.cycle_of(id).is_some() || targets.contains(&instance.definition)
        })
        .into_vec();
    let mut shadowing = Shadowing::new(grammar, is_opaque);
    for (id, instance) in
        grammar.instances.iter().enumerate().filter(|(_, instance)| !instance.is_run_by_machine)
    {
        if !is_written_as_ordered(checked.blocks, instance) {
            continue;
        }
        let mut report = |lint: Lint, clause: &Clause, message: String, help: &str| {
            diagnostics.lint(
                lint,
                level(blocks, instance.definition, lint),
                clause.loc,
                message,
                help.into(),
            );
        };
        instance.body.walk(&mut |clause| match &clause.kind {
            // In left recursion the order of seeds and extensions means something else.
            ClauseKind::Choice(alternatives) if checked.cycle_of(id).is_none() => {
                for (shadowed, by) in shadowing.find(alternatives) {
                    let (what, other) = match instance.origin {
                        Origin::Skipping => ("`skip` rule", format!("`skip` rule {} of the block", by + 1)),
                        _ => ("alternative", format!("alternative {} of the choice", by + 1)),
                    };
                    let message = format!("this {what} is never chosen: {other} matches first");
                    report(Lint::ShadowedAlternative, shadowed, message, "put the longer one first, or remove this one");
                }
            }
            ClauseKind::Sequence(_) => {
                for starved in shadowing.find_starved(&clause.parts()) {
                    let message = "this never matches: the repetition before it takes it too, and gives nothing back";
                    let help = "make the repetition stop before it, as in `(!end item)* end`, or write `item+`";
                    report(Lint::GreedyRepetition, starved, message.into(), help);
                }
            }
            _ => {}
        });
    }
}

/// Letters or digits that are read one by one where skipping comes before each.
pub fn split_tokens(Checked { blocks, grammar, .. }: &Checked<'_>, diagnostics: &mut Diagnostics) {
    for instance in grammar
        .instances
        .iter()
        .filter(|instance| instance.skipping.is_some() && !instance.is_run_by_machine)
        .filter(|instance| is_written_as_ordered(blocks, instance))
    {
        let is_letter = |clause: &Clause| is_letters(grammar, clause, 4);
        let mut run: Option<&Clause> = None;
        instance.body.walk(&mut |clause| {
            let is_run = match &clause.kind {
                ClauseKind::Repeat { body, max, .. } => {
                    max.is_none_or(|max| max > 1) && is_letter(body)
                }
                ClauseKind::Sequence(_) => {
                    clause.parts().windows(2).any(|pair| is_letter(pair[0]) && is_letter(pair[1]))
                }
                _ => false,
            };
            run = run.or(is_run.then_some(clause));
        });
        let Some(run) = run else { continue };
        let message =
            "skipped text may stand between these characters, so that `1 2` reads as `12`".into();
        let help = "make them a `token` rule".into();
        diagnostics.lint(
            Lint::SplitToken,
            level(blocks, instance.definition, Lint::SplitToken),
            run.loc,
            message,
            help,
        );
    }
}

/// Whether `clause` is a class that is mainly for letters or digits, or a repetition of one, after
/// skipping. It looks through so many `calls`.
fn is_letters(grammar: &Grammar, clause: &Clause, calls: usize) -> bool {
    match &clause.kind {
        ClauseKind::Sequence(parts) if clause.is_after_skipping() => match &parts[1].kind {
            ClauseKind::Terminal(Terminal { is_literal: false, letters, .. }) => {
                let holds = |low: char, high: char| letters[0].meets(low.into(), high.into());
                (holds('0', '9') || holds('a', 'z') || holds('A', 'Z')) && !holds(' ', ' ')
            }
            _ => false,
        },
        ClauseKind::Repeat { body, .. } => is_letters(grammar, body, calls),
        ClauseKind::Bind { body, .. } => is_letters(grammar, body, calls),
        ClauseKind::Choice(alternatives) => {
            alternatives.iter().all(|clause| is_letters(grammar, clause, calls.saturating_sub(1)))
        }
        &ClauseKind::Call(callee) => {
            calls > 0 && is_letters(grammar, &grammar.instances[callee].body, calls - 1)
        }
        _ => false,
    }
}
