//! Chooses the functions that an optimized build must inline.
//!
//! A scan looks large to the compiler, so left alone it calls a function for each token, and tests
//! again the byte that chose it. Forcing the matter makes JSON a fifth faster.

use super::Recursion;
use crate::ir::{Expr, Origin, Program};

/// Sizes are in nodes, and a scan is as large as this many.
const SCAN_SIZE: usize = 10;
const MAX_INLINED: usize = 300;
/// What the copies of one function may add, and those of all functions.
const MAX_GROWTH: usize = 1_000;
const MAX_TOTAL_GROWTH: usize = 3_000;

pub struct Inlining {
    pub is_forced: Vec<bool>,
}

impl Inlining {
    pub fn new(program: &Program, recursion: &Recursion) -> Self {
        let rule_count = program.rules.len();
        // A leaf is compiled only with the builder that calls it, so its copies are not charged
        // here.
        let mut uses = vec![0_usize; rule_count];
        for rule in recursion.bottom_up.iter().map(|&rule| &program.rules[rule]) {
            for callee in program.callees(rule.body) {
                uses[callee] = if rule.origin == Origin::Leaf {
                    uses[callee].max(1)
                } else {
                    uses[callee] + 1
                };
            }
        }
        program.leaves.iter().for_each(|leaf| uses[leaf.rule] = 1);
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
        Self { is_forced }
    }

    /// An upper bound on the stack that is taken between one level of nesting and the next.
    pub fn level_bytes(&self, program: &Program, recursion: &Recursion) -> usize {
        /// What the runtime takes under any call.
        const BASE_BYTES: usize = 8 << 10;

        // Each function's frame, with what is inlined in it, and the deepest calls from it.
        let (mut frames, mut calls) = (vec![0; program.rules.len()], vec![0; program.rules.len()]);
        for &rule in &recursion.bottom_up {
            program.walk(program.rules[rule].body, &mut |id| {
                frames[rule] += frame_bytes(&program[id]);
                if let Expr::Call(callee) = program[id]
                    && !recursion.nests(rule, callee)
                {
                    let (inlined, called) = if self.is_forced[callee] {
                        (frames[callee], 0)
                    } else {
                        (0, frames[callee])
                    };
                    frames[rule] += inlined;
                    calls[rule] = calls[rule].max(called + calls[callee]);
                }
            });
        }
        BASE_BYTES
            + frames
                .into_iter()
                .zip(calls)
                .map(|(frame, calls): (usize, usize)| frame + calls)
                .max()
                .unwrap_or(0)
    }
}

/// About twice what one node has been seen to take in unoptimized code, with inlining forced.
fn frame_bytes(expr: &Expr) -> usize {
    match expr {
        Expr::Hook(_) | Expr::Counted(..) => 4096,
        Expr::Scan(_) => 2048,
        Expr::Memoized(..) | Expr::Grow(_) | Expr::Farther(..) => 1024,
        Expr::Call(_) | Expr::Catch(..) | Expr::Guard(_) | Expr::Count { .. } => 320,
        _ => 64,
    }
}
