//! What a run of the interpreter tells its host.

#![cfg_attr(not(feature = "interpreter"), allow(dead_code))]

use core::ops::Range;

use super::explainer::Explainer;

/// One thing that a parser does. Rules go by their accounts.
#[derive(Clone)]
pub enum Trace<'t> {
    /// A call of this rule starts here.
    Enter(u32, usize),
    /// The latest call matches, up to here.
    Match(usize),
    /// It fails.
    Fail,
    /// It stops the parse, or fails a call around it.
    Stop,
    /// The memo has the result of a rule or a loop that starts here.
    Recall(usize),
    /// A Floyd automaton reads this terminal, and perhaps opens a handle with it.
    Shift(&'t str, Range<usize>, bool),
    /// It closes a handle, which is a match of these rules of the automaton.
    Flush(&'t [u16]),
    /// An automaton has come to this configuration.
    Configuration(&'t str),
    /// It goes on past [`MAX_CONFIGURATIONS`], and tells of no more.
    Cut,
}

/// A trace of an automaton with no memo could be exponentially long.
pub const MAX_CONFIGURATIONS: usize = 100_000;

/// What a profile counts.
#[derive(Clone, Copy, Default)]
pub struct Work {
    pub(crate) steps: usize,
    pub(crate) memo_entries: usize,
}

impl Explainer<'_> {
    pub(super) fn tell(&mut self, trace: Trace<'_>) {
        self.host.observe(trace, Work { steps: self.steps, memo_entries: self.recall.entries() });
    }
}
