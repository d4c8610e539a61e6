//! Finds the rules that must be memoized so that a call of any other has a small constant cost.
//!
//! Calls multiply without any recursion: 30 levels of `next "x" / next` are 2³⁰ calls.

use super::{Facts, Recursion};
use crate::base::graph::{self, Graph};
use crate::ir::{Expr, Id, Program, RuleId};

/// The most calls and counted turns that one call of a rule may repeat.
const MAX_COST: u64 = 64;

/// `may_rerun` tells for each rule whether what it reads may be read again.
pub fn costly_rules(
    program: &Program,
    facts: &Facts,
    recursion: &Recursion,
    may_rerun: &[bool],
) -> Vec<bool> {
    let mut is_costly = vec![false; program.rules.len()];
    let mut costs = vec![0_u64; program.rules.len()];
    for &rule in recursion.bottom_up.iter().filter(|&&rule| may_rerun[rule]) {
        let cost = rerun_cost(program, program.rules[rule].body, &costs);
        is_costly[rule] =
            recursion.is_cut(rule) || (cost > MAX_COST && program.rules[rule].slots == 0);
        costs[rule] = if is_costly[rule] { 0 } else { cost };
    }
    // A call that reads nothing can be repeated anywhere, as in `a = b b; b = c c; …`.
    let mut left_calls: Graph = vec![Vec::new(); program.rules.len()];
    for &rule in &recursion.bottom_up {
        find_left_calls(program, facts, program.rules[rule].body, &mut left_calls[rule]);
    }
    costs.fill(0);
    for rule in graph::postorder(&left_calls, recursion.bottom_up.iter().copied()) {
        let cost = left_calls[rule]
            .iter()
            .map(|&callee| costs[callee].saturating_add(1))
            .fold(0, u64::saturating_add);
        is_costly[rule] |= cost > MAX_COST && program.rules[rule].slots == 0;
        costs[rule] = if is_costly[rule] { 0 } else { cost };
    }
    is_costly
}

fn rerun_cost(program: &Program, id: Id, costs: &[u64]) -> u64 {
    match &program[id] {
        Expr::Call(callee) => costs[*callee].saturating_add(1),
        Expr::Count { body, turns, .. } => {
            rerun_cost(program, *body, costs).saturating_add(1).saturating_mul((*turns).into())
        }
        expr => expr
            .children()
            .into_iter()
            .map(|child| rerun_cost(program, child, costs))
            .fold(0, u64::saturating_add),
    }
}

/// The calls that `id` may make before it has read anything.
fn find_left_calls(program: &Program, facts: &Facts, id: Id, calls: &mut Vec<RuleId>) {
    let must_read = |id: Id| facts[id].passes.is_empty();
    let children = match &program[id] {
        Expr::Call(callee) => return calls.push(*callee),
        Expr::Sequence(parts) => {
            parts.split_inclusive(|&part| must_read(part)).next().unwrap_or_default().to_vec()
        }
        Expr::If(condition, _, otherwise) if must_read(*condition) => vec![*condition, *otherwise],
        Expr::Bind(body, _) if must_read(*body) => vec![*body],
        // The later stages are memoized.
        Expr::Grow(stages) => stages[0].steps.iter().map(|&(step, _)| step).collect(),
        expr => expr.children(),
    };
    for child in children {
        find_left_calls(program, facts, child, calls);
    }
}
