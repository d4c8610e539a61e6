//! Keeps recursion inside the stack.
//!
//! Generated parsers recurse, so deep input needs a deep stack. One of three modules provides it,
//! depending on the target, and all three have the same functions:
//!
//! - `growing` measures the stack, and moves to a new one when it runs out.
//! - `assumed` serves targets where the stack cannot be switched, such as WebAssembly. It lets a
//!   parse use a fixed number of bytes, and gives an error beyond that.
//! - `unchecked` relies on the nesting limits alone.
//!
//! A *level* is one trip round a cycle of rules, which is also what the nesting limits count.
//!
//! A recognizer or a tree builder that runs out of stack *restarts*: it is run again from the
//! beginning on a larger stack. If it switched in place instead, an input could put many siblings
//! at the very depth where the stack ends, and each would map and unmap a stack. A value builder
//! has run the user's actions and cannot restart, so it does switch in place. To make that rare, on
//! a long input it begins on a stack that is unlikely to end.

/// The part of the `cfg-if` crate that is needed here. rustfmt finds the modules inside a macro of
/// this name.
macro_rules! cfg_if {
    (if #[cfg($condition:meta)] { $($then:item)* } else { $($otherwise:item)* }) => {
        $(#[cfg($condition)] $then)*
        $(#[cfg(not($condition))] $otherwise)*
    };
    (if #[cfg($condition:meta)] { $($then:item)* } else if $($rest:tt)*) => {
        $(#[cfg($condition)] $then)*
        #[cfg(not($condition))]
        cfg_if! { if $($rest)* }
    };
}

cfg_if! {
    if #[cfg(any(miri, not(feature = "std")))] {
        mod unchecked;
        use unchecked as strategy;
    } else if #[cfg(any(
        all(
            windows,
            not(target_vendor = "win7"),
            any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64", target_arch = "arm64ec"),
        ),
        all(
            any(
                target_vendor = "apple",
                target_os = "android",
                target_os = "dragonfly",
                target_os = "freebsd",
                target_os = "haiku",
                target_os = "illumos",
                target_os = "linux",
                target_os = "netbsd",
                target_os = "openbsd",
                target_os = "solaris",
            ),
            any(
                target_arch = "x86",
                all(
                    target_pointer_width = "64",
                    any(target_arch = "x86_64", target_arch = "aarch64", target_arch = "riscv64"),
                ),
            ),
        ),
        all(any(target_os = "android", target_os = "linux"), target_arch = "arm"),
        all(
            target_os = "linux",
            target_env = "gnu",
            any(target_arch = "loongarch64", target_arch = "powerpc", target_arch = "powerpc64", target_arch = "s390x"),
        ),
    ))] {
        mod growing;
        use growing as strategy;
        // Its tests need nothing from the target, so they run here too.
        #[cfg(test)]
        #[allow(dead_code)]
        mod assumed;
    } else {
        mod assumed;
        use assumed as strategy;
    }
}

pub(crate) use strategy::{Floor, levels_that_fit, on_new_stack, with_room};

/// The nesting allowed in recognition and trees, where a block sets no limit.
pub const DEFAULT_DEPTH: usize = if strategy::IS_UNBOUNDED { 100_000 } else { 128 };
/// The nesting allowed in values, where a block sets no limit. It is low because dropping a value
/// recurses, on the caller's stack.
pub const DEFAULT_VALUE_DEPTH: usize = if strategy::IS_UNBOUNDED { 2_000 } else { 128 };

/// Calls `attempt` on this stack, and then on ever larger ones for as long as it gives `None`.
/// Gives `None` itself if no larger stack can be had.
#[inline(always)]
pub(crate) fn with_restarts<T>(mut attempt: impl FnMut() -> Option<T>) -> Option<T> {
    attempt().or_else(|| restart(&mut attempt))
}

#[cold]
fn restart<T>(attempt: &mut dyn FnMut() -> Option<T>) -> Option<T> {
    let mut result = None;
    strategy::on_larger_stacks(&mut || {
        result = attempt();
        result.is_some()
    });
    result
}

cfg_if! {
    if #[cfg(any(miri, not(feature = "std")))] {
    } else if #[cfg(all(
        target_pointer_width = "64",
        any(target_arch = "x86_64", target_arch = "aarch64"),
    ))] {
        /// The stack pointer. The address of a local would not do under AddressSanitizer, which
        /// fuzzers use on these processors: it moves locals off the stack.
        #[inline(always)]
        #[allow(unsafe_code)]
        fn here() -> usize {
            let pointer;
            // SAFETY: this only copies one register to another.
            unsafe {
                #[cfg(target_arch = "x86_64")]
                core::arch::asm!("mov {}, rsp", out(reg) pointer, options(nomem, nostack, preserves_flags));
                #[cfg(target_arch = "aarch64")]
                core::arch::asm!("mov {}, sp", out(reg) pointer, options(nomem, nostack, preserves_flags));
            }
            pointer
        }
    } else {
        /// An address in the caller's frame. Stacks grow downwards on every target that uses this.
        #[inline(always)]
        fn here() -> usize {
            let marker = 0_u8;
            (&raw const marker).addr()
        }
    }
}
