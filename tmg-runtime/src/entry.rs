//! What the entry points of a `pub` rule do: run the recognizer, and account for a rejection.

use alloc::format;

use crate::error::{Error, ErrorKind};
use crate::explain::{self, Node};
use crate::outcome::{OUT_OF_MEMORY, OUT_OF_STACK, Outcome, TOO_DEEP};
use crate::profile::{Meter, Profile, Tally};
use crate::run::{Rule, Run};
use crate::stack;

/// How deep a grammar may recurse.
#[derive(Clone, Copy)]
pub struct Limits {
    /// The levels of nesting allowed.
    pub depth: usize,
    /// An upper bound on the stack that one level takes.
    pub level_bytes: usize,
}

/// A finished run.
struct Finish<M> {
    outcome: Outcome,
    too_deep_at: usize,
    meter: M,
}

impl Limits {
    /// Whether `start` matches.
    #[inline]
    pub fn matches<const SITES: usize, const SCANS: usize>(
        self,
        start: Rule<(), SITES, SCANS>,
        input: &[u8],
    ) -> bool {
        self.run(start, input).outcome.is_ok()
    }

    #[inline(always)]
    fn run<M: Meter, const SITES: usize, const SCANS: usize>(
        self,
        start: Rule<M, SITES, SCANS>,
        input: &[u8],
    ) -> Finish<M> {
        let mut attempt = || {
            let mut run = Run::new(self);
            let outcome = run.start(input, start);
            let finish = Finish { outcome, too_deep_at: run.too_deep_at, meter: run.meter };
            (outcome != Err(OUT_OF_STACK)).then_some(finish)
        };
        attempt().or_else(|| stack::on_larger_stacks(&mut attempt)).unwrap_or_else(|| Finish {
            outcome: Err(OUT_OF_MEMORY),
            too_deep_at: 0,
            meter: M::default(),
        })
    }
}

/// What errors and profiles need to know about a grammar.
pub struct Grammar<'g> {
    /// How deep it may recurse.
    pub limits: Limits,
    /// Whether the input is `str`, as opposed to `[u8]`.
    pub text: bool,
    /// The names of the meter's accounts.
    pub rules: &'g [&'g str],
    /// The grammar as written.
    pub nodes: &'g [Node<'g>],
}

impl Grammar<'_> {
    /// The length that `start` matches. `node` is the same expression, as written.
    #[inline]
    pub fn recognize<const SITES: usize, const SCANS: usize>(
        &self,
        start: Rule<(), SITES, SCANS>,
        node: u32,
        input: &[u8],
    ) -> Result<usize, Error> {
        let finish = self.limits.run(start, input);
        finish.outcome.map_err(|_| self.describe(&finish, node, input).0)
    }

    /// The work that `start` does.
    pub fn profile<const SITES: usize, const SCANS: usize>(
        &self,
        start: Rule<Tally, SITES, SCANS>,
        node: u32,
        input: &[u8],
    ) -> Profile {
        let finish = self.limits.run(start, input);
        let error_steps =
            finish.outcome.map_or_else(|_| self.describe(&finish, node, input).1, |_| 0);
        Profile::new(self.rules, &finish.meter, error_steps)
    }

    /// The error of a run that did not match, and the steps taken to find it.
    #[cold]
    fn describe<M>(&self, finish: &Finish<M>, node: u32, input: &[u8]) -> (Error, usize) {
        match finish.outcome {
            Err(TOO_DEEP) => {
                let message = format!("nesting is deeper than the limit of {}", self.limits.depth);
                (Error::new(ErrorKind::TooDeep, input, finish.too_deep_at, message), 0)
            }
            Err(OUT_OF_MEMORY) => (Error::out_of_memory(), 0),
            _ => explain::rejection(self, node, input),
        }
    }
}
