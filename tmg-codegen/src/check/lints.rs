//! Finds things that compile, but are probably not what was meant.

use super::Checked;
use super::clause::{Clause, ClauseKind, Definition, Grammar, InstanceId, Origin, Terminal};
use super::shadowing::Shadowing;
use crate::base::diagnostic::{Diagnostics, Level, Lint, Loc};
use crate::syntax::ast::{Block, ExprKind, Role};
use crate::syntax::dialect::Alternatives;

/// The level of a lint in a rule. The rule's attributes win over those of its block.
pub fn level(blocks: &[Block], definition: Definition, lint: Lint) -> Level {
    let of_rule = definition.rule_in(blocks).attributes.level(lint);
    of_rule.or(blocks[definition.block].attributes.level(lint)).unwrap_or(Level::Warn)
}

pub fn check(checked: &Checked<'_>, diagnostics: &mut Diagnostics) {
    let mut linter = Linter { checked, diagnostics };
    let mut shadowing = Shadowing::new(checked);
    for &definition in &checked.grammar.unused {
        linter.unused_rule(definition);
    }
    for id in 0..checked.grammar.instances.len() {
        linter.unused_actions(id);
        if is_written_as_ordered(checked, id) {
            linter.unmatchable_parts(id, &mut shadowing);
            linter.split_token(id);
        }
    }
}

/// Whether the user wrote the body of an instance as a rule with ordered choice. Only then do the
/// lints on order apply. Other bodies have no order, or one that the generator chose and the user
/// cannot change.
fn is_written_as_ordered(checked: &Checked<'_>, id: InstanceId) -> bool {
    let instance = &checked.grammar.instances[id];
    !instance.is_run_by_machine
        && checked.blocks[instance.definition.block].dialect.alternatives != Alternatives::Unordered
        && !matches!(checked.rule_of(id).body.kind, ExprKind::Special(_))
}

struct Linter<'c, 'g> {
    checked: &'c Checked<'g>,
    diagnostics: &'c mut Diagnostics,
}

impl<'g> Linter<'_, 'g> {
    /// Reports a lint at the level that it has in `rule`.
    fn report(&mut self, lint: Lint, rule: Definition, loc: Loc, message: &str, help: &str) {
        let level = level(self.checked.blocks, rule, lint);
        self.diagnostics.lint(lint, level, loc, message.into(), help.into());
    }

    fn unused_rule(&mut self, definition: Definition) {
        let rule = self.checked.rule(definition);
        if !rule.is_missing() {
            let message = format!("the rule `{}` is never used", rule.name.text);
            let help = "call it, make it `pub`, or remove it";
            self.report(Lint::UnusedRule, definition, rule.name.loc, &message, help);
        }
    }

    /// Reports the actions that stand where no value is ever built.
    fn unused_actions(&mut self, id: InstanceId) {
        let instance = &self.checked.grammar.instances[id];
        let is_skipped = self.checked.rule_of(id).role == Role::Skip;
        let mut report_all_in = |clause: &Clause, place: &str| {
            clause.walk(&mut |clause| {
                let ClauseKind::Action { code, .. } = &clause.kind else { return };
                let message = format!("an action never runs {place}");
                let help = "remove it";
                self.report(Lint::UnusedAction, instance.definition, code.loc, &message, help);
            });
        };
        if let Some(recover) = &instance.recover {
            report_all_in(recover, "in `#[recover]`");
        }
        if is_skipped {
            report_all_in(&instance.body, "while skipping");
        }
        instance.body.walk(&mut |clause| {
            if let ClauseKind::And(_) | ClauseKind::Not { .. } = clause.kind {
                report_all_in(clause, "in a lookahead");
            }
        });
    }

    /// Reports alternatives that an earlier one always beats, as in `"<" / "<="`, and parts that a
    /// repetition leaves nothing for, as in `"a"* "a"`.
    fn unmatchable_parts(&mut self, id: InstanceId, shadowing: &mut Shadowing<'g>) {
        let checked = self.checked;
        let instance = &checked.grammar.instances[id];
        let rule = instance.definition;
        let (what, whole) = match instance.origin {
            Origin::Skipping => ("`skip` rule", "block"),
            _ => ("alternative", "choice"),
        };

        instance.body.walk(&mut |clause| match &clause.kind {
            // In left recursion, a seed does not compete with the extensions after it.
            ClauseKind::Choice(alternatives) if checked.cycle_of(id).is_none() => {
                for (shadowed, by) in shadowing.find(alternatives) {
                    let other = format!("{what} {} of the {whole}", by + 1);
                    let message = format!("this {what} is never chosen: {other} matches first");
                    let help = "put the longer one first, or remove this one";
                    self.report(Lint::ShadowedAlternative, rule, shadowed.loc, &message, help);
                }
            }
            ClauseKind::Sequence(_) => {
                for starved in shadowing.find_starved(&clause.parts()) {
                    let message = "this never matches: the repetition before it takes it too, \
                                   and gives nothing back";
                    let help = "make the repetition stop before it, as in `(!end item)* end`, \
                                or write `item+`";
                    self.report(Lint::GreedyRepetition, rule, starved.loc, message, help);
                }
            }
            _ => {}
        });
    }

    /// Reports the first run of letters or digits that has skipping before each, such as
    /// `['0'..='9']+` outside any token.
    fn split_token(&mut self, id: InstanceId) {
        const MAX_CALLS: usize = 4;
        let grammar = self.checked.grammar;
        let instance = &grammar.instances[id];
        if instance.skipping.is_none() {
            return;
        }
        let is_letter = |clause: &Clause| is_letters(grammar, clause, MAX_CALLS);
        let mut first_run = None;
        instance.body.walk(&mut |clause| {
            let is_run = match &clause.kind {
                ClauseKind::Repeat { body, max: None | Some(2..), .. } => is_letter(body),
                ClauseKind::Sequence(_) => {
                    clause.parts().windows(2).any(|pair| is_letter(pair[0]) && is_letter(pair[1]))
                }
                _ => false,
            };
            if is_run && first_run.is_none() {
                first_run = Some(clause.loc);
            }
        });
        let Some(loc) = first_run else { return };
        let message =
            "skipped text may stand between these characters, so that `1 2` reads as `12`";
        let help = "make them a `token` rule";
        self.report(Lint::SplitToken, instance.definition, loc, message, help);
    }
}

/// Whether `clause` skips and then reads a class of letters or digits, or repeats such a clause. A
/// class that holds the space too, such as `[^ '"']`, does not count. At most `calls` calls are
/// followed.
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
