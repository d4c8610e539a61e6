//! Chooses the functions that an optimized build must inline.
//!
//! A scan looks large to the compiler, so left alone it calls a function for each token, and tests
//! again the byte that chose it. Forcing the matter makes JSON a fifth faster.

use super::Recursion;
use crate::ir::{Expr, Program};

/// Sizes are in nodes, and a scan is as large as this many.
const SCAN_SIZE: usize = 10;
const MAX_INLINED: usize = 300;
/// What the copies of one function may add, and those of all functions.
const MAX_GROWTH: usize = 1_000;
const MAX_TOTAL_GROWTH: usize = 3_000;

pub struct Inlining {
    pub is_forced: Vec<bool>,
    /// The size of each function, with what is inlined in it.
    sizes: Vec<usize>,
}

impl Inlining {
    pub fn new(program: &Program, recursion: &Recursion) -> Self {
        let rule_count = program.rules.len();
        let mut uses = vec![0_usize; rule_count];
        for callee in
            recursion.bottom_up.iter().flat_map(|&rule| program.callees(program.rules[rule].body))
        {
            uses[callee] += 1;
        }
        let (mut is_forced, mut sizes, mut budget) =
            (vec![false; rule_count], vec![0; rule_count], MAX_TOTAL_GROWTH);
        // Tokens come first, and gain most.
        for &rule in &recursion.bottom_up {
            let mut size = 0;
            program.walk(program.rules[rule].body, &mut |id| {
                size += match program[id] {
                    Expr::Scan(_) => SCAN_SIZE,
                    Expr::Call(callee) if is_forced[callee] => sizes[callee],
                    _ => 1,
                };
            });
            sizes[rule] = size;
            let growth = uses[rule].saturating_sub(1) * size;
            if uses[rule] > 0
                && !recursion.is_cut(rule)
                && size <= MAX_INLINED
                && growth <= MAX_GROWTH.min(budget)
            {
                (is_forced[rule], budget) = (true, budget - growth);
            }
        }
        Self { is_forced, sizes }
    }

    /// An upper bound on the stack that is taken between one level of nesting and the next.
    pub fn level_bytes(&self, program: &Program, recursion: &Recursion) -> usize {
        /// What the runtime takes under any call, and a function for each of its nodes. Both are
        /// twice what unoptimized code has been seen to need.
        const BASE_BYTES: usize = 8 << 10;
        const BYTES_PER_NODE: usize = 128;

        let mut nodes = vec![0; program.rules.len()];
        for &rule in &recursion.bottom_up {
            let callees = program
                .callees(program.rules[rule].body)
                .into_iter()
                .filter(|&callee| !recursion.nests(rule, callee));
            // An inlined callee is in the caller's size already.
            let deepest = callees
                .map(|callee| {
                    nodes[callee] - if self.is_forced[callee] { self.sizes[callee] } else { 0 }
                })
                .max();
            nodes[rule] = self.sizes[rule] + deepest.unwrap_or(0);
        }
        BASE_BYTES + BYTES_PER_NODE * nodes.into_iter().max().unwrap_or(0)
    }
}
