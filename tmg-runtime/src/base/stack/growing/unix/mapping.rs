//! The memory of a new stack, with a guard below it.

use core::ffi::{c_int, c_void};
use core::ptr;

/// The length of the guard, and the unit of sizes. It is a multiple of every page size.
///
/// Code that overflows the stack faults in the guard. On most processors Rust touches each page of a
/// large frame in turn. On the others, such as 32-bit Arm, a frame larger than this could jump it.
const GUARD: usize = 256 << 10;

const PROT_NONE: c_int = 0;
const PROT_READ_WRITE: c_int = 1 | 2;
const MAP_PRIVATE: c_int = 2;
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
    fn mprotect(address: *mut c_void, length: usize, protection: c_int) -> c_int;
    fn munmap(address: *mut c_void, length: usize) -> c_int;
}

/// Owns [`GUARD`] bytes that cannot be touched, and above them `size` bytes that can.
pub(super) struct Mapping {
    start: *mut c_void,
    size: usize,
}

impl Mapping {
    /// Maps a stack of at least `size` bytes, unless the system refuses.
    ///
    /// It must not map over a reserved range with `MAP_FIXED`. A refusal of that may leave a hole,
    /// and if another thread got the hole, `drop` would unmap that thread's memory.
    pub(super) fn new(size: usize) -> Option<Self> {
        let size = size.checked_next_multiple_of(GUARD)?;
        let length = size.checked_add(GUARD)?;
        let flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK;
        // SAFETY: the system chooses the address, so no existing memory is affected.
        let start = unsafe { mmap(ptr::null_mut(), length, PROT_READ_WRITE, flags, -1, 0) };
        if start.addr() == MAP_FAILED {
            return None;
        }
        let mapping = Self { start, size };
        // SAFETY: these are the first pages of the mapping just made, which nothing uses yet.
        (unsafe { mprotect(start, GUARD, PROT_NONE) } == 0).then_some(mapping)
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
    fn both_ends_of_a_stack_can_be_written() {
        let mapping = Mapping::new(GUARD + 1).unwrap();
        assert_eq!(mapping.size(), 2 * GUARD);
        for offset in [0, mapping.size() - 1] {
            let byte = mapping.low().cast::<u8>().wrapping_add(offset);
            // SAFETY: the byte lies in the usable part of the mapping.
            assert_eq!(unsafe { [byte.replace(7), byte.read_volatile()] }, [0, 7]);
        }
    }

    #[test]
    fn a_stack_larger_than_the_address_space_is_refused() {
        for size in [usize::MAX, usize::MAX - GUARD, usize::MAX - 4 * GUARD] {
            assert!(Mapping::new(size).is_none());
        }
    }
}
