//! Growing a vector whose length depends on the input, where a lack of memory must be an error and
//! not an abort.

use alloc::vec::Vec;

use super::outcome::{Miss, OUT_OF_MEMORY};

/// Pushes `item`, or fails if there is no memory for it.
#[inline(always)]
pub(crate) fn try_push<T>(items: &mut Vec<T>, item: T) -> Result<(), Miss> {
    if items.len() == items.capacity() {
        items.try_reserve(1).map_err(|_| OUT_OF_MEMORY)?;
    }
    items.push(item);
    Ok(())
}
