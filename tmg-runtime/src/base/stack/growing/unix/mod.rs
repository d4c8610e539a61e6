//! Stacks on Unix: the thread library tells where a thread's stack lies, and new ones are mapped.
//!
//! Code may also run on a *foreign* stack, one that neither the thread library nor this module has
//! made, such as a coroutine's. Its size cannot be known, so it counts as full, and each parse
//! moves to a new stack at once. What is known about stacks is kept for each thread, so a coroutine
//! that yields inside a parse must be resumed on the same thread.

#![allow(unsafe_code)]

mod mapping;
mod thread;

cfg_if! {
    if #[cfg(any(
        target_arch = "loongarch64",
        target_arch = "powerpc",
        target_arch = "powerpc64",
        target_arch = "s390x",
    ))] {
        mod context;
        use context::call_on;
    } else {
        mod assembly;
        use assembly::call_on;
    }
}

use core::cell::Cell;

use mapping::Mapping;

use super::{BUILDER_RESERVE, FIRST_STACK, here};

/// What runs on a new stack.
type Work<'w> = &'w mut dyn FnMut();

/// The most bytes of a thread's own stack that are relied on.
///
/// Under `ulimit -s unlimited`, glibc says that the main thread's stack reaches down to the heap. The
/// heap then grows into that range, and a coroutine's stack there would pass for the thread's.
const MAX_NATIVE: usize = 128 << 20;

/// The usable addresses of a stack.
#[derive(Clone, Copy)]
struct Bounds {
    low: usize,
    size: usize,
}

impl Bounds {
    const UNKNOWN: Self = Self { low: 0, size: 0 };

    /// The bytes below `address`, if it lies in this stack.
    #[inline(always)]
    fn below(self, address: usize) -> Option<usize> {
        let bytes = address.wrapping_sub(self.low);
        if bytes < self.size { Some(bytes) } else { None }
    }

    /// The part of a thread's stack that is relied on. What lies below it counts as foreign.
    fn trusted(self) -> Self {
        let size = self.size.min(MAX_NATIVE);
        Self { low: self.low + (self.size - size), size }
    }
}

std::thread_local! {
    /// The stack that this thread was last seen on. It is always one that still exists. A coroutine
    /// may have left it since, so it is trusted only if it holds the stack pointer.
    static LATEST: Cell<Bounds> = const { Cell::new(Bounds::UNKNOWN) };
    /// The stack that the thread was born with, once the system has been asked. That can be slow:
    /// for the main thread, glibc reads `/proc/self/maps`.
    static NATIVE: Cell<Option<Bounds>> = const { Cell::new(None) };
    /// A stack that is kept for a caller whose every parse needs one.
    static SPARE: Cell<Option<Mapping>> = const { Cell::new(None) };
}

/// The free bytes of the stack in use, or 0 on a foreign stack.
pub(super) fn remaining() -> usize {
    LATEST.get().below(here()).unwrap_or_else(remaining_on_native_stack)
}

#[cold]
fn remaining_on_native_stack() -> usize {
    let native =
        NATIVE.get().unwrap_or_else(|| thread::bounds().map_or(Bounds::UNKNOWN, Bounds::trusted));
    NATIVE.set(Some(native));
    let Some(bytes) = native.below(here()) else { return 0 };
    LATEST.set(native);
    bytes
}

/// Calls `work`, which must not unwind, on a new stack of `size` bytes. Returns false if the system
/// refuses the stack.
pub(super) fn switch(size: usize, work: Work<'_>) -> bool {
    let outer = if remaining() > 0 { LATEST.get() } else { Bounds::UNKNOWN };
    // From a foreign or a tiny stack even flat input comes here, and a mapping for each parse would
    // cost more than the parse. Other callers keep nothing, since deep input has filled its pages.
    let uses_spare = size == FIRST_STACK && outer.size < 2 * BUILDER_RESERVE;
    // While the thread is ending, `SPARE` may be gone already.
    let spare = if uses_spare { SPARE.try_with(Cell::take).unwrap_or(None) } else { None };
    let Some(stack) = spare.or_else(|| Mapping::new(size)) else { return false };

    LATEST.set(Bounds { low: stack.low().addr(), size: stack.size() });
    let has_run = call_on(&stack, work);
    // The code is running on `outer` again, so that stack exists, whatever coroutines did meanwhile.
    LATEST.set(outer);

    if uses_spare {
        _ = SPARE.try_with(|spare| spare.set(Some(stack)));
    }
    has_run
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_top_of_a_huge_stack_counts_as_the_threads() {
        let size = 2 * MAX_NATIVE;
        let thread = std::thread::Builder::new().stack_size(size).spawn(|| {
            let reported = thread::bounds().unwrap();
            assert!((MAX_NATIVE / 2..MAX_NATIVE).contains(&remaining()));
            assert_eq!(LATEST.get().below(reported.low + (64 << 10)), None);
        });
        thread.unwrap().join().unwrap();
    }
}
