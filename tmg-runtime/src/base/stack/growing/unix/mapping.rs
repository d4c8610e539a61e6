//! The memory of a new stack, with a guard below it.

use core::ffi::{c_int, c_void};
use core::ptr;

/// The length of the guard, and the unit of sizes. It is a multiple of every page size. Rust touches
/// each page of a large frame in turn, so code that overflows the stack faults in the guard.
const GUARD: usize = 256 << 10;

const PROT_NONE: c_int = 0;
const PROT_READ_WRITE: c_int = 1 | 2;
const MAP_PRIVATE: c_int = 2;
const MAP_FIXED: c_int = if cfg!(target_os = "haiku") { 0x4 } else { 0x10 };
const MAP_ANONYMOUS: c_int = if cfg!(any(target_os = "linux", target_os = "android")) {
    0x20
} else if cfg!(any(target_os = "illumos", target_os = "solaris")) {
    0x100
} else if cfg!(target_os = "haiku") {
    0x8
} else {
    0x1000
};
/// OpenBSD kills a process whose stack pointer is in memory without this flag.
const MAP_STACK: c_int = if cfg!(target_os = "openbsd") { 0x4000 } else { 0 };
const MAP_FAILED: usize = usize::MAX;

unsafe extern "C" {
    /// In these C libraries, plain `mmap` may take an offset of 32 bits.
    #[cfg_attr(
        any(target_env = "gnu", target_env = "uclibc", target_os = "android"),
        link_name = "mmap64"
    )]
    fn mmap(
        address: *mut c_void,
        length: usize,
        protection: c_int,
        flags: c_int,
        file: c_int,
        offset: i64,
    ) -> *mut c_void;
    fn munmap(address: *mut c_void, length: usize) -> c_int;
}

/// Owns [`GUARD`] bytes that cannot be touched, and above them `size` bytes that can.
pub(super) struct Mapping {
    start: *mut c_void,
    size: usize,
}

impl Mapping {
    /// Maps a stack of at least `size` bytes, unless the system refuses.
    pub(super) fn new(size: usize) -> Option<Self> {
        let size = size.checked_next_multiple_of(GUARD)?;
        let length = size.checked_add(GUARD)?;
        let flags = MAP_PRIVATE | MAP_ANONYMOUS;
        // SAFETY: the system chooses the address, so no existing memory is affected.
        let start = unsafe { mmap(ptr::null_mut(), length, PROT_NONE, flags, -1, 0) };
        if start.addr() == MAP_FAILED {
            return None;
        }
        let mapping = Self { start, size };
        let flags = flags | MAP_FIXED | MAP_STACK;
        // SAFETY: this replaces only pages of the mapping just made, which nothing uses yet.
        let low = unsafe { mmap(mapping.low(), size, PROT_READ_WRITE, flags, -1, 0) };
        (low.addr() != MAP_FAILED).then_some(mapping)
    }

    /// The lowest usable address. It is aligned to a page.
    pub(super) fn low(&self) -> *mut c_void {
        self.start.wrapping_byte_add(GUARD)
    }

    /// The usable bytes, a whole number of pages.
    pub(super) fn size(&self) -> usize {
        self.size
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: this is exactly the range that `new` mapped. Code runs on it only while
        // `call_on` borrows it.
        unsafe { munmap(self.start, GUARD + self.size) };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stack_larger_than_the_address_space_is_refused() {
        for size in [usize::MAX, usize::MAX - GUARD, usize::MAX - 4 * GUARD] {
            assert!(Mapping::new(size).is_none());
        }
    }
}
