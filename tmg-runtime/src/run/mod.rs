//! The state of one run of a generated recognizer, and the steps that use it.

pub(crate) mod builder;
pub(crate) mod hooks;

use alloc::boxed::Box;

use tmg_tables::schema::HALT;

use crate::base::grammar::Limits;
use crate::base::outcome::{FAIL, Miss, OUT_OF_MEMORY, OUT_OF_STACK, Outcome, TOO_DEEP};
use crate::base::profile::{Meter, NO_SITE};
use crate::base::stack;
use crate::error::ActionError;
use crate::memo::{Mark, Memo, ScanMark};
use crate::run::hooks::{Hooks, Span};
use crate::scan::{ByteSet, History};

/// A generated function: it takes the input and a position.
pub(crate) type Rule<M, H, const SITES: usize, const SCANS: usize> =
    fn(&mut Run<M, H, SITES, SCANS>, &[u8], usize) -> Outcome;

/// Gives back `body`, which generated code then calls itself. Passing it here gives it its types,
/// and lets it carry an attribute. Were the runtime to call it, rustc would count a chain of rules
/// as recursion of one generic function, and refuse more than 128.
#[inline(always)]
pub fn attempt<R, A, T, F: FnOnce(&mut R, A) -> Result<T, Miss>>(_run: &R, body: F) -> F {
    body
}

/// One run over one input, for a grammar with `SITES` memoized rules and loops, and `SCANS`
/// memoized scans. Each `rule` argument says whose account the meter charges.
pub struct Run<M, H, const SITES: usize, const SCANS: usize> {
    /// Levels that may still be entered without a look at the limit or the stack.
    levels: usize,
    /// Levels that the limit allows beyond those.
    spare_levels: usize,
    pub(crate) level_bytes: usize,
    pub(crate) too_deep_at: usize,
    /// Why the latest action to fail did so.
    pub(crate) action_error: Option<Box<ActionError>>,
    pub(crate) hooks: H,
    /// It has had effects, so where the stack ends it must go on, and not start again.
    pub(crate) grows_in_place: bool,
    marks: [Mark; SITES],
    scan_marks: [ScanMark; SCANS],
    history: History,
    memo: Memo<Outcome>,
    pub(crate) meter: M,
}

impl<M: Meter, H, const SITES: usize, const SCANS: usize> Run<M, H, SITES, SCANS> {
    /// Runs `work` on a new run, unless the marks of a large grammar would not fit on the stack.
    #[inline(always)]
    pub(crate) fn with<T>(
        limits: Limits,
        hooks: H,
        work: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        if size_of::<Self>() <= Self::SMALL {
            return Some(work(&mut Self::new(limits, hooks)));
        }
        (stack::levels_that_fit(Self::FRAME_BYTES) > 0)
            .then(|| Self::in_own_frame(limits, hooks, work))
    }

    /// The same for a run that cannot start again. Gives `None` if there is no memory for its
    /// stack.
    pub(crate) fn once<T>(
        limits: Limits,
        hooks: H,
        work: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        let work = |run: &mut Self| {
            run.grows_in_place = true;
            work(run)
        };
        if size_of::<Self>() <= Self::SMALL || stack::levels_that_fit(Self::FRAME_BYTES) > 0 {
            return Some(Self::in_own_frame(limits, hooks, work));
        }
        stack::on_new_stack(Self::FRAME_BYTES, || Ok(Self::in_own_frame(limits, hooks, work))).ok()
    }

    const SMALL: usize = 1024;
    /// Unoptimized code makes a few copies.
    const FRAME_BYTES: usize = 4 * size_of::<Self>();

    #[inline(never)]
    fn in_own_frame<T>(limits: Limits, hooks: H, work: impl FnOnce(&mut Self) -> T) -> T {
        work(&mut Self::new(limits, hooks))
    }

    fn new(limits: Limits, hooks: H) -> Self {
        Self {
            levels: 0,
            spare_levels: limits.depth,
            level_bytes: limits.level_bytes,
            too_deep_at: 0,
            action_error: None,
            hooks,
            grows_in_place: false,
            marks: [Mark::NEW; SITES],
            scan_marks: [ScanMark::NEW; SCANS],
            history: History::default(),
            memo: Memo::new(),
            meter: M::default(),
        }
    }

    #[inline(always)]
    pub(crate) fn start(&mut self, input: &[u8], rule: Rule<M, H, SITES, SCANS>) -> Outcome {
        // The start rule is a level too, but is not nested in anything.
        self.spare_levels = self.spare_levels.saturating_add(1);
        let outcome = self.nest_with_care(input, 0, rule);
        if self.is_exhausted() { Err(OUT_OF_MEMORY) } else { outcome }
    }

    /// Whether the stack holds one level, for work that calls rules without [`Self::start`].
    pub(crate) fn has_room(&self) -> bool {
        stack::levels_that_fit(self.level_bytes) > 0
    }

    pub(crate) fn is_exhausted(&self) -> bool {
        self.memo.is_exhausted()
    }

    /// Runs the user's Rust. See [`Hooks::hook`].
    #[inline(always)]
    pub fn hook(&mut self, input: &[u8], number: usize, at: usize, spans: &[Span]) -> Outcome
    where
        H: Hooks<SITES, SCANS>,
    {
        self.hooks.hook(self, input, number, at, spans)
    }

