//! A term is *nullable* if, by its form, it may succeed without reading.
//!
//! The answer errs towards yes. So a term that is not nullable certainly reads when it succeeds,
//! which is what makes loops and recursion end.

use super::term::{Grammar, HookKind, Origin, Term, TermKind};
use crate::diagnostic::Diagnostics;
use crate::graph::{self, Worklist};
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
            if !nullable.instances[id] && nullable.term(&grammar.instances[id].body) {
                nullable.instances[id] = true;
                worklist.extend(callers[id].iter().copied());
            }
        }
        nullable
    }

    pub fn instance(&self, id: usize) -> bool {
        self.instances[id]
    }

    pub fn term(&self, term: &Term) -> bool {
        match &term.kind {
            TermKind::Fail | TermKind::Stop(_) | TermKind::Unwind(_) => false,
            // A table is held to that.
            TermKind::Table(_) | TermKind::Operand(..) => false,
            TermKind::Empty
            | TermKind::End
            | TermKind::SignEnd(_)
            | TermKind::Skip(_)
            | TermKind::And(_)
            | TermKind::Farther(_)
            | TermKind::Not { .. } => true,
            TermKind::Terminal(terminal) => terminal.letters.is_empty(),
            TermKind::Call(callee) => self.instances[*callee],
            TermKind::Sequence(parts) => parts.iter().all(|part| self.term(part)),
            TermKind::Choice(alternatives) => {
                alternatives.iter().any(|alternative| self.term(alternative))
            }
            TermKind::If(parts) => {
                (self.term(&parts[0]) && self.term(&parts[1])) || self.term(&parts[2])
            }
            TermKind::Repeat { body, min, .. } => *min == 0 || self.term(body),
            TermKind::List { item: body, .. }
            | TermKind::Commit(body)
            | TermKind::Action { body, .. } => self.term(body),
            TermKind::Bind { body, .. } => self.term(body),
            TermKind::Counted { .. } => true,
            TermKind::Hook(hook) => {
                let hook = &self.grammar.hooks[*hook];
                match hook.kind {
                    HookKind::Pattern(_) => false,
                    HookKind::BackReference => {
                        self.term(&self.grammar.bindings[hook.uses[0].binding].body)
                    }
                    _ => true,
                }
            }
        }
    }

    /// Reports each loop that could turn for ever.
    pub fn check_loops(&self, blocks: &[Block], diagnostics: &mut Diagnostics) {
        let rule_name = |term: &Term| {
            let callee = &self.grammar.instances[term.callee()?];
            let rule = &blocks[callee.definition.block].rules[callee.definition.rule];
            (callee.origin == Origin::Rule).then_some(&rule.name.text)
        };
        for instance in &self.grammar.instances {
            let is_skipping = instance.origin == Origin::Skipping;
            instance.walk(&mut |term| match &term.kind {
                TermKind::Call(_) if is_skipping && self.term(term) => {
                    let name = rule_name(term).map_or("", String::as_str);
                    let message = format!("the `skip` rule `{name}` can match nothing");
                    diagnostics.error(term.loc, message).help(SKIPPING_REPEATS);
                }
                TermKind::Repeat { body, max: None, .. } if !is_skipping && self.term(body) => {
                    diagnostics.error(body.loc, EMPTY_BODY).help(remedy(body, rule_name(body)));
                }
                TermKind::Counted { body, .. } if self.term(body) => {
                    diagnostics.error(body.loc, EMPTY_TURNS).help("make every turn read something");
                }
                TermKind::List { item, separator } if self.term(item) && self.term(separator) => {
                    diagnostics.error(term.loc, EMPTY_LIST).help("make one of them read something");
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
fn remedy(body: &Term, rule: Option<&String>) -> String {
    match (&body.kind, rule) {
        (_, Some(rule)) => format!(
            "`{rule}` can match nothing; make it read something, or repeat a rule that does"
        ),
        (TermKind::Not { .. } | TermKind::And(_), _) => {
            "a lookahead reads nothing; follow it with what to read, as in `(!\"x\" .)*`".into()
        }
        _ => "make every turn read something: look for a `?`, `*` or `()` inside".into(),
    }
}
