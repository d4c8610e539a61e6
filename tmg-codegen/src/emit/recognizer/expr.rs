//! Each kind of expression, and those that are simple enough to need no file of their own.

use quote::quote;

use super::Emitter;
use super::code::{Code, Name, Value};
use super::jump::{Exits, Jump};
use crate::base::symbols::Next;
use crate::emit::number;
use crate::ir::{Expr, Id};

impl Emitter<'_> {
    /// Adds `id` to `code`, which then stands at the end of the match.
    pub(super) fn expr(&mut self, code: &mut Code, id: Id, exits: &Exits) {
        let (program, fact) = (self.program, &self.facts[id]);
        if code.has_ended {
            return;
        }
        if !fact.viable().meets(code.next) {
            return self.leave(code, &exits.fail);
        }
        // It reads nothing, and the next byte alone decides.
        if !(fact.advances | fact.stops | fact.unwinds | (fact.passes & fact.fails))
            .meets(code.next)
        {
            return self.guard(code, fact.passes, &exits.fail);
        }
        match program[id] {
            Expr::Empty | Expr::Fail | Expr::End => unreachable!("the next byte decides these"),
            Expr::Stop => self.leave(code, &exits.stop),
            Expr::Unwind(target) => {
                let target = number(target);
                self.misses.other = true;
                code.end(quote!(return Err(Miss::unwind(#target));));
            }
            Expr::Class(ref class) => self.class(code, class, &exits.fail),
            Expr::Scan(bytes) => self.scan(code, bytes, None),
            Expr::Call(callee) if self.inlining.is_forced[callee] => self.call(code, callee, exits),
            Expr::Call(callee) => {
                self.unless_idle(code, id, |emitter, code| emitter.call(code, callee, exits))
            }
            Expr::Sequence(ref parts) => self.sequence(code, parts, exits),
            Expr::Choice(ref alternatives) => {
                self.choice(code, alternatives.iter().map(|&id| (id, None)), exits)
            }
            Expr::If(condition, then, otherwise) => {
                self.conditional(code, [condition, then, otherwise], exits)
            }
            Expr::Star(body) => self.star(code, body, exits),
            Expr::Count { body, turns, is_exact } => self.count(code, body, turns, is_exact, exits),
            Expr::Hook(ref hook) => self.hook(code, &quote!(hook), hook, exits),
            Expr::Counted(ref hook, None) => self.hook(code, &quote!(take), hook, exits),
            Expr::Counted(ref hook, Some(body)) => self.counted(code, hook, body, exits),
            Expr::Bind(body, rest) => self.bind(code, body, rest, exits),
            Expr::Grow(ref stages) => self.grow(code, id, stages, exits),
            Expr::And(body) => self.and(code, body, exits),
            Expr::Not(body) => self.not(code, body, exits),
            Expr::Commit(body) => self.expr(code, body, &exits.failing_to(exits.stop.clone())),
            Expr::Catch(target, body) => self.catch(code, target, body, exits),
            Expr::Farther(first, second) => self.farther(code, [first, second], exits),
            Expr::Guard(body) => self.without_reentry(code, id, body, exits),
            Expr::Memoized(body, runs) => match program[body] {
                Expr::Scan(bytes) => self.scan(code, bytes, Some((body, runs))),
                Expr::Star(turn) => self.unless_idle(code, id, |emitter, code| {
                    emitter.memoized_star(code, (body, runs), turn, exits)
                }),
                _ => self.memoized(code, (id, runs), body, exits),
            },
            Expr::Noted(_, body) => self.expr(code, body, exits),
        }
    }

    pub(super) fn leave(&mut self, code: &mut Code, jump: &Jump) {
        let jump = self.jump(jump);
        code.end(quote!(#jump;));
    }

    fn sequence(&mut self, code: &mut Code, mut parts: &[Id], exits: &Exits) {
        while !parts.is_empty() && !code.has_ended {
            let letters = self.literal(code, parts, &exits.fail);
            if letters == 0 {
                self.expr(code, parts[0], exits);
            }
            parts = &parts[letters.max(1)..];
        }
    }

    /// Adds `id`, but first tests the next byte, to spare a call that would fail at once.
    pub(super) fn guarded(&mut self, code: &mut Code, id: Id, exits: &Exits) {
        self.guard(code, self.facts[id].viable(), &exits.fail);
        self.expr(code, id, exits);
    }

    /// Runs `write` for `id`, behind a test for the bytes on which that just matches nothing.
    /// Blanks and lists are mostly empty, and this spares them a call or a look at the memo.
    fn unless_idle(&mut self, code: &mut Code, id: Id, write: impl FnOnce(&mut Self, &mut Code)) {
        let fact = &self.facts[id];
        let busy = fact.advances | fact.fails | fact.stops | fact.unwinds;
        if busy.includes(code.next) || !fact.fails.is_empty() {
            return write(self, code);
        }
        let mut inner = code.branch(busy);
        write(self, &mut inner);
        let (test, inner, at) = (self.test(code, busy), inner.into_value(), &code.at);
        code.bind(Value::Plain(test.choose(&inner, &quote!(#at))));
    }

    fn and(&mut self, code: &mut Code, body: Id, exits: &Exits) {
        let mut inner = code.attempt();
        self.expr(&mut inner, body, &Exits::of_lookahead(exits.fail.clone()));
        code.has_ended = inner.has_ended;
        code.push(inner.into_statements());
    }

    fn not(&mut self, code: &mut Code, body: Id, exits: &Exits) {
        let (label, mut inner) = (self.label("not"), code.attempt());
        self.guarded(&mut inner, body, &Exits::of_lookahead(Jump::Break(label.clone(), None)));
        if !inner.has_ended {
            self.leave(&mut inner, &exits.fail);
        }
        Self::unless_left(code, &label, inner);
    }

    /// Adds `inner`, which has ended. Control goes on only if it breaks to `label`.
    pub(super) fn unless_left(code: &mut Code, label: &Name, inner: Code) {
        let statements = inner.into_statements();
        match label.declaration() {
            Some(label) => code.push(quote!(#label { #statements })),
            None => code.end(statements),
        }
    }

    fn conditional(
        &mut self,
        code: &mut Code,
        [condition, then, otherwise]: [Id; 3],
        exits: &Exits,
    ) {
        let (done, next) = (self.label("if"), self.label("else"));
        let mut outer = code.branch(Next::ALL);
        let mut inner = outer.branch(Next::ALL);
        self.guarded(&mut inner, condition, &exits.failing_to(Jump::Break(next.clone(), None)));
        self.expr(&mut inner, then, exits);
        self.finish(&mut inner, &done);
        Self::unless_left(&mut outer, &next, inner);
        outer.next = outer.next & self.facts[condition].fails;
        self.expr(&mut outer, otherwise, exits);
        code.bind_block(&done, outer);
    }

    /// Leaves the block `done` with the position that `code` has reached.
    pub(super) fn finish(&mut self, code: &mut Code, done: &Name) {
        if !code.has_ended {
            self.leave(code, &Jump::Break(done.clone(), Some(code.at.clone())));
        }
    }
}
