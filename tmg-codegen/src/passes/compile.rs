//! Runs the passes, in order, on a block that has been lowered and planned.

use super::analysis::{self, Memo, Memoization, Recursion};
use super::optimize;
use super::plan::Plan;
use crate::base::symbols::Next;
use crate::ir::{Leaf, Program, RuleId};

/// How code is generated. Only tests turn anything off, to compare the results.
#[derive(Clone, Copy, Default)]
pub struct Options {
    pub unoptimized: bool,
    pub memoization: Memoization,
}

/// A block that is ready to be emitted. Both of its programs have memoization in place.
pub struct Compiled<'g> {
    /// What the runtime interprets to describe a rejection.
    pub as_written: Program,
    /// What becomes recognizer functions.
    pub optimized: Program,
    /// Where the optimized program counts its nesting.
    pub recursion: Recursion,
    pub plan: Plan<'g>,
    /// The memoized sites of the optimized program, with their reasons.
    #[cfg_attr(not(feature = "tools"), allow(dead_code))]
    pub memos: Vec<Memo>,
}

impl<'g> Compiled<'g> {
    /// `lexer` lists the leaves that the block's machine calls to read a token. The explainer may
    /// have to run those, so the program as written keeps them. It drops the leaves of builders.
    pub fn new(plan: Plan<'g>, program: Program, lexer: &[RuleId], options: Options) -> Self {
        let mut as_written = program.clone();
        as_written.leaves.clear();
        for &rule in lexer {
            let leaf =
                Leaf { rule, follow: Next::ALL, is_reread: true, is_only_in_builders: false };
            as_written.leaves.push(leaf);
        }
        Self::from_programs(plan, as_written, program, options)
    }

    /// The same for a block that has two different programs: one for the explainer, and one to
    /// optimize into recognizer functions.
    pub fn from_programs(
        plan: Plan<'g>,
        mut as_written: Program,
        mut optimized: Program,
        options: Options,
    ) -> Self {
        if !options.unoptimized {
            optimize::optimize(&mut optimized);
        }
        let recursion = Recursion::new(&optimized);
        let memos = analysis::memoize(&mut optimized, &recursion, options.memoization);

        // The run that describes a rejection tries alternatives that the recognizer rules out by
        // their first byte, so the revisit analysis does not hold for it.
        let recursion_as_written = Recursion::new(&as_written);
        analysis::memoize(&mut as_written, &recursion_as_written, options.unanalysed().memoization);
        Self { as_written, optimized, recursion, plan, memos }
    }
}

impl Options {
    /// The same options for a program that the revisit analysis does not hold for.
    pub fn unanalysed(mut self) -> Self {
        if self.memoization == Memoization::Analysed {
            self.memoization = Memoization::Unanalysed;
        }
        self
    }
}
