//! Asks the thread library where the stack of this thread lies.

use core::ffi::c_void;

use super::Bounds;

/// `pthread_t`, which is only passed on.
#[cfg(not(any(target_os = "illumos", target_os = "solaris")))]
type Thread = usize;
#[cfg(any(target_os = "illumos", target_os = "solaris"))]
type Thread = core::ffi::c_uint;

unsafe extern "C" {
    safe fn pthread_self() -> Thread;
}

#[cfg(target_vendor = "apple")]
pub(super) fn bounds() -> Option<Bounds> {
    unsafe extern "C" {
        fn pthread_get_stackaddr_np(thread: Thread) -> *mut c_void;
        fn pthread_get_stacksize_np(thread: Thread) -> usize;
    }

    // SAFETY: the thread is this one, so it exists.
    let high = unsafe { pthread_get_stackaddr_np(pthread_self()) };
    // SAFETY: the thread is this one, so it exists.
    let size = unsafe { pthread_get_stacksize_np(pthread_self()) };
    Some(Bounds { low: high.addr().checked_sub(size)?, size })
}

#[cfg(target_os = "openbsd")]
pub(super) fn bounds() -> Option<Bounds> {
    use core::ffi::c_int;

    /// `stack_t`.
    #[repr(C)]
    struct Segment {
        high: *mut c_void,
        size: usize,
        flags: c_int,
    }

    unsafe extern "C" {
        fn pthread_stackseg_np(thread: Thread, segment: &mut Segment) -> c_int;
    }

    let mut segment = Segment { high: core::ptr::null_mut(), size: 0, flags: 0 };
    // SAFETY: the thread is this one, and `Segment` has the layout that the function writes.
    if unsafe { pthread_stackseg_np(pthread_self(), &mut segment) } != 0 {
        return None;
    }
    Some(Bounds { low: segment.high.addr().checked_sub(segment.size)?, size: segment.size })
}

/// For its main thread, musl reports only the part of the stack that is mapped so far. That is safe:
/// whatever lies below counts as foreign.
#[cfg(not(any(target_vendor = "apple", target_os = "openbsd")))]
pub(super) fn bounds() -> Option<Bounds> {
    use core::ffi::c_int;

    /// Room for a `pthread_attr_t`, which takes at most 64 bytes on the supported systems.
    #[repr(C, align(16))]
    struct Attributes([u8; 256]);

    unsafe extern "C" {
        #[cfg_attr(
            any(target_os = "dragonfly", target_os = "freebsd", target_os = "illumos"),
            link_name = "pthread_attr_get_np"
        )]
        fn pthread_getattr_np(thread: Thread, attributes: *mut Attributes) -> c_int;
        fn pthread_attr_init(attributes: *mut Attributes) -> c_int;
        fn pthread_attr_destroy(attributes: *mut Attributes) -> c_int;
        fn pthread_attr_getguardsize(attributes: *const Attributes, size: &mut usize) -> c_int;
        fn pthread_attr_getstack(
            attributes: *const Attributes,
            low: &mut *mut c_void,
            size: &mut usize,
        ) -> c_int;
    }

    let mut attributes = Attributes([0; 256]);
    let attributes = &raw mut attributes;
    let mut low = core::ptr::null_mut();
    let mut size = 0;
    let mut guard = 0;
    // SAFETY: `attributes` is large and aligned enough, and does not move. It is initialized before
    // any other use, and destroyed once. The thread is this one, so it exists.
    let is_known = unsafe {
        if pthread_attr_init(attributes) != 0 {
            return None;
        }
        let is_known = pthread_getattr_np(pthread_self(), attributes) == 0
            && pthread_attr_getstack(attributes, &mut low, &mut size) == 0
            && pthread_attr_getguardsize(attributes, &mut guard) == 0;
        pthread_attr_destroy(attributes);
        is_known
    };
    // Some libraries count the guard as part of the stack.
    let size = size.checked_sub(guard).filter(|_| is_known)?;
    Some(Bounds { low: low.addr() + guard, size })
}
