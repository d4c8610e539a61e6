//! The *quiet* copy of a program, which the command interprets in place of generated code. Like
//! generated code, it only accepts or rejects, and leaves describing an error to the original.

use crate::base::symbols::Next;
use crate::ir::{Entry, Expr, Id, Leaf, Note, Origin, Program, Rule, RuleId};
use crate::passes::analysis::{Recursion, facts};

/// Adds a copy of each rule, and gives the number to add to a rule's id to get its copy's. A copy
/// has no `#[expected]` and no recovery, and counts its nesting. If it `is_traced`, its calls show
/// in a trace.
pub fn add_copies(program: &mut Program, is_traced: bool) -> usize {
    let recursion = Recursion::new(program);
    let count = program.rules.len();
    let copies: Vec<Rule> = program.rules.clone();
    program.rules.extend(copies);
    for &rule in &recursion.bottom_up {
        let Rule { account, origin, body, .. } = program.rules[rule];
        let mut body = Copier { program, recursion: &recursion, count, rule }.copy(body);
        if is_traced && matches!(origin, Origin::Rule | Origin::Skipping) {
            body = program.add(Expr::Noted(Note::Traced(account), body));
        }
        program.rules[rule + count].body = body;
    }
    let entry =
        |&Entry { prefix, whole }: &Entry| Entry { prefix: prefix + count, whole: whole + count };
    program.entries.extend(program.entries.clone().iter().map(entry));
    program.leaves.extend(
        program.leaves.clone().into_iter().map(|leaf| Leaf { rule: leaf.rule + count, ..leaf }),
    );
    count
}

/// For each of the `exprs`, a table by the next byte, which is false where the expression certainly
/// fails. Index 256 stands for the end of the input.
pub fn viable(program: &Program, exprs: &[Id]) -> Vec<[bool; 257]> {
    let facts = facts(program);
    let bytes = |&id: &Id| {
        let mut viable = [false; 257];
        viable[256] = facts[id].viable().meets(Next::END);
        facts[id]
            .viable()
            .ranges()
            .into_iter()
            .for_each(|(low, high)| viable[usize::from(low)..=usize::from(high)].fill(true));
        viable
    };
    exprs.iter().map(bytes).collect()
}

struct Copier<'c> {
    program: &'c mut Program,
    recursion: &'c Recursion,
    count: usize,
    /// The rule being copied.
    rule: RuleId,
}

impl Copier<'_> {
    fn copy(&mut self, id: Id) -> Id {
        let expr = match self.program[id].clone() {
            Expr::Call(callee) if self.recursion.nests(self.rule, callee) => {
                Expr::Noted(Note::Nest, self.program.add(Expr::Call(callee + self.count)))
            }
            Expr::Call(callee) => Expr::Call(callee + self.count),
            Expr::Noted(Note::Label { .. } | Note::Recover { .. }, body) => return self.copy(body),
            Expr::Noted(Note::Refusal { .. }, body) => {
                Expr::Noted(Note::Refusal { skip: Id::EMPTY }, self.copy(body))
            }
            expr => expr.map(&mut |child| self.copy(child)),
        };
        self.program.add(expr)
    }
}
