//! The dispatch over the kinds of expression, and those kinds that need no file of their own.

use quote::quote;

use super::Emitter;
use super::choice::Alternative;
use super::code::{Code, Value};
use super::jump::{Exits, Jump};
use super::repetition::Turns;
use crate::base::symbols::Next;
use crate::emit::number;
use crate::ir::{Expr, Id};

impl Emitter<'_> {
    /// Adds `id` to `code`, which then stands at the end of the match.
    pub(super) fn expr(&mut self, code: &mut Code, id: Id, exits: &Exits) {
        if code.has_ended {
            return;
        }
        let fact = &self.facts[id];
        if !fact.viable().meets(code.next) {
            return self.leave(code, &exits.fail);
        }
        if fact.is_test_of_next(code.next) {
            return self.guard(code, fact.passes, &exits.fail);
        }
        if !self.may_idle(id) || fact.busy().includes(code.next) {
            return self.by_kind(code, id, exits);
        }
        // Blanks and lists are mostly empty. Testing the next byte then spares a call, or a look at
        // the memo table.
        let mut inner = code.branch(fact.busy());
        self.by_kind(&mut inner, id, exits);
        let test = self.test(code, fact.busy());
        let at = &code.at;
        code.bind(Value::Compound(test.choose(&inner.into_value(), &quote!(#at))));
    }

    /// Whether `id` never fails, and costs enough to enter that it should be passed over where it
    /// would match nothing.
    pub(super) fn may_idle(&self, id: Id) -> bool {
        let is_costly = match self.program[id] {
            Expr::Call(callee) => !self.inlining.is_forced[callee],
            Expr::Memoized(body, _) => matches!(self.program[body], Expr::Star(_)),
            _ => false,
        };
        is_costly && self.facts[id].fails.is_empty()
    }

    fn by_kind(&mut self, code: &mut Code, id: Id, exits: &Exits) {
        let program = self.program;
        match program[id] {
            Expr::Empty | Expr::Fail | Expr::End => unreachable!("the next byte decides these"),
            Expr::Stop => self.leave(code, &exits.stop),
            Expr::Unwind(target) => {
                let target = number(target);
                self.scope.misses.other = true;
                code.end(quote!(return Err(Miss::unwind(#target));));
            }
            Expr::Class(ref class) => self.class(code, class, &exits.fail),
            Expr::Scan(bytes) => self.scan(code, bytes, None),
            Expr::Call(callee) => self.call(code, callee, exits),
            Expr::Sequence(ref parts) => self.sequence(code, parts, exits),
            Expr::Choice(ref ids) => {
                let mut alternatives = Vec::new();
                for &id in ids {
                    alternatives.push(Alternative { id, next_stage: None });
                }
                self.choice(code, &alternatives, exits);
            }
            Expr::If(condition, then, otherwise) => {
                self.conditional(code, [condition, then, otherwise], exits);
            }
            Expr::Star(body) => self.repeat(code, body, &Turns::Any, exits),
            Expr::Count { body, turns, is_exact } => {
                let turns = if is_exact { Turns::Exactly(turns) } else { Turns::AtMost(turns) };
                self.repeat(code, body, &turns, exits);
            }
            Expr::Hook(ref hook) => self.hook(code, &quote!(hook), hook, exits),
            Expr::Counted(ref hook, None) => self.hook(code, &quote!(take), hook, exits),
            Expr::Counted(ref hook, Some(body)) => self.counted(code, hook, body, exits),
            Expr::Bind(body, rest) => self.bind(code, body, rest, exits),
            Expr::Grow(ref stages) => self.grow(code, id, stages, exits),
            Expr::And(body) => self.and(code, body, exits),
            Expr::Not(body) => self.not(code, body, exits),
            Expr::Commit(body) => self.expr(code, body, &exits.failing_to(exits.stop.clone())),
            Expr::Catch(target, body) => self.catch(code, target, body, exits),
            Expr::Farther(first, second) => self.farther(code, first, second, exits),
            Expr::Guard(body) => self.without_reentry(code, id, body, exits),
            Expr::Memoized(body, runs) => match program[body] {
                Expr::Scan(bytes) => self.scan(code, bytes, Some((body, runs))),
                Expr::Star(turn) => self.memoized_loop(code, body, turn, runs, exits),
                _ => self.memoized(code, id, body, runs, exits),
            },
            Expr::Noted(_, body) => self.expr(code, body, exits),
        }
    }

    fn sequence(&mut self, code: &mut Code, mut parts: &[Id], exits: &Exits) {
        while !parts.is_empty() && !code.has_ended {
            let mut written = self.literal(code, parts, &exits.fail);
            if written == 0 {
                self.expr(code, parts[0], exits);
                written = 1;
            }
            parts = &parts[written..];
        }
    }

    /// Adds `id`, but first tests the next byte, to spare a call that would fail at once.
    pub(super) fn guarded(&mut self, code: &mut Code, id: Id, exits: &Exits) {
        self.guard(code, self.facts[id].viable(), &exits.fail);
        self.expr(code, id, exits);
    }

    fn and(&mut self, code: &mut Code, body: Id, exits: &Exits) {
        let mut inner = code.attempt();
        self.expr(&mut inner, body, &Exits::of_lookahead(exits.fail.clone()));
        code.has_ended = inner.has_ended;
        code.push(inner.into_statements());
    }

    fn not(&mut self, code: &mut Code, body: Id, exits: &Exits) {
        let label = self.scope.label("not");
        let mut inner = code.attempt();
        self.guarded(&mut inner, body, &Exits::of_lookahead(Jump::Break(label.clone(), None)));
        if !inner.has_ended {
            self.leave(&mut inner, &exits.fail);
        }
        code.push_escapable(&label, inner);
    }

    fn conditional(
        &mut self,
        code: &mut Code,
        [condition, then, otherwise]: [Id; 3],
        exits: &Exits,
    ) {
        let done = self.scope.label("if");
        let to_else = self.scope.label("else");
        let mut outer = code.branch(Next::ALL);
        let mut inner = outer.branch(Next::ALL);
        self.guarded(&mut inner, condition, &exits.failing_to(Jump::Break(to_else.clone(), None)));
        self.expr(&mut inner, then, exits);
        self.finish(&mut inner, &done);
        outer.push_escapable(&to_else, inner);
        outer.next = outer.next & self.facts[condition].fails;
        self.expr(&mut outer, otherwise, exits);
        code.bind_block(&done, outer);
    }
}