    /// Matches as many symbols as a hook says, in one step.
    #[inline(always)]
    pub fn take(&mut self, input: &[u8], number: usize, at: usize, spans: &[Span]) -> Outcome
    where
        H: Hooks<SITES, SCANS>,
    {
        let count = self.hook(input, number, at, spans)?;
        if count <= input.len() - at { Ok(at + count) } else { Err(FAIL) }
    }

    /// Counts a rule call or a loop turn.
    #[inline(always)]
    pub fn step(&mut self, rule: usize) {
        self.meter.add(rule, 1, 0);
    }

    /// Calls `rule` one level deeper. Every cycle of calls passes through here.
    #[inline(always)]
    pub fn nest(&mut self, input: &[u8], at: usize, rule: Rule<M, H, SITES, SCANS>) -> Outcome {
        let levels = self.levels;
        if levels == 0 {
            return self.nest_rarely(input, at, rule);
        }
        self.levels = levels - 1;
        let outcome = rule(self, input, at);
        self.levels = levels;
        outcome
    }

    #[cold]
    #[inline(never)]
    fn nest_rarely(&mut self, input: &[u8], at: usize, rule: Rule<M, H, SITES, SCANS>) -> Outcome {
        self.nest_with_care(input, at, rule)
    }

    /// Grants as many levels as both the limit and the stack allow, for the time of one call.
    #[inline(always)]
    fn nest_with_care(
        &mut self,
        input: &[u8],
        at: usize,
        rule: Rule<M, H, SITES, SCANS>,
    ) -> Outcome {
        let spare = self.spare_levels;
        if spare == 0 {
            self.too_deep_at = at;
            return Err(TOO_DEEP);
        }
        let granted = stack::levels_that_fit(self.level_bytes).min(spare);
        if granted == 0 && self.grows_in_place {
            return stack::on_new_stack(self.level_bytes, || self.nest_rarely(input, at, rule));
        }
        if granted == 0 {
            return Err(OUT_OF_STACK);
        }
        (self.levels, self.spare_levels) = (granted - 1, spare - granted);
        let outcome = rule(self, input, at);
        (self.levels, self.spare_levels) = (0, spare);
        outcome
    }

    /// Enters a site of a schema that may come back to itself with nothing read, unless it has done
    /// so. The site's mark tells where its innermost call started, and the old one is for
    /// [`Self::release`].
    #[inline(always)]
    pub fn guard(&mut self, site: usize, at: usize) -> Result<Mark, Miss> {
        let outer = self.marks[site];
        if self.marks[site].revisits(at) { Err(Miss::unwind(HALT)) } else { Ok(outer) }
    }

    /// Leaves that site.
    #[inline(always)]
    pub fn release(&mut self, site: usize, outer: Mark) {
        self.marks[site] = outer;
    }

    /// Where the waiting entries of a memoized site that starts now begin.
    #[inline(always)]
    #[must_use]
    pub fn waiting(&self) -> usize {
        self.memo.waiting()
    }

    /// Enters a memoized site, or another turn of one. Gives its result, if that is known.
    #[inline(always)]
    pub fn known(&mut self, site: usize, at: usize) -> Option<Outcome> {
        if site != NO_SITE && self.marks[site].revisits(at) { self.recall(site, at) } else { None }
    }

    /// Leaves a memoized site, and gives `outcome` to the entries that have waited since `base`.
    #[inline(always)]
    pub fn remember(&mut self, rule: usize, site: usize, base: usize, outcome: Outcome) -> Outcome {
        if site != NO_SITE && self.memo.waiting() > base {
            self.settle(rule, base, outcome);
        }
        outcome
    }

    /// The end of the run of `set` at `at`. `place` numbers the scans of the grammar.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scan(
        &mut self,
        rule: usize,
        place: usize,
        set: &ByteSet,
        input: &[u8],
        at: usize,
    ) -> usize {
        let end = set
            .short_run(input, at, place, &mut self.history)
            .unwrap_or_else(|at| set.long_run(input, at));
        self.meter.add(rule, end - at, 0);
        end
    }

    /// The same where the run may be reread. A short run is cheaper to read again than to recall.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn memoized_scan(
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
        let short = set.short_run(input, at, place, &mut self.history);
        let (Ok(reached) | Err(reached)) = short;
        self.meter.add(rule, reached - at, 0);
        short.unwrap_or_else(|at| self.memoized_long_scan(rule, site, set, input, at))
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

    /// After `None`, the entry is waiting.
    #[inline(never)]
    fn recall(&mut self, site: usize, at: usize) -> Option<Outcome> {
        let known = self.memo.recall(site as u32, at);
        if self.memo.is_exhausted() { Some(Err(OUT_OF_MEMORY)) } else { known }
    }

    /// Gives `outcome` to the waiting entries. One that lies past the end of the match belongs to a
    /// stage of left recursion that led nowhere.
    #[inline(never)]
    fn settle(&mut self, rule: usize, base: usize, outcome: Outcome) {
        self.meter.add(rule, 0, self.memo.waiting() - base);
        self.memo.settle(base, |at| match outcome {
            Ok(end) if end < at => Err(FAIL),
            _ => outcome,
        });
    }
}
