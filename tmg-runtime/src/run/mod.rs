//! The state of one run of generated code over one input: its nesting, its memo and its meter.
//!
//! Measuring the stack at every level of nesting would be slow. So the run is *granted* as many
//! levels as certainly fit on the stack and under the limit, and only counts them down. When they
//! are used up, it measures again.

mod any;
pub(crate) mod builder;
pub(crate) mod hooks;

use alloc::boxed::Box;

use crate::base::block::Limits;
use crate::base::outcome::{OUT_OF_STACK, Outcome, TOO_DEEP};
use crate::base::profile::Meter;
use crate::base::stack;
use crate::error::ActionError;
use crate::memo::{Mark, Memo, ScanMark};
use crate::scan::History;
pub use any::AnyRun;

/// A generated function that takes the input and a position, and gives the end of its match.
pub(crate) type Recognizer<M, H, const SITES: usize, const SCANS: usize> =
    fn(&mut Run<M, H, SITES, SCANS>, &[u8], usize) -> Outcome;

/// One run over one input. `M` is its meter, and `H` holds its hooks. The grammar has `SITES`
/// memoized rules and loops, and `SCANS` memoized scans.
pub struct Run<M, H, const SITES: usize, const SCANS: usize> {
    /// The granted levels that have not been entered yet.
    levels: usize,
    /// The further levels that the nesting limit allows.
    spare_levels: usize,
    pub(crate) status: Status,
    pub(crate) hooks: H,
    marks: [Mark; SITES],
    scan_marks: [ScanMark; SCANS],
    history: History,
    memo: Memo<Outcome>,
    pub(crate) meter: M,
}

/// The part of a run that builders and entry points use, and that is the same for every grammar.
pub struct Status {
    /// An upper bound on the stack that one level of nesting takes.
    pub(crate) level_bytes: usize,
    /// Whether the run has effects, such as the user's actions, and so cannot restart. When its
    /// stack ends, it continues on a new one.
    pub(crate) grows_in_place: bool,
    /// Where the limit on nesting was passed, if it was.
    pub(crate) too_deep_at: usize,
    /// Why the latest action to fail did so.
    pub(crate) action_error: Option<Box<ActionError>>,
}

impl<M: Meter, H, const SITES: usize, const SCANS: usize> Run<M, H, SITES, SCANS> {
    /// Gives `work` a new run that may be restarted. The run itself lies on the stack, and for a
    /// large grammar it is large. If it would not fit, this gives `None`, so that the caller
    /// restarts.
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
            .then(|| Self::in_separate_frame(limits, hooks, work))
    }

    /// Gives `work` a new run that is never restarted. Gives `None` if there is no memory for its
    /// stack.
    pub(crate) fn once<T>(
        limits: Limits,
        hooks: H,
        work: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        let work = |run: &mut Self| {
            run.status.grows_in_place = true;
            work(run)
        };
        if size_of::<Self>() <= Self::SMALL || stack::levels_that_fit(Self::FRAME_BYTES) > 0 {
            return Some(Self::in_separate_frame(limits, hooks, work));
        }
        stack::on_new_stack(Self::FRAME_BYTES, || Ok(Self::in_separate_frame(limits, hooks, work)))
            .ok()
    }

    /// A run of up to this many bytes fits in the reserve of any stack, and needs no check.
    const SMALL: usize = 1024;
    /// The stack that making a run takes. Unoptimized code copies it a few times.
    const FRAME_BYTES: usize = 4 * size_of::<Self>();

    /// If this were inlined, the caller would take the stack for the run before it has checked for
    /// room.
    #[inline(never)]
    fn in_separate_frame<T>(limits: Limits, hooks: H, work: impl FnOnce(&mut Self) -> T) -> T {
        work(&mut Self::new(limits, hooks))
    }

    fn new(limits: Limits, hooks: H) -> Self {
        Self {
            levels: 0,
            spare_levels: limits.depth,
            status: Status {
                level_bytes: limits.level_bytes,
                grows_in_place: false,
                too_deep_at: 0,
                action_error: None,
            },
            hooks,
            marks: [Mark::NEW; SITES],
            scan_marks: [ScanMark::NEW; SCANS],
            history: History::default(),
            memo: Memo::new(),
            meter: M::default(),
        }
    }

    /// Calls `rule` at the start of the input.
    #[inline(always)]
    pub(crate) fn start(&mut self, input: &[u8], rule: Recognizer<M, H, SITES, SCANS>) -> Outcome {
        // The start rule is a level too, but is not nested in anything.
        self.spare_levels = self.spare_levels.saturating_add(1);
        self.grant_and_call(input, 0, rule)
    }

    /// Whether the stack holds one more level.
    pub(crate) fn has_room(&self) -> bool {
        stack::levels_that_fit(self.status.level_bytes) > 0
    }

    /// Whether the memo has run out of memory, which makes the result of the run worthless.
    pub(crate) fn is_exhausted(&self) -> bool {
        self.memo.is_exhausted()
    }

    /// See [`AnyRun::nest`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn call_nested(
        &mut self,
        input: &[u8],
        at: usize,
        rule: Recognizer<M, H, SITES, SCANS>,
    ) -> Outcome {
        let levels = self.levels;
        if levels == 0 {
            return self.nest_rarely(input, at, rule);
        }
        self.levels = levels - 1;
        let outcome = rule(self, input, at);
        self.levels = levels;
        outcome
    }

    /// The slow path of a nested call, kept out of line so that recognizers stay small.
    #[cold]
    #[inline(never)]
    fn nest_rarely(
        &mut self,
        input: &[u8],
        at: usize,
        rule: Recognizer<M, H, SITES, SCANS>,
    ) -> Outcome {
        self.grant_and_call(input, at, rule)
    }

    /// Grants as many levels as both the limit and the stack allow, for the time of one call.
    #[inline(always)]
    fn grant_and_call(
        &mut self,
        input: &[u8],
        at: usize,
        rule: Recognizer<M, H, SITES, SCANS>,
    ) -> Outcome {
        let spare = self.spare_levels;
        if spare == 0 {
            self.status.too_deep_at = at;
            return Err(TOO_DEEP);
        }
        let granted = stack::levels_that_fit(self.status.level_bytes).min(spare);
        if granted == 0 && self.status.grows_in_place {
            return stack::on_new_stack(self.status.level_bytes, || {
                self.nest_rarely(input, at, rule)
            });
        }
        if granted == 0 {
            return Err(OUT_OF_STACK);
        }
        self.levels = granted - 1;
        self.spare_levels = spare - granted;
        let outcome = rule(self, input, at);
        self.levels = 0;
        self.spare_levels = spare;
        outcome
    }
}
