//! What can be proved about a program without running it.

mod cost;
mod facts;
mod inlining;
mod recursion;
mod revisits;

use std::ops::Index;

pub use facts::{Fact, Facts, facts};
pub use inlining::Inlining;
pub use recursion::Recursion;
pub use revisits::{Memo, Memoization, memoize};

use crate::base::graph::{self, Graph};
use crate::ir::{Expr, Id, Program};

/// A value for each expression that an entry leads to.
pub struct Solution<T>(Vec<T>);

impl<T> Index<Id> for Solution<T> {
    type Output = T;

    fn index(&self, id: Id) -> &T {
        &self.0[id.index()]
    }
}

/// The least solution of `equation`, which gives an expression's value from those of its children,
/// or of its callee's body. It must be monotone, with the default at the bottom.
pub fn solve<T: Clone + Default + PartialEq>(
    program: &Program,
    equation: impl Fn(Id, &Solution<T>) -> T,
) -> Solution<T> {
    let inputs: Graph = (0..program.expr_count())
        .map(|index| match &program[Id::new(index)] {
            Expr::Call(callee) => vec![program.rules[*callee].body.index()],
            expr => expr.children().into_iter().map(Id::index).collect(),
        })
        .collect();
    let users = graph::reversed(&inputs);
    let order =
        graph::postorder(&inputs, program.roots().map(|root| program.rules[root].body.index()));
    let mut solution = Solution(vec![T::default(); inputs.len()]);
    let mut is_stale = vec![true; inputs.len()];
    while order.iter().any(|&index| is_stale[index]) {
        for &index in &order {
            if !std::mem::take(&mut is_stale[index]) {
                continue;
            }
            let value = equation(Id::new(index), &solution);
            if value != solution.0[index] {
                solution.0[index] = value;
                users[index].iter().for_each(|&user| is_stale[user] = true);
            }
        }
    }
    solution
}
