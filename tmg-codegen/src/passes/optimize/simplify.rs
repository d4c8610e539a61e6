//! Local rewrites, from the innermost expressions out, and the inlining of small rules.

use super::factor;
use crate::base::graph;
use crate::ir::{Expr, Id, Origin, Program, SMALL, Stage};

/// A rule that is a loop is not inlined if it is called from more places than this. Each copy would
/// become a scan, which is slow to compile, so the blanks of a large grammar stay a call.
const MAX_COPIES: usize = 64;

pub fn simplify(program: &mut Program) {
    let calls = program.call_graph();
    let live = graph::postorder(&calls, program.roots());
    let mut uses = vec![0; calls.len()];
    for &rule in &live {
        if program.rules[rule].origin != Origin::Leaf {
            for &callee in &calls[rule] {
                uses[callee] += 1;
            }
        }
    }
    let mut simplifier = Simplifier {
        inlined: vec![None; calls.len()],
        straight_results: vec![None; program.expr_count()],
        program,
    };
    for rule in live {
        let body = simplifier.rewrite(simplifier.program.rules[rule].body);
        let program = &mut *simplifier.program;
        program.rules[rule].body = body;
        // Inlining here is for the sake of other rewrites. Merely saving a call is left to rustc.
        let is_too_common = uses[rule] > MAX_COPIES && matches!(program[body], Expr::Star(_));
        let is_small = program.size(body) <= SMALL && program.callees(body).is_empty();
        if (is_small && !is_too_common) || matches!(program[body], Expr::Call(_)) {
            simplifier.inlined[rule] = Some(body);
        }
    }
}

struct Simplifier<'p> {
    program: &'p mut Program,
    /// For each rule, what replaces its calls, if anything does.
    inlined: Vec<Option<Id>>,
    /// What each expression without a call, a `*` or a scan has become. It is kept because the same
    /// literals recur all over a grammar.
    straight_results: Vec<Option<Id>>,
}

impl Simplifier<'_> {
    fn rewrite(&mut self, id: Id) -> Id {
        if let Expr::Noted(_, body) = self.program[id] {
            return self.rewrite(body);
        }
        if let Some(result) = self.straight_results[id.index()] {
            return result;
        }
        let expr = self.program[id].clone().map(&mut |child| self.rewrite(child));
        let program = &mut *self.program;
        let result = match expr {
            Expr::Call(callee) => self.inlined[callee].unwrap_or(id),
            Expr::Class(class) if class.is_empty() => Id::FAIL,
            Expr::Sequence(parts) => sequence(program, &parts),
            Expr::Choice(alternatives) => factor::choice(program, &alternatives),
            Expr::Star(body) => star(program, body),
            // Spelled out, a few symbols can be factored, and compared as a literal.
            Expr::Count { body, turns: turns @ ..=4, is_exact: true }
                if matches!(program[body], Expr::Class(_)) =>
            {
                program.sequence(&vec![body; turns as usize])
            }
            Expr::Grow(stages) => growth(program, stages),
            Expr::If(Id::EMPTY, then, _) => then,
            Expr::If(Id::FAIL, _, otherwise) => otherwise,
            Expr::And(Id::EMPTY) | Expr::Not(Id::FAIL) | Expr::Commit(Id::EMPTY) => Id::EMPTY,
            Expr::And(Id::FAIL) | Expr::Not(Id::EMPTY) => Id::FAIL,
            expr => program.add(expr),
        };
        if program.is_straight(id) {
            self.straight_results[id.index()] = Some(result);
        }
        result
    }
}

/// Drops what comes after a part that never matches, and merges lookaheads into the class after them.
fn sequence(program: &mut Program, parts: &[Id]) -> Id {
    let mut flat = Vec::new();
    for part in parts {
        flat.extend_from_slice(program.parts(part));
    }
    let mut kept: Vec<Id> = Vec::new();
    for mut part in flat {
        while let Some(&before) = kept.last()
            && let Some(narrowed) = narrow(program, before, part)
        {
            kept.pop();
            part = program.add(narrowed);
        }
        kept.push(part);
        if matches!(program[part], Expr::Fail | Expr::Stop | Expr::Unwind(_)) {
            break;
        }
    }
    program.sequence(&kept)
}

/// A lookahead at one symbol and then one symbol test the same symbol twice, and so are one class:
/// `!'"' .` is `[^ '"']`.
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
    if body == Id::FAIL {
        return Id::EMPTY;
    }
    factor::loop_of_plus(program, body).unwrap_or_else(|| program.add(Expr::Star(body)))
}

/// Where every stage after the seed counts, and all have the same steps, it does not matter which stage
/// has been reached. Left recursion is then just `seed extension*`.
fn growth(program: &mut Program, stages: Vec<Stage>) -> Id {
    let extensions = stages.get(1).map(Stage::step_ids).unwrap_or_default();
    if !stages[1..].iter().all(|stage| stage.finish.is_some() && stage.step_ids() == extensions) {
        return program.add(Expr::Grow(stages));
    }
    let seed = factor::choice(program, &stages[0].step_ids());
    let extension = factor::choice(program, &extensions);
    let more = star(program, extension);
    sequence(program, &[seed, more])
}
