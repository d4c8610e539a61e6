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
            TermKind::Empty
            | TermKind::End
            | TermKind::Skip(_)
            | TermKind::And(_)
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
        let grammar = self.grammar;
        let name = |callee: usize| {
            let definition = grammar.instances[callee].definition;
            &blocks[definition.block].rules[definition.rule].name.text
        };
        for instance in &grammar.instances {
            instance.walk(&mut |term| match &term.kind {
                TermKind::Call(callee) if instance.origin == Origin::Skipping && self.instances[*callee] => {
                    let help = "skipping repeats by itself, so make the rule read something: `+` in place of `*`";
                    diagnostics.error(term.loc, format!("the `skip` rule `{}` can match nothing", name(*callee))).help(help);
                }
                TermKind::Repeat { body, max: None, .. } if instance.origin != Origin::Skipping && self.term(body) => {
                    let help = match (&body.kind, body.callee()) {
                        (_, Some(callee)) if grammar.instances[callee].origin == Origin::Rule => {
                            format!("`{}` can match nothing; make it read something, or repeat a rule that does", name(callee))
                        }
                        (TermKind::Not { .. } | TermKind::And(_), _) => {
                            "a lookahead reads nothing; follow it with what to read, as in `(!\"x\" .)*`".into()
                        }
                        _ => "make every turn read something: look for a `?`, `*` or `()` inside".into(),
                    };
                    diagnostics.error(body.loc, "the body of this loop can match nothing, so it would never end").help(help);
                }
                TermKind::List { item, separator } if self.term(item) && self.term(separator) => {
                    let message = "both the item and the separator of this list can match nothing, so it would never end";
                    diagnostics.error(term.loc, message).help("make one of them read something");
                }
                _ => {}
            });
        }
    }
}
