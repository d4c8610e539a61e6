//! Calls a function on another stack, in a few instructions for each processor.
//!
//! Each version does the same: it saves the stack pointer in a register that the callee must
//! preserve, points it at the new stack, makes an ordinary call, and puts it back. The directives
//! tell debuggers and backtraces where the caller's frame is, so they go on into the old stack.

use core::arch::naked_asm;
use core::ffi::c_void;

use super::{Mapping, Work};

/// Calls `work` on `stack`, and returns true. The process aborts if `work` unwinds.
pub(super) fn call_on(stack: &Mapping, mut work: Work<'_>) -> bool {
    extern "C" fn enter(work: &mut Work<'_>) {
        work();
    }

    // The stack pointer starts a little inside the mapping, since OpenBSD checks that it lies there.
    let top = stack.low().wrapping_byte_add(stack.size() - 16);
    // SAFETY: `top` is aligned to 16 bytes, and below it lie writable pages and then a guard. They
    // stay mapped while `stack` is borrowed, and `switch` lends each stack to one call at a time.
    // `enter` cannot unwind, since it is `extern "C"`.
    unsafe { call_with_stack_pointer(&mut work, enter, top) };
    true
}

/// Calls `enter(work)` with the stack pointer at `top`.
///
/// # Safety
///
/// `top` must be aligned to 16 bytes, and must be the upper end of a stack that nothing else uses.
// SAFETY: each body follows the C calling convention of its target, and restores every register that
// it changes and that the convention preserves.
#[unsafe(naked)]
unsafe extern "C" fn call_with_stack_pointer(
    work: &mut Work<'_>,
    enter: extern "C" fn(&mut Work<'_>),
    top: *mut c_void,
) {
    #[cfg(target_arch = "x86_64")]
    naked_asm!(
        ".cfi_startproc",
        // Allows an indirect call to land here, on systems that check that.
        "endbr64",
        "push rbp",
        ".cfi_def_cfa_offset 16",
        ".cfi_offset rbp, -16",
        "mov rbp, rsp",
        ".cfi_def_cfa_register rbp",
        "mov rsp, rdx",
        "call rsi",
        "mov rsp, rbp",
        "pop rbp",
        ".cfi_def_cfa rsp, 8",
        "ret",
        ".cfi_endproc",
    );
    #[cfg(target_arch = "x86")]
    naked_asm!(
        ".cfi_startproc",
        "push ebp",
        ".cfi_def_cfa_offset 8",
        ".cfi_offset ebp, -8",
        "mov ebp, esp",
        ".cfi_def_cfa_register ebp",
        // The arguments are on the stack, which must be aligned to 16 bytes again at the call.
        "mov esp, [ebp + 16]",
        "sub esp, 12",
        "push dword ptr [ebp + 8]",
        "call dword ptr [ebp + 12]",
        "mov esp, ebp",
        "pop ebp",
        ".cfi_def_cfa esp, 4",
        "ret",
        ".cfi_endproc",
    );
    #[cfg(target_arch = "aarch64")]
    naked_asm!(
        ".cfi_startproc",
        // `bti c`, spelled so that any assembler takes it. It does the job of `endbr64` above.
        "hint #34",
        "stp x29, x30, [sp, #-16]!",
        "mov x29, sp",
        ".cfi_def_cfa x29, 16",
        ".cfi_offset x30, -8",
        ".cfi_offset x29, -16",
        "mov sp, x2",
        "blr x1",
        "mov sp, x29",
        "ldp x29, x30, [sp], #16",
        "ret",
        ".cfi_endproc",
    );
    // These instructions exist in both the Arm and the Thumb encoding. The directives are those of
    // Arm's own format for unwinding.
    #[cfg(target_arch = "arm")]
    naked_asm!(
        ".fnstart",
        "push {{r4, lr}}",
        ".save {{r4, lr}}",
        "mov r4, sp",
        ".movsp r4",
        "mov sp, r2",
        // ARMv4T has no `blx`, so the return address comes from a call to a jump.
        "bl 2f",
        "mov sp, r4",
        "pop {{r4}}",
        "pop {{r1}}",
        "2:",
        "bx r1",
        ".fnend",
    );
    #[cfg(target_arch = "riscv64")]
    naked_asm!(
        ".cfi_startproc",
        "addi sp, sp, -16",
        "sd ra, 8(sp)",
        "sd s0, 0(sp)",
        "addi s0, sp, 16",
        ".cfi_def_cfa s0, 0",
        ".cfi_offset ra, -8",
        ".cfi_offset s0, -16",
        "mv sp, a2",
        "jalr a1",
        "addi sp, s0, -16",
        "ld ra, 8(sp)",
        "ld s0, 0(sp)",
        "addi sp, sp, 16",
        "ret",
        ".cfi_endproc",
    );
}
