//! The stack where nothing can be learned about it, so that the nesting limits alone protect it.
//!
//! Without `std` there is no system to ask. Under Miri, addresses say nothing about depth, but its
//! call stack lies on the heap and cannot overflow.

use crate::base::outcome::Miss;

/// Whether only memory bounds the depth.
pub(super) const IS_UNBOUNDED: bool = cfg!(all(miri, feature = "std"));

#[inline]
pub(crate) fn levels_that_fit(_level_bytes: usize) -> usize {
    usize::MAX
}

pub(super) fn on_larger_stacks(_attempt: &mut dyn FnMut() -> bool) {}

pub(crate) fn on_new_stack<T>(
    _level_bytes: usize,
    work: impl FnOnce() -> Result<T, Miss>,
) -> Result<T, Miss> {
    work()
}

#[inline]
pub(crate) fn with_room<T>(_levels: usize, _length: usize, work: impl FnOnce() -> T) -> T {
    work()
}

#[derive(Clone, Copy)]
pub(crate) struct Floor;

impl Floor {
    #[inline]
    pub(crate) fn new(_level_bytes: usize) -> Self {
        Self
    }

    #[inline]
    pub(crate) fn is_reached(self, _frame_bytes: usize) -> bool {
        false
    }
}
