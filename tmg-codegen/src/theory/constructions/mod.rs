//! The constructions of the theory, in one module for each kind of result. They are methods of the
//! types that `kinds` defines. Each takes and gives a description with a single start.

mod bnf;
mod pushdown;
pub mod schema;

use crate::base::graph::{self, Graph};

/// The order in which to print the rules that `start` leads to: callers before their callees, as
/// far as cycles allow, and otherwise in the order of the calls.
fn callers_first(mut calls: Graph, start: usize) -> impl Iterator<Item = usize> {
    for callees in &mut calls {
        callees.reverse();
    }
    graph::postorder(&calls, [start]).into_iter().rev()
}
