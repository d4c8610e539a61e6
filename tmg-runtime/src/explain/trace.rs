//! What a traced run tells its host, for the `tmg` command to show.

#![cfg_attr(not(feature = "interpreter"), allow(dead_code))]

use core::ops::Range;

use super::explainer::Explainer;

/// One thing that a parser does.
#[derive(Clone)]
pub enum Trace<'t> {
    /// A rule is called at this position. The number is its index among the block's rule names.
    Enter(u32, usize),
    /// The innermost call matches, up to this position.
    Match(usize),
    /// The innermost call fails.
    Fail,
    /// The innermost call stops the parse, or makes a call around it fail.
    Stop,
    /// The memo has the result of a rule or a loop that starts at this position.
    Recall(usize),
    /// A Floyd automaton reads a terminal: its name, its span, and whether it opens a handle.
    Shift(&'t str, Range<usize>, bool),
    /// A Floyd automaton closes a handle, which is a match of any of these rules.
    Flush(&'t [u16]),
    /// An automaton has come to this configuration.
    Configuration(&'t str),
    /// The run goes on past [`MAX_CONFIGURATIONS`], and the trace ends.
    Cut,
}

/// The longest trace of an automaton. One that runs without a memo could take exponentially many
/// steps.
pub const MAX_CONFIGURATIONS: usize = 100_000;

/// The steps and the memo entries of a run so far, from which a profile is made.
#[derive(Clone, Copy, Default)]
pub struct Work {
    pub(crate) steps: usize,
    pub(crate) memo_entries: usize,
}

impl Explainer<'_> {
    /// Passes `trace` to the host.
    pub(super) fn tell(&mut self, trace: Trace<'_>) {
        self.host
            .observe(trace, Work { steps: self.steps, memo_entries: self.recall.memo.entries() });
    }
}
