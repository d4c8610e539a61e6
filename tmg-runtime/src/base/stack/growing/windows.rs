//! Stacks on Windows. A new stack is a fiber, the only kind that Windows supports: it gets guard
//! pages, and exceptions know its bounds. A backtrace ends where the fiber starts.

#![allow(unsafe_code)]

use core::arch::asm;
use core::ffi::c_void;
use core::ptr;

use super::here;

/// The end of a stack that code cannot use: its guard pages, and the 20 KiB that Rust's standard
/// library sets aside for reporting an overflow.
const GUARD: usize = 40 << 10;

/// Makes a switch save the floating-point state on 32-bit x86 too.
const FIBER_FLAG_FLOAT_SWITCH: u32 = 1;

type Fiber = *mut c_void;

#[link(name = "kernel32")]
unsafe extern "system" {
    safe fn GetCurrentThreadStackLimits(low: &mut usize, high: &mut usize);
    safe fn IsThreadAFiber() -> i32;
    fn ConvertThreadToFiberEx(argument: *mut c_void, flags: u32) -> Fiber;
    fn ConvertFiberToThread() -> i32;
    fn CreateFiberEx(
        commit_size: usize,
        reserve_size: usize,
        flags: u32,
        function: unsafe extern "system" fn(*mut c_void),
        argument: *mut c_void,
    ) -> Fiber;
    fn SwitchToFiber(fiber: Fiber);
    fn DeleteFiber(fiber: Fiber);
}

/// The free bytes of the stack in use, or 0 if a coroutine has switched stacks without telling
/// Windows. The limits are not cached, since they change with each fiber and are cheap to read.
pub(super) fn remaining() -> usize {
    let mut low = 0;
    let mut high = 0;
    GetCurrentThreadStackLimits(&mut low, &mut high);
    if here() < high { here().saturating_sub(low + GUARD) } else { 0 }
}

/// What a new fiber is given.
struct Job<'w> {
    work: &'w mut dyn FnMut(),
    caller: Fiber,
}

/// Calls `work`, which must not unwind, on a new stack of `size` bytes. Returns false if the system
/// refuses the stack.
pub(super) fn switch(size: usize, work: &mut dyn FnMut()) -> bool {
    // Only a fiber can switch to another, so a plain thread becomes one for the time of the call.
    let was_fiber = IsThreadAFiber() != 0;
    let caller = if was_fiber {
        current_fiber()
    } else {
        // SAFETY: the thread is not a fiber yet.
        unsafe { ConvertThreadToFiberEx(ptr::null_mut(), FIBER_FLAG_FLOAT_SWITCH) }
    };
    if caller.is_null() {
        return false;
    }
    let mut job = Job { work, caller };
    // SAFETY: `enter` gets the `Job` that it expects, which outlives the fiber. `SwitchToFiber`
    // returns only when `enter` has finished the work, so the fiber is deleted with nothing left to
    // drop. The thread is converted back only if this call converted it.
    unsafe {
        let fiber = CreateFiberEx(0, size, FIBER_FLAG_FLOAT_SWITCH, enter, (&raw mut job).cast());
        if !fiber.is_null() {
            SwitchToFiber(fiber);
            DeleteFiber(fiber);
        }
        if !was_fiber {
            ConvertFiberToThread();
        }
        !fiber.is_null()
    }
}

/// The whole life of a new fiber. It never returns, since that would end the thread.
///
/// # Safety
///
/// `job` must point to a [`Job`] that nothing else uses, whose caller is suspended on this thread.
unsafe extern "system" fn enter(job: *mut c_void) {
    // SAFETY: the caller promises this.
    let job = unsafe { &mut *job.cast::<Job<'_>>() };
    (job.work)();
    // SAFETY: the caller promises that `job.caller` is a suspended fiber of this thread.
    unsafe { SwitchToFiber(job.caller) };
}

/// `GetCurrentFiber`, which Windows defines only in a C header. It reads the `FiberData` field of
/// the `NT_TIB` at the start of the thread's environment block.
fn current_fiber() -> Fiber {
    let fiber;
    // SAFETY: each processor has a register that always points to that block, and this only reads
    // its fifth pointer.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        asm!("mov {}, gs:[0x20]", out(reg) fiber, options(nostack, preserves_flags, readonly));
        #[cfg(target_arch = "x86")]
        asm!("mov {}, fs:[0x10]", out(reg) fiber, options(nostack, preserves_flags, readonly));
        #[cfg(any(target_arch = "aarch64", target_arch = "arm64ec"))]
        asm!("ldr {}, [x18, #0x20]", out(reg) fiber, options(nostack, preserves_flags, readonly));
    }
    fiber
}
