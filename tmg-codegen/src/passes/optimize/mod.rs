//! Rewrites that make a program faster, and keep the outcome of every rule at every position.
//!
//! Error messages come from the program as it was before, so nothing here needs to keep them.

mod blanks;
mod factor;
mod scans;
mod simplify;

use crate::ir::Program;

pub fn optimize(program: &mut Program) {
    // After this there are no notes, and equal things mostly look equal.
    simplify::simplify(program);
    // After this a choice sees the first byte of a token, and not the blanks before it.
    blanks::skip_early(program);
    simplify::simplify(program);
    // After this a loop reads its runs of single symbols by a scan, where it can.
    scans::split_loops(program);
}
