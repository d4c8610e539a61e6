//! What a generated recognizer asks of its run.
//!
//! Generated functions take `&mut impl AnyRun`, and not a [`Run`] with its four parameters, because
//! rustc checks a call with one plain bound much faster.
//!
//! The methods that run generated code take it as a function pointer. With a generic parameter,
//! rustc would count a chain of rules as recursion of one generic function, and refuse more than
//! 128. An optimized build inlines these methods, and then calls or inlines the function directly.

use tmg_tables::schema::HALT;

use super::hooks::{Hooks, Span};
use super::{Run, Status};
use crate::base::outcome::{FAIL, Miss, OUT_OF_MEMORY, Outcome};
use crate::base::profile::Meter;
use crate::scan::ByteSet;

/// Stands for a site that needs no memo in this run. It is a constant, so the tests for it vanish.
const NO_SITE: usize = usize::MAX;

/// A generated function, from the input and a position to the end of a match.
pub(super) type Function<R> = fn(&mut R, &[u8], usize) -> Outcome;

/// A generated step of left recursion, from a position and a stage to the next stage and its end.
type GrowthStep<R> = fn(&mut R, &[u8], usize, usize) -> Result<(usize, usize), Miss>;

/// A [`Run`], whatever its meter, its hooks and its number of memo sites.
///
/// Each `rule` argument is the account that a profile charges. Each `site` is the number of a
/// memoized expression, which then runs at most twice at any position.
pub trait AnyRun: Sized {
    /// What a builder needs to know of the run, and to tell it.
    fn status(&mut self) -> &mut Status;

    /// The same as [`Self::step`], but gives back the account for the function's later steps.
    fn enter(&mut self, rule: usize) -> usize;

    /// Counts a call of a rule, or a turn of a loop.
    fn step(&mut self, rule: usize);

    /// Calls `callee` one level deeper. Every cycle of calls passes through here.
    fn nest(&mut self, input: &[u8], at: usize, callee: Function<Self>) -> Outcome;

    /// Runs the user's Rust. See [`Hooks::hook`].
    fn hook(&mut self, input: &[u8], number: usize, at: usize, spans: &[Span]) -> Outcome;

    /// Matches as many symbols as a hook says, in one step.
    fn take(&mut self, input: &[u8], number: usize, at: usize, spans: &[Span]) -> Outcome;

    /// For a site that only builders and prefixes revisit: `site` in their runs, and otherwise a
    /// number that turns memoization off.
    fn if_rereading(&self, site: usize) -> usize;

    /// The end of the run of bytes from `set` at `at`. `place` numbers the scans of the grammar.
    fn scan(&mut self, rule: usize, place: usize, set: &ByteSet, input: &[u8], at: usize) -> usize;

    /// The same where the bytes may be read again. Only long runs are stored, because a short one is
    /// cheaper to read than to recall. Scans have site numbers of their own.
    fn memoized_scan(
        &mut self,
        rule: usize,
        place: usize,
        site: usize,
        set: &ByteSet,
        input: &[u8],
        at: usize,
    ) -> usize;

    /// The outcome of `body` at `at`, from the memo table if it is there.
    fn memoized(
        &mut self,
        rule: usize,
        site: usize,
        input: &[u8],
        at: usize,
        body: Function<Self>,
    ) -> Outcome;

    /// Takes turns until `turn` fails. A loop that starts at any of those turns ends at the same
    /// place, so each turn is a visit of the site.
    fn memoized_loop(
        &mut self,
        rule: usize,
        site: usize,
        input: &[u8],
        at: usize,
        turn: Function<Self>,
    ) -> Outcome;

    /// Left recursion: takes steps from stage 0 until one fails, and ends at the last stage that
    /// `counts` as a match of the rule. Each stage is a site, numbered from `first_site`.
    fn grow(
        &mut self,
        rule: usize,
        first_site: usize,
        counts: &[bool],
        input: &[u8],
        at: usize,
        step: GrowthStep<Self>,
    ) -> Outcome;

    /// Runs `body`, a part of a schema, unless it is already running at `at`. That would go on
    /// forever, so it halts the schema instead.
    fn without_reentry(
        &mut self,
        site: usize,
        input: &[u8],
        at: usize,
        body: Function<Self>,
    ) -> Outcome;
}

