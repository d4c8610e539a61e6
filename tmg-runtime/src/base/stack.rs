//! Keeps recursion inside the stack.
//!
//! A run that outgrows its stack starts again on a larger one. Growing in place would map
//! and unmap a segment for each of the siblings that an input can line up at the boundary. A
//! builder of values cannot start again, so it does grow in place; but on a long input it begins on
//! a stack that is unlikely to end.

/// The nesting allowed where a block sets no limit.
pub const DEFAULT_DEPTH: usize = if cfg!(feature = "std") { 100_000 } else { 128 };
/// The same for values. It is low because dropping a value recurses.
pub const DEFAULT_VALUE_DEPTH: usize = if cfg!(feature = "std") { 2_000 } else { 128 };

#[cfg(not(feature = "std"))]
pub(crate) use fixed::*;
#[cfg(feature = "std")]
pub(crate) use growing::*;

/// Calls `attempt` until it gives a result, or memory runs out: here, and then on ever larger
/// stacks.
#[inline(always)]
pub(crate) fn with_restarts<T>(mut attempt: impl FnMut() -> Option<T>) -> Option<T> {
    attempt().or_else(|| on_larger_stacks(&mut attempt))
}

#[cfg(feature = "std")]
mod growing {
    use alloc::vec::Vec;

    use crate::base::outcome::{Miss, OUT_OF_MEMORY};

    /// Left over for the runtime's own calls, the allocator and signal handlers.
    const RESERVE: usize = 32 << 10;
    /// Left over for one level of a builder, whose frames hold the user's values, and its actions.
    const BUILDER_RESERVE: usize = 128 << 10;
    /// Pages that are never touched cost nothing, so even the first new stack is roomy.
    const FIRST_STACK: usize = 16 << 20;

    fn remaining() -> usize {
        stacker::remaining_stack().unwrap_or(0)
    }

    /// How many more levels of `level_bytes` each the current stack certainly holds.
    #[inline]
    pub(crate) fn levels_that_fit(level_bytes: usize) -> usize {
        remaining().saturating_sub(RESERVE) / level_bytes
    }

    /// `stacker` panics if the system refuses, so this asks first in a way that can fail.
    fn is_available(size: usize) -> bool {
        let mut probe: Vec<u8> = Vec::new();
        let is_granted = probe.try_reserve_exact(size.saturating_add(FIRST_STACK)).is_ok();
        drop(core::hint::black_box(probe));
        is_granted
    }

    #[cold]
    pub(super) fn on_larger_stacks<T>(attempt: &mut dyn FnMut() -> Option<T>) -> Option<T> {
        let sizes = core::iter::successors(Some(FIRST_STACK), |size| size.checked_mul(4));
        sizes
            .take_while(|&size| is_available(size))
            .find_map(|size| stacker::grow(size, &mut *attempt))
    }

    /// Goes on, on a new stack that holds several levels of `level_bytes`.
    pub(crate) fn on_new_stack<T>(
        level_bytes: usize,
        work: impl FnOnce() -> Result<T, Miss>,
    ) -> Result<T, Miss> {
        let size = FIRST_STACK.max(level_bytes.saturating_mul(4));
        if is_available(size) { stacker::grow(size, work) } else { Err(OUT_OF_MEMORY) }
    }

    /// Runs a builder that may nest so many `levels` in an input of this `length`. A new stack
    /// takes some microseconds, which only a long input hides.
    #[inline]
    pub(crate) fn with_room<T>(levels: usize, length: usize, work: impl FnOnce() -> T) -> T {
        const LONG_INPUT: usize = 64 << 10;
        const USUAL_LEVEL_BYTES: usize = if cfg!(debug_assertions) { 2 << 10 } else { 512 };

        let wanted = levels
            .min(length)
            .saturating_mul(USUAL_LEVEL_BYTES)
            .saturating_add(4 * BUILDER_RESERVE);
        // The user's actions should have no less room than where they were called.
        let size = wanted.saturating_add(FIRST_STACK);
        if length >= LONG_INPUT && levels > 0 && remaining() < wanted && is_available(size) {
            stacker::grow(size, work)
        } else {
            work()
        }
    }

    /// The address below which a builder needs a new stack. Comparing it is cheaper than measuring.
    #[derive(Clone, Copy)]
    pub(crate) struct Floor(usize);

    impl Floor {
        #[inline]
        pub(crate) fn new(level_bytes: usize) -> Self {
            Self(here().saturating_sub(remaining()).saturating_add(BUILDER_RESERVE + level_bytes))
        }

        #[inline(always)]
        pub(crate) fn is_reached(self, frame_bytes: usize) -> bool {
            // No stack is as large as half the address space, so the distance fits.
            here().wrapping_sub(self.0).cast_signed()
                < isize::try_from(frame_bytes).unwrap_or(isize::MAX)
        }
    }

    #[inline(always)]
    fn here() -> usize {
        let marker = 0_u8;
        (&raw const marker).addr()
    }
}

/// Without `std` the stack cannot be measured, and the nesting limit alone protects it.
#[cfg(not(feature = "std"))]
mod fixed {
    use crate::base::outcome::Miss;

    #[inline]
    pub(crate) fn levels_that_fit(_level_bytes: usize) -> usize {
        usize::MAX
    }

    pub(super) fn on_larger_stacks<T>(_attempt: &mut dyn FnMut() -> Option<T>) -> Option<T> {
        None
    }

    pub(crate) fn on_new_stack<T>(
        _level_bytes: usize,
        work: impl FnOnce() -> Result<T, Miss>,
    ) -> Result<T, Miss> {
        work()
    }

    #[inline]
    pub(crate) fn with_room<T>(_levels: usize, _length: usize, work: impl FnOnce() -> T) -> T {
        work()
    }

    #[derive(Clone, Copy)]
    pub(crate) struct Floor;

    impl Floor {
        #[inline]
        pub(crate) fn new(_level_bytes: usize) -> Self {
            Self
        }

        #[inline]
        pub(crate) fn is_reached(self, _frame_bytes: usize) -> bool {
            false
        }
    }
}
