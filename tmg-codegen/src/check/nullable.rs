//! Finds the clauses that are *nullable*: those that may succeed without reading, such as `"a"?`.
//!
//! The answer goes by the form of a clause, and errs towards yes: `!""` counts though it never
//! succeeds. So a clause that is not nullable certainly reads when it succeeds, and a loop over it
//! ends.

use super::clause::{Clause, ClauseKind, Grammar, HookKind, InstanceId, Origin};
use crate::base::diagnostic::Diagnostics;

use crate::syntax::ast::Block;

/// Knows which instances of a grammar are nullable, and from that which clauses are.
pub struct Nullable<'g> {
    grammar: &'g Grammar,
    instances: Vec<bool>,
}

impl<'g> Nullable<'g> {
    /// Starts with no instance nullable, and marks those whose bodies are until nothing changes.
    pub fn new(grammar: &'g Grammar) -> Self {
        let mut nullable = Self { grammar, instances: vec![false; grammar.instances.len()] };
        grammar.settle(&mut |id| {
            let is_new = !nullable.instances[id] && nullable.clause(&grammar.instances[id].body);
            nullable.instances[id] |= is_new;
            is_new
        });
        nullable
    }

    pub fn instance(&self, id: InstanceId) -> bool {
        self.instances[id]
    }

    pub fn clause(&self, clause: &Clause) -> bool {
        match &clause.kind {
            ClauseKind::Fail | ClauseKind::Stop(_) | ClauseKind::Unwind(_) => false,
            // `operators::check` refuses a table that could match nothing.
            ClauseKind::Table(_) | ClauseKind::Operand(..) => false,
            ClauseKind::Empty
            | ClauseKind::End
            | ClauseKind::SignEnd(_)
            | ClauseKind::Skip(_)
            | ClauseKind::And(_)
            | ClauseKind::Farther(_)
            | ClauseKind::Not { .. } => true,
            ClauseKind::Terminal(terminal) => terminal.letters.is_empty(),
            ClauseKind::Call(callee) => self.instances[*callee],
            ClauseKind::Sequence(parts) => parts.iter().all(|part| self.clause(part)),
            ClauseKind::Choice(alternatives) => {
                alternatives.iter().any(|alternative| self.clause(alternative))
            }
            ClauseKind::If(parts) => {
                (self.clause(&parts[0]) && self.clause(&parts[1])) || self.clause(&parts[2])
            }
            ClauseKind::Repeat { body, min, .. } => *min == 0 || self.clause(body),
            ClauseKind::List { item: body, .. }
            | ClauseKind::Commit(body)
            | ClauseKind::Action { body, .. } => self.clause(body),
            ClauseKind::Bind { body, .. } => self.clause(body),
            ClauseKind::Counted { .. } => true,
            ClauseKind::Hook(hook) => {
                let hook = &self.grammar.hooks[*hook];
                match hook.kind {
                    HookKind::Pattern(_) => false,
                    HookKind::BackReference => self.clause(self.grammar.referent(hook)),
                    _ => true,
                }
            }
        }
    }

    /// Reports each loop that could turn for ever.
    pub fn check_loops(&self, blocks: &[Block], diagnostics: &mut Diagnostics) {
        let rule_name = |clause: &Clause| {
            let callee = &self.grammar.instances[clause.callee()?];
            let rule = callee.definition.rule_in(blocks);
            (callee.origin == Origin::Rule).then_some(&rule.name.text)
        };
        for instance in &self.grammar.instances {
            let is_skipping = instance.origin == Origin::Skipping;
            instance.walk(&mut |clause| match &clause.kind {
                ClauseKind::Call(_) if is_skipping && self.clause(clause) => {
                    let name = rule_name(clause).map_or("", String::as_str);
                    let message = format!("the `skip` rule `{name}` can match nothing");
                    diagnostics.error(clause.loc, message).help(SKIPPING_REPEATS);
                }
                ClauseKind::Repeat { body, max: None, .. } if !is_skipping && self.clause(body) => {
                    diagnostics.error(body.loc, EMPTY_BODY).help(remedy(body, rule_name(body)));
                }
                ClauseKind::Counted { body, .. } if self.clause(body) => {
                    diagnostics.error(body.loc, EMPTY_TURNS).help("make every turn read something");
                }
                ClauseKind::List { item, separator }
                    if self.clause(item) && self.clause(separator) =>
                {
                    let help = "make one of them read something";
                    diagnostics.error(clause.loc, EMPTY_LIST).help(help);
                }
                _ => {}
            });
        }
    }
}

const SKIPPING_REPEATS: &str =
    "skipping repeats by itself, so make the rule read something: `+` in place of `*`";
const EMPTY_BODY: &str = "the body of this loop can match nothing, so it would never end";
const EMPTY_TURNS: &str = "the body of this loop can match nothing, so nothing bounds its turns";
const EMPTY_LIST: &str =
    "both the item and the separator of this list can match nothing, so it would never end";

/// The help for a loop over a nullable `body`. If the body is a call, `rule` is the callee's name.
fn remedy(body: &Clause, rule: Option<&String>) -> String {
    match (&body.kind, rule) {
        (_, Some(rule)) => format!(
            "`{rule}` can match nothing; make it read something, or repeat a rule that does"
        ),
        (ClauseKind::Not { .. } | ClauseKind::And(_), _) => {
            "a lookahead reads nothing; follow it with what to read, as in `(!\"x\" .)*`".into()
        }
        _ => "make every turn read something: look for a `?`, `*` or `()` inside".into(),
    }
}
