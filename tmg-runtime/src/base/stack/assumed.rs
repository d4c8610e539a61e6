//! The stack where it can be neither measured nor switched, as on WebAssembly.
//!
//! The outermost parse on a thread assumes that [`ALLOWANCE`] bytes are free below it, and what
//! goes deeper fails with an error. To its callers this looks like a platform on which the caller's
//! own stack is always full, and exactly one new stack can be had.
//!
//! Only the bytes really used are counted. The generator's bound for one level is far too high for
//! a large grammar, and trusting it would refuse even flat input.
//!
//! WebAssembly has a second stack, for calls, which the program cannot see at all. The default
//! limits are low enough for it.

use core::cell::Cell;

use super::here;
use crate::base::outcome::{Miss, OUT_OF_MEMORY};

/// Whether only memory bounds the depth.
pub(super) const IS_UNBOUNDED: bool = false;

/// Half of the stack that rustc gives a WebAssembly module.
const ALLOWANCE: usize = 512 << 10;

/// The floor while no parse is running. Every address is below it.
const NO_ALLOWANCE: Floor = Floor(usize::MAX);

std::thread_local! {
    static FLOOR: Cell<Floor> = const { Cell::new(NO_ALLOWANCE) };
}

/// How many levels may be entered before the next look at the stack.
#[inline]
pub(crate) fn levels_that_fit(level_bytes: usize) -> usize {
    here().saturating_sub(FLOOR.get().0).div_ceil(level_bytes)
}

/// Calls `attempt` within a fresh allowance, unless this thread is using its allowance already.
pub(super) fn on_larger_stacks(attempt: &mut dyn FnMut() -> bool) {
    _ = on_new_stack(0, || Ok(attempt()));
}

/// Runs `work` within a fresh allowance, unless this thread is using its allowance already.
pub(crate) fn on_new_stack<T>(
    _level_bytes: usize,
    work: impl FnOnce() -> Result<T, Miss>,
) -> Result<T, Miss> {
    if FLOOR.get() == NO_ALLOWANCE { with_room(0, 0, work) } else { Err(OUT_OF_MEMORY) }
}

/// Runs a value builder. Its allowance starts here, unless it is called from another parse.
#[inline]
pub(crate) fn with_room<T>(_levels: usize, _length: usize, work: impl FnOnce() -> T) -> T {
    /// Puts the floor back, after a panic too.
    struct Restore(Floor);

    impl Drop for Restore {
        fn drop(&mut self) {
            FLOOR.set(self.0);
        }
    }

    let outer = Restore(FLOOR.get());
    if outer.0 == NO_ALLOWANCE {
        FLOOR.set(Floor(here().saturating_sub(ALLOWANCE)));
    }
    work()
}

/// The address at which the allowance ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Floor(usize);

impl Floor {
    #[inline]
    pub(crate) fn new(_level_bytes: usize) -> Self {
        FLOOR.get()
    }

    #[inline(always)]
    pub(crate) fn is_reached(self, _frame_bytes: usize) -> bool {
        here() <= self.0
    }
}

#[cfg(test)]
mod tests {
    use core::hint::black_box;

    use super::*;

    /// Recurses with frames of at least 1 KiB while levels fit, and counts them.
    fn descend() -> usize {
        let frame = black_box([0_u8; 1024]);
        if levels_that_fit(usize::MAX) == 0 {
            assert_eq!(on_new_stack(0, || Ok(())), Err(OUT_OF_MEMORY));
            return 0;
        }
        descend() + 1 + usize::from(black_box(&frame)[0])
    }

    #[test]
    fn the_allowance_is_given_once_whatever_a_level_is_said_to_take() {
        for _ in 0..2 {
            assert!(levels_that_fit(1) == 0 && Floor::new(0).is_reached(0));
            let levels = on_new_stack(usize::MAX, || Ok(descend())).unwrap();
            assert!((64..=ALLOWANCE / 1024).contains(&levels), "{levels}");
        }
    }
}
