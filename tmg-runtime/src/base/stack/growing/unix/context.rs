//! Calls a function on another stack through glibc's `swapcontext`, for the processors that have no
//! assembly here. It is slower, since it makes system calls, and a backtrace ends at the switch.

use core::cell::Cell;
use core::ffi::{c_int, c_ulong, c_void};
use core::ptr;

use super::{Mapping, Work};

/// `ucontext_t`. The first fields are the same on each processor that uses this module.
#[repr(C, align(16))]
struct Context {
    flags: c_ulong,
    /// The context that is resumed when the function of this one returns.
    link: *mut Context,
    stack_low: *mut c_void,
    stack_flags: c_int,
    stack_size: usize,
    /// Room for the registers and the signal mask, which take under 2 KiB on all of them.
    rest: [u8; 3 << 10],
}

unsafe extern "C" {
    fn getcontext(context: *mut Context) -> c_int;
    fn makecontext(context: *mut Context, function: unsafe extern "C" fn(), arguments: c_int, ...);
    fn swapcontext(save: *mut Context, resume: *const Context) -> c_int;
}

std::thread_local! {
    /// Points to the `Work` for `enter`, since `makecontext` can pass only integers of 32 bits.
    static WORK: Cell<*mut c_void> = const { Cell::new(ptr::null_mut()) };
}

/// # Safety
///
/// `WORK` must point to a `Work` that nothing else uses until this returns.
unsafe extern "C" fn enter() {
    // SAFETY: the caller promises this.
    let work = unsafe { &mut *WORK.get().cast::<Work<'_>>() };
    work();
}

/// Calls `work` on `stack`, and tells whether glibc could. The process aborts if `work` unwinds.
pub(super) fn call_on(stack: &Mapping, mut work: Work<'_>) -> bool {
    // SAFETY: the fields are integers and raw pointers, for which zero is valid.
    let mut contexts: [Context; 2] = unsafe { core::mem::zeroed() };
    let caller = &raw mut contexts[0];
    let callee = &raw mut contexts[1];
    WORK.set((&raw mut work).cast());
    // SAFETY: both contexts have room for all that glibc writes, and neither moves. `makecontext`
    // redirects what `getcontext` saved, so `getcontext` returns only once. The stack stays mapped
    // while it is borrowed, and `switch` lends it to one call at a time. `work` outlives `enter`,
    // which cannot unwind, and whose return makes `swapcontext` return.
    unsafe {
        if getcontext(callee) != 0 {
            return false;
        }
        (*callee).link = caller;
        (*callee).stack_low = stack.low();
        (*callee).stack_size = stack.size();
        makecontext(callee, enter, 0);
        swapcontext(caller, callee) == 0
    }
}
