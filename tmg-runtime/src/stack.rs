//! Keeps recursion inside the stack.
//!
//! A run that outgrows its stack starts again on a larger one. Growing in place would map and
//! unmap a segment for each of the siblings that an input can line up at the boundary.

/// The nesting allowed where a block sets no limit.
pub const DEFAULT_DEPTH: usize = if cfg!(feature = "std") { 100_000 } else { 128 };

#[cfg(not(feature = "std"))]
pub(crate) use fixed::{levels_that_fit, on_larger_stacks};
#[cfg(feature = "std")]
pub(crate) use growing::{levels_that_fit, on_larger_stacks};

#[cfg(feature = "std")]
mod growing {
    use alloc::vec::Vec;

    /// Left over for the runtime's own calls, the allocator and signal handlers.
    const RESERVE: usize = 32 << 10;
    /// Pages that are never touched cost nothing, so even the first new stack is roomy.
    const FIRST_STACK: usize = 16 << 20;

    /// How many more levels of `level_bytes` each the current stack certainly holds.
    #[inline]
    pub(crate) fn levels_that_fit(level_bytes: usize) -> usize {
        stacker::remaining_stack().unwrap_or(0).saturating_sub(RESERVE) / level_bytes
    }

    /// Calls `attempt` on ever larger stacks until it gives a result, or memory runs out.
    #[cold]
    pub(crate) fn on_larger_stacks<T>(attempt: &mut dyn FnMut() -> Option<T>) -> Option<T> {
        let mut size = FIRST_STACK;
        loop {
            // `stacker` panics if the system refuses, so ask first in a way that can fail.
            let mut probe: Vec<u8> = Vec::new();
            probe.try_reserve_exact(size + FIRST_STACK).ok()?;
            drop(core::hint::black_box(probe));
            if let Some(result) = stacker::grow(size, &mut *attempt) {
                return Some(result);
            }
            size = size.checked_mul(4)?;
        }
    }
}

/// Without `std` the stack cannot be measured, and the nesting limit alone protects it.
#[cfg(not(feature = "std"))]
mod fixed {
    #[inline]
    pub(crate) fn levels_that_fit(_level_bytes: usize) -> usize {
        usize::MAX
    }

    pub(crate) fn on_larger_stacks<T>(_attempt: &mut dyn FnMut() -> Option<T>) -> Option<T> {
        None
    }
}
