//! Local rewrites, from the leaves up, and the inlining of small rules.

use super::factor;
use crate::ir::{Expr, Id, Origin, Program, SMALL, Stage};

/// A loop becomes a scan, which is slow to compile. The blanks of a large grammar stay a call.
const MAX_COPIES: usize = 64;

pub fn simplify(program: &mut Program) {
    let mut inlined = vec![None; program.rules.len()];
    let (live, mut uses) = (program.live_rules(), vec![0; program.rules.len()]);
    for rule in
        live.iter().map(|&rule| &program.rules[rule]).filter(|rule| rule.origin != Origin::Leaf)
    {
        program.callees(rule.body).into_iter().for_each(|callee| uses[callee] += 1);
    }
    for rule in live {
        let body = rewrite(program, &inlined, program.rules[rule].body);
        program.rules[rule].body = body;
        // Inlining serves the rewrites here. What is merely worth saving a call is left to rustc.
        let is_too_common = uses[rule] > MAX_COPIES && matches!(program[body], Expr::Star(_));
        let is_small =
            program.size(body) <= SMALL && program.callees(body).is_empty() && !is_too_common;
        inlined[rule] = (is_small || matches!(program[body], Expr::Call(_))).then_some(body);
    }
}

fn rewrite(program: &mut Program, inlined: &[Option<Id>], id: Id) -> Id {
    match program[id].clone().map(|child| rewrite(program, inlined, child)) {
        Expr::Call(callee) => inlined[callee].unwrap_or(id),
        Expr::Noted(_, body) => body,
        Expr::Class(class) if class.is_empty() => Id::FAIL,
        Expr::Sequence(parts) => sequence(program, parts),
        Expr::Choice(alternatives) => factor::choice(program, alternatives),
        Expr::Star(body) => star(program, body),
        // Spelled out, it can be factored, and compared as a literal.
        Expr::Count { body, turns: turns @ ..=4, is_exact: true }
            if matches!(program[body], Expr::Class(_)) =>
        {
            program.sequence(vec![body; turns as usize])
        }
        Expr::Grow(stages) => growth(program, stages),
        Expr::If(Id::EMPTY, then, _) => then,
        Expr::If(Id::FAIL, _, otherwise) => otherwise,
        Expr::And(Id::EMPTY) | Expr::Not(Id::FAIL) | Expr::Commit(Id::EMPTY) => Id::EMPTY,
        Expr::And(Id::FAIL) | Expr::Not(Id::EMPTY) => Id::FAIL,
        expr => program.add(expr),
    }
}

/// Drops what comes after a part that never matches. A lookahead at one symbol, followed by one
/// symbol, tests the same symbol twice, and so is one class.
fn sequence(program: &mut Program, parts: Vec<Id>) -> Id {
    let parts: Vec<Id> = parts.into_iter().flat_map(|part| program.parts(part)).collect();
    let mut kept: Vec<Id> = Vec::new();
    for mut part in parts {
        while let Some(narrowed) = kept.last().and_then(|&before| narrow(program, before, part)) {
            kept.pop();
            part = program.add(narrowed);
        }
        kept.push(part);
        if matches!(program[part], Expr::Fail | Expr::Stop | Expr::Unwind(_)) {
            break;
        }
    }
    program.sequence(kept)
}

fn narrow(program: &Program, lookahead: Id, symbol: Id) -> Option<Expr> {
    let (Expr::And(tested) | Expr::Not(tested)) = program[lookahead] else { return None };
    let (Expr::Class(tested), Expr::Class(class)) = (&program[tested], &program[symbol]) else {
        return None;
    };
    let is_wanted = matches!(program[lookahead], Expr::And(_));
    Some(Expr::Class(if is_wanted { class.intersection(tested) } else { class.without(tested) }))
}

/// `(e+)*` is `e*`: the first turn takes all that later ones could.
fn star(program: &mut Program, body: Id) -> Id {
    match body {
        Id::FAIL => Id::EMPTY,
        _ => factor::loop_of_plus(program, body).unwrap_or_else(|| program.add(Expr::Star(body))),
    }
}

/// Where every stage counts and goes on in the same ways, left recursion is `seed extension*`.
fn growth(program: &mut Program, stages: Vec<Stage>) -> Id {
    let steps = |stage: &Stage| -> Vec<Id> { stage.steps.iter().map(|&(step, _)| step).collect() };
    let extensions = stages.get(1).map(steps).unwrap_or_default();
    if !stages[1..].iter().all(|stage| stage.finish.is_some() && steps(stage) == extensions) {
        return program.add(Expr::Grow(stages));
    }
    let (seed, extension) =
        (factor::choice(program, steps(&stages[0])), factor::choice(program, extensions));
    let more = star(program, extension);
    sequence(program, vec![seed, more])
}
