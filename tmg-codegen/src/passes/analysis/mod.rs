//! What can be proved about a program without running it.

mod cost;
mod facts;
mod inlining;
mod recursion;
mod revisits;

use std::ops::Index;

pub use facts::{Fact, Facts, facts};
pub use inlining::Inlining;
pub use recursion::{Fitness, Recursion};
pub use revisits::{Memo, Memoization, memoize};

use crate::ir::{Expr, Id, Program};

/// A value for each expression that the roots of a program lead to.
pub struct Solution<T>(Vec<T>);

impl<T> Index<Id> for Solution<T> {
    type Output = T;

    fn index(&self, id: Id) -> &T {
        &self.0[id.index()]
    }
}

/// The least solution of `equation`, which gives an expression's value from those of its children, or
/// of its callee's body. It must be monotone, with the default value at the bottom.
pub fn solve<T: Clone + Default + PartialEq>(
    program: &Program,
    equation: &dyn Fn(Id, &Solution<T>) -> T,
) -> Solution<T> {
    let mut solution = Solution(vec![T::default(); program.expr_count()]);
    until_stable(program, &mut |id| {
        let value = equation(id, &solution);
        let has_changed = value != solution[id];
        solution.0[id.index()] = value;
        has_changed
    });
    solution
}

/// Calls `update` on each live expression, and again whenever one of its inputs has changed. The
/// inputs are its children, or its callee's body. `update` returns whether the value changed.
fn until_stable(program: &Program, update: &mut dyn FnMut(Id) -> bool) {
    let inputs = |id: Id| match &program[id] {
        Expr::Call(callee) => std::slice::from_ref(&program.rules[*callee].body),
        _ => program.children(id),
    };
    // Depth-first order puts each expression after its inputs, except for those that close a cycle.
    let mut is_seen = vec![false; program.expr_count()];
    let mut users: Vec<Vec<Id>> = vec![Vec::new(); program.expr_count()];
    let mut order = Vec::new();
    for root in program.roots() {
        let body = program.rules[root].body;
        let mut path = vec![(body, 0)];
        if std::mem::replace(&mut is_seen[body.index()], true) {
            continue;
        }
        while let Some((id, next_input)) = path.pop() {
            let Some(&input) = inputs(id).get(next_input) else {
                order.push(id);
                continue;
            };
            path.push((id, next_input + 1));
            // What holds no call is final after its first update, which comes before its user's.
            if !program.is_straight(input) {
                users[input.index()].push(id);
            }
            if !std::mem::replace(&mut is_seen[input.index()], true) {
                path.push((input, 0));
            }
        }
    }
    let mut is_stale = is_seen;
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for &id in &order {
            if std::mem::take(&mut is_stale[id.index()]) && update(id) {
                has_changed = true;
                for user in &users[id.index()] {
                    is_stale[user.index()] = true;
                }
            }
        }
    }
}
