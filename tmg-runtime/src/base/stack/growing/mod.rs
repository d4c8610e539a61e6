//! The stack where it can be measured and switched.
//!
//! `system` is the module for the operating system. It has two functions: `remaining` gives the
//! free bytes of the stack in use, or 0 if that is not known, and `switch` calls a closure on a new
//! stack. A new stack belongs to the same thread, so the user's values need not be `Send`, and the
//! user's actions see their thread-locals.

cfg_if! {
    if #[cfg(windows)] {
        mod windows;
        use windows as system;
    } else {
        mod unix;
        use unix as system;
    }
}

use core::panic::AssertUnwindSafe;
use std::panic::{catch_unwind, resume_unwind};

use super::here;
use crate::base::outcome::{Miss, OUT_OF_MEMORY};

/// Whether only memory bounds the depth.
pub(super) const IS_UNBOUNDED: bool = true;

/// Kept free below a recognizer, for the runtime's own calls, the user's conditions and counts, the
/// allocator and signal handlers.
const RESERVE: usize = 32 << 10;
/// Kept free for one level of a builder, whose frames hold the user's values, and for its actions.
const BUILDER_RESERVE: usize = 128 << 10;
/// The least size of a new stack. It is large, since pages that are never touched take no memory.
const FIRST_STACK: usize = 16 << 20;

/// How many more levels of `level_bytes` each the stack in use certainly holds.
#[inline]
pub(crate) fn levels_that_fit(level_bytes: usize) -> usize {
    system::remaining().saturating_sub(RESERVE) / level_bytes
}

/// Calls `attempt` on ever larger stacks, until it returns true or the system refuses a stack.
pub(super) fn on_larger_stacks(attempt: &mut dyn FnMut() -> bool) {
    let mut size = FIRST_STACK;
    let mut is_done = false;
    while call_on_stack_of(size, &mut || is_done = attempt()) && !is_done {
        size = size.saturating_mul(4);
    }
}

/// Runs `work` on a new stack that holds several levels of `level_bytes`.
pub(crate) fn on_new_stack<T>(
    level_bytes: usize,
    work: impl FnOnce() -> Result<T, Miss>,
) -> Result<T, Miss> {
    on_stack_of(FIRST_STACK.max(level_bytes.saturating_mul(4)), work).unwrap_or(Err(OUT_OF_MEMORY))
}

/// Runs a value builder that may nest `levels` deep in an input of this `length`.
///
/// If the stack in use might end, the builder starts on a new one. That takes some microseconds,
/// which only a long input hides, and only a long input can make it switch often.
#[inline]
pub(crate) fn with_room<T>(levels: usize, length: usize, mut work: impl FnOnce() -> T) -> T {
    const LONG_INPUT: usize = 64 << 10;
    const USUAL_LEVEL_BYTES: usize = if cfg!(debug_assertions) { 2 << 10 } else { 512 };

    let wanted =
        levels.min(length).saturating_mul(USUAL_LEVEL_BYTES).saturating_add(4 * BUILDER_RESERVE);
    if length >= LONG_INPUT && levels > 0 && system::remaining() < wanted {
        // The user's actions should have no less room than where the parser was called.
        match on_stack_of(wanted.saturating_add(FIRST_STACK), work) {
            Ok(result) => return result,
            Err(unused) => work = unused,
        }
    }
    work()
}

/// Runs `work` on a new stack of `size` bytes, or gives it back if the system refuses the stack.
#[cold]
fn on_stack_of<T, F: FnOnce() -> T>(size: usize, work: F) -> Result<T, F> {
    let mut work = Some(work);
    let mut result = None;
    call_on_stack_of(size, &mut || result = work.take().map(|work| work()));
    match (result, work) {
        (Some(result), _) => Ok(result),
        (None, Some(work)) => Err(work),
        (None, None) => unreachable!("work that has started gives a result or panics"),
    }
}

/// Calls `work` on a new stack of `size` bytes. Returns false if the system refuses the stack.
///
/// A panic is caught on the new stack and resumed on the old one, so no unwinder crosses the
/// switch. Nobody sees the state in between, which makes `AssertUnwindSafe` true.
fn call_on_stack_of(size: usize, work: &mut dyn FnMut()) -> bool {
    let mut panic = None;
    let has_run =
        system::switch(size, &mut || panic = catch_unwind(AssertUnwindSafe(&mut *work)).err());
    panic.map_or(has_run, |payload| resume_unwind(payload))
}

/// The address below which a builder needs a new stack. A builder compares with it at every level,
/// which is cheaper than measuring the stack.
#[derive(Clone, Copy)]
pub(crate) struct Floor(usize);

impl Floor {
    /// The floor of the stack in use, for a builder whose recognizers take `level_bytes` a level.
    #[inline]
    pub(crate) fn new(level_bytes: usize) -> Self {
        let end = here().saturating_sub(system::remaining());
        Self(end.saturating_add(BUILDER_RESERVE + level_bytes))
    }

    /// Whether a frame of `frame_bytes` would reach below the floor.
    ///
    /// By reference, the floor is read after the stack pointer, which saves an instruction a level.
    #[inline(always)]
    pub(crate) fn is_reached(&self, frame_bytes: usize) -> bool {
        // No stack is as large as half the address space, so the distance fits.
        here().wrapping_sub(self.0).cast_signed()
            < isize::try_from(frame_bytes).unwrap_or(isize::MAX)
    }
}