impl<M: Meter, H: Hooks<SITES, SCANS>, const SITES: usize, const SCANS: usize> AnyRun
    for Run<M, H, SITES, SCANS>
{
    #[inline(always)]
    fn status(&mut self) -> &mut Status {
        &mut self.status
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter(&mut self, rule: usize) -> usize {
        self.step(rule);
        rule
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&mut self, rule: usize) {
        self.meter.add(rule, 1, 0);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn nest(&mut self, input: &[u8], at: usize, callee: Function<Self>) -> Outcome {
        self.call_nested(input, at, callee)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn hook(&mut self, input: &[u8], number: usize, at: usize, spans: &[Span]) -> Outcome {
        self.hooks.hook(self, input, number, at, spans)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self, input: &[u8], number: usize, at: usize, spans: &[Span]) -> Outcome {
        let count = self.hook(input, number, at, spans)?;
        if count <= input.len() - at { Ok(at + count) } else { Err(FAIL) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn if_rereading(&self, site: usize) -> usize {
        if M::REREADS { site } else { NO_SITE }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scan(&mut self, rule: usize, place: usize, set: &ByteSet, input: &[u8], at: usize) -> usize {
        let end = match set.short_scan(input, at, place, &mut self.history) {
            Ok(end) => end,
            Err(reached) => set.long_scan(input, reached),
        };
        self.meter.add(rule, end - at, 0);
        end
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn memoized_scan(
        &mut self,
        rule: usize,
        place: usize,
        site: usize,
        set: &ByteSet,
        input: &[u8],
        at: usize,
    ) -> usize {
        if site == NO_SITE {
            return self.scan(rule, place, set, input, at);
        }
        let short = set.short_scan(input, at, place, &mut self.history);
        let (Ok(reached) | Err(reached)) = short;
        self.meter.add(rule, reached - at, 0);
        short.unwrap_or_else(|reached| self.memoized_long_scan(rule, site, set, input, reached))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn memoized(
        &mut self,
        rule: usize,
        site: usize,
        input: &[u8],
        at: usize,
        body: Function<Self>,
    ) -> Outcome {
        let base = self.memo.waiting();
        let outcome = match self.visit(site, at) {
            Some(known) => known,
            None => body(self, input, at),
        };
        self.leave(rule, site, base, outcome)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn memoized_loop(
        &mut self,
        rule: usize,
        site: usize,
        input: &[u8],
        mut at: usize,
        turn: Function<Self>,
    ) -> Outcome {
        let base = self.memo.waiting();
        let outcome = loop {
            self.step(rule);
            if let Some(known) = self.visit(site, at) {
                break known;
            }
            match turn(self, input, at) {
                Ok(end) => at = end,
                Err(FAIL) => break Ok(at),
                Err(miss) => break Err(miss),
            }
        };
        self.leave(rule, site, base, outcome)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn grow(
        &mut self,
        rule: usize,
        first_site: usize,
        counts: &[bool],
        input: &[u8],
        mut at: usize,
        step: GrowthStep<Self>,
    ) -> Outcome {
        let base = self.memo.waiting();
        let mut stage = 0;
        let mut longest = Err(FAIL);
        let rest = loop {
            self.step(rule);
            if counts[stage] {
                longest = Ok(at);
            }
            if let Some(known) = self.visit(first_site + stage, at) {
                break known;
            }
            match step(self, input, at, stage) {
                Ok(next) => (stage, at) = next,
                Err(miss) => break Err(miss),
            }
        };
        self.leave(rule, first_site, base, if rest == Err(FAIL) { longest } else { rest })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn without_reentry(
        &mut self,
        site: usize,
        input: &[u8],
        at: usize,
        body: Function<Self>,
    ) -> Outcome {
        // While the body runs, the site's mark tells where its innermost call started.
        let outer = self.marks[site];
        if self.marks[site].revisits(at) {
            return Err(Miss::unwind(HALT));
        }
        let outcome = body(self, input, at);
        self.marks[site] = outer;
        outcome
    }
}

impl<M: Meter, H, const SITES: usize, const SCANS: usize> Run<M, H, SITES, SCANS> {
    /// Notes a visit of `site` at `at`, and gives its outcome if that is stored. A first visit
    /// costs one comparison. A revisit that finds nothing waits for its outcome.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit(&mut self, site: usize, at: usize) -> Option<Outcome> {
        if site != NO_SITE && self.marks[site].revisits(at) { self.recall(site, at) } else { None }
    }

    #[inline(never)]
    fn recall(&mut self, site: usize, at: usize) -> Option<Outcome> {
        let known = self.memo.recall(site as u32, at);
        if self.memo.is_exhausted() { Some(Err(OUT_OF_MEMORY)) } else { known }
    }

    /// Leaves a site with `outcome`. `base` is how many revisits were waiting when it was entered.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn leave(&mut self, rule: usize, site: usize, base: usize, outcome: Outcome) -> Outcome {
        if site != NO_SITE && self.memo.waiting() > base {
            self.settle(rule, base, outcome);
        }
        outcome
    }

    /// Gives `outcome` to the revisits that have waited since `base`. One past the end of the
    /// match belongs to a stage of left recursion that led nowhere, so it gets a failure.
    #[inline(never)]
    fn settle(&mut self, rule: usize, base: usize, outcome: Outcome) {
        self.meter.add(rule, 0, self.memo.waiting() - base);
        self.memo.settle(base, |at| match outcome {
            Ok(end) if end < at => Err(FAIL),
            _ => outcome,
        });
    }

    #[inline(never)]
    fn memoized_long_scan(
        &mut self,
        rule: usize,
        site: usize,
        set: &ByteSet,
        input: &[u8],
        at: usize,
    ) -> usize {
        let before = self.memo.entries();
        let key = (SITES + site) as u32;
        let (end, read) = self.scan_marks[site].scan(&mut self.memo, key, set, input, at);
        self.meter.add(rule, read, self.memo.entries() - before);
        end
    }
}
