//! A clause is *nullable* if, by its form, it may succeed without reading.
//!
//! The answer errs towards yes. So a clause that is not nullable certainly reads when it succeeds,
//! which is what makes loops and recursion end.

use super::clause::{Clause, ClauseKind, Grammar, HookKind, Origin};
use crate::base::diagnostic::Diagnostics;
use crate::base::graph::{self, Worklist};
use crate::syntax::ast::Block;

pub struct Nullable<'g> {
    grammar: &'g Grammar,
    instances: Vec<bool>,
}

impl<'g> Nullable<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let calls = grammar.call_graph();
        let callers = graph::reversed(&calls);
        let mut nullable = Self { grammar, instances: vec![false; calls.len()] };
        let mut worklist = Worklist::new(calls.len(), graph::postorder(&calls, 0..calls.len()));
        while let Some(id) = worklist.pop() {
            if !nullable.instances[id] && nullable.clause(&grammar.instances[id].body) {
                nullable.instances[id] = true;
                worklist.extend(callers[id].iter().copied());
            }
        }
        nullable
    }

    pub fn instance(&self, id: usize) -> bool {
        self.instances[id]
    }

    pub fn clause(&self, clause: &Clause) -> bool {
        match &clause.kind {
            ClauseKind::Fail | ClauseKind::Stop(_) | ClauseKind::Unwind(_) => false,
            // A table is held to that.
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
                    HookKind::BackReference => {
                        self.clause(&self.grammar.bindings[hook.uses[0].binding].body)
                    }
                    _ => true,
                }
            }
        }
    }

    /// Reports each loop that could turn for ever.
    pub fn check_loops(&self, blocks: &[Block], diagnostics: &mut Diagnostics) {
        let rule_name = |clause: &Clause| {
            let callee = &self.grammar.instances[clause.callee()?];
            let rule = &blocks[callee.definition.block].rules[callee.definition.rule];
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
                    diagnostics
                        .error(clause.loc, EMPTY_LIST)
                        .help("make one of them read something");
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

/// For a loop over `body`, which may be a call of `rule`.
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
