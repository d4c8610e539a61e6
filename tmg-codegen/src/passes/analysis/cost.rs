//! Finds the rules that must be memoized so that running any other rule again has a small constant cost.
//!
//! Memoizing loops and recursion is not enough, because calls multiply without either. With 30 rules
//! that each say `next "x" / next`, the first makes 2³⁰ calls.

use super::{Facts, Recursion};
use crate::base::graph::{self, Graph};
use crate::ir::{Expr, Id, Program, RuleId};

/// The most calls and counted turns that one call of a rule may repeat.
const MAX_COST: u64 = 64;

/// The rules to memoize because running them again would cost too much. `may_rerun` tells whether a
/// rule's input may be read again at all.
pub fn costly_to_rerun(
    program: &Program,
    recursion: &Recursion,
    may_rerun: &dyn Fn(RuleId) -> bool,
) -> Vec<RuleId> {
    let mut costly = Vec::new();
    // A memoized rule costs its callers nothing.
    let mut costs = vec![0; program.rules.len()];
    for &rule in &recursion.bottom_up {
        if may_rerun(rule) {
            let cost = rerun_cost(program, program.rules[rule].body, &costs);
            if recursion.is_cut(rule) || (cost > MAX_COST && program.rules[rule].slots == 0) {
                costly.push(rule);
            } else {
                costs[rule] = cost;
            }
        }
    }
    costly
}

/// The rules that are costly even if no input is read twice. Calls that come before anything has been
/// read can be repeated at one position, as in `a = b b; b = c c; …` where all match the empty string.
pub fn costly_before_reading(
    program: &Program,
    facts: &Facts,
    recursion: &Recursion,
) -> Vec<RuleId> {
    let mut left_calls: Graph = vec![Vec::new(); program.rules.len()];
    for &rule in &recursion.bottom_up {
        find_left_calls(program, facts, program.rules[rule].body, &mut left_calls[rule]);
    }
    let mut costly = Vec::new();
    let mut costs = vec![0_u64; program.rules.len()];
    for rule in graph::postorder(&left_calls, recursion.bottom_up.clone()) {
        let mut cost = 0_u64;
        for &callee in &left_calls[rule] {
            cost = cost.saturating_add(costs[callee]).saturating_add(1);
        }
        if cost > MAX_COST && program.rules[rule].slots == 0 {
            costly.push(rule);
        } else {
            costs[rule] = cost;
        }
    }
    costly
}

fn rerun_cost(program: &Program, id: Id, costs: &[u64]) -> u64 {
    let mut inside = 0_u64;
    for &child in program.children(id) {
        inside = inside.saturating_add(rerun_cost(program, child, costs));
    }
    match program[id] {
        Expr::Call(callee) => costs[callee].saturating_add(1),
        Expr::Count { turns, .. } => inside.saturating_add(1).saturating_mul(turns.into()),
        _ => inside,
    }
}

/// Adds the calls that `id` may make before it has read anything.
fn find_left_calls(program: &Program, facts: &Facts, id: Id, calls: &mut Vec<RuleId>) {
    if program.is_straight(id) {
        return;
    }
    let must_read = |id: Id| facts[id].passes.is_empty();
    let children = program.children(id);
    let first_children = match program[id] {
        Expr::Call(callee) => return calls.push(callee),
        Expr::Sequence(_) | Expr::Bind(..) => {
            &children[..children
                .iter()
                .position(|&part| must_read(part))
                .map_or(children.len(), |last| last + 1)]
        }
        Expr::If(condition, _, otherwise) if must_read(condition) => &[condition, otherwise],
        // Only the seeds: the later stages are memoized.
        Expr::Grow(ref stages) => &children[..stages[0].steps.len()],
        _ => children,
    };
    for &child in first_children {
        find_left_calls(program, facts, child, calls);
    }
}
