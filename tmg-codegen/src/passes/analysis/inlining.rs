//! Chooses the functions that an optimized build must inline, and bounds the stack of one level.
//!
//! A scan looks large to the compiler. Left alone, it calls a function for each token, and the callee
//! tests again the byte that chose it. Forcing those calls inline makes JSON a fifth faster.

use super::Recursion;
use crate::ir::{Expr, Origin, Program};

/// Sizes are in expressions, and a scan is as large as this many.
const SCAN_SIZE: usize = 10;
/// The largest function that is inlined.
const MAX_INLINED: usize = 300;
/// How many expressions the inlined copies of one function may add to the code.
const MAX_GROWTH: usize = 1_000;
/// The same limit for all functions together.
const MAX_TOTAL_GROWTH: usize = 3_000;

pub struct Inlining {
    /// By rule.
    pub is_forced: Vec<bool>,
}

impl Inlining {
    pub fn new(program: &Program, recursion: &Recursion) -> Self {
        let uses = use_counts(program, recursion);
        let mut is_forced = vec![false; program.rules.len()];
        let mut sizes = vec![0; program.rules.len()];
        let mut budget = MAX_TOTAL_GROWTH;
        // Callees come first, so the budget goes to the tokens, which gain most.
        for &rule in &recursion.bottom_up {
            let mut size = 0;
            program.walk(program.rules[rule].body, &mut |id| {
                size += match program[id] {
                    Expr::Scan(_) => SCAN_SIZE,
                    Expr::Call(callee) if is_forced[callee] => sizes[callee],
                    _ => 1,
                };
                true
            });
            sizes[rule] = size;
            let growth = uses[rule].saturating_sub(1) * size;
            if program.rules[rule].origin == Origin::Peeled {
                is_forced[rule] = true;
            } else if uses[rule] > 0
                && !recursion.is_cut(rule)
                && size <= MAX_INLINED
                && growth <= MAX_GROWTH.min(budget)
            {
                is_forced[rule] = true;
                budget -= growth;
            }
        }
        Self { is_forced }
    }

    /// An upper bound on the stack that is taken between one level of nesting and the next.
    pub fn level_bytes(&self, program: &Program, recursion: &Recursion) -> usize {
        /// What the runtime takes under any call.
        const BASE_BYTES: usize = 8 << 10;

        // For each function, its frame with all that is inlined in it.
        let mut frames = vec![0; program.rules.len()];
        // For each function, the most that its calls take, up to the next level.
        let mut calls = vec![0; program.rules.len()];
        let mut most = 0;
        for &rule in &recursion.bottom_up {
            program.walk(program.rules[rule].body, &mut |id| {
                frames[rule] += frame_bytes(&program[id]);
                if let Expr::Call(callee) = program[id]
                    && !recursion.nests(rule, callee)
                {
                    let mut below = calls[callee];
                    if self.is_forced[callee] {
                        frames[rule] += frames[callee];
                    } else {
                        below += frames[callee];
                    }
                    calls[rule] = calls[rule].max(below);
                }
                true
            });
            most = most.max(frames[rule] + calls[rule]);
        }
        BASE_BYTES + most
    }
}

/// For each rule, how many copies of it inlining would make.
fn use_counts(program: &Program, recursion: &Recursion) -> Vec<usize> {
    let mut uses = vec![0_usize; program.rules.len()];
    for &rule in &recursion.bottom_up {
        // A leaf is compiled only with a builder, so its calls are not charged to every parser.
        let origin = program.rules[rule].origin;
        for callee in program.callees(program.rules[rule].body) {
            uses[callee] =
                if origin == Origin::Leaf { uses[callee].max(1) } else { uses[callee] + 1 };
        }
    }
    // A peeled rule is always inlined, so each use of it is also a use of the loop that it calls.
    for &rule in &recursion.bottom_up {
        if program.rules[rule].origin == Origin::Peeled {
            for callee in program.callees(program.rules[rule].body) {
                uses[callee] += uses[rule] - 1;
            }
        }
    }
    for leaf in &program.leaves {
        uses[leaf.rule] = 1;
    }
    uses
}

/// About twice what one expression has been seen to take in unoptimized code, with inlining forced.
fn frame_bytes(expr: &Expr) -> usize {
    match expr {
        Expr::Hook(_) | Expr::Counted(..) => 4096,
        Expr::Scan(_) => 2048,
        Expr::Memoized(..) | Expr::Grow(_) | Expr::Farther(..) | Expr::Guard(_) => 1024,
        Expr::Call(_) | Expr::Catch(..) | Expr::Count { .. } => 320,
        _ => 64,
    }
}
