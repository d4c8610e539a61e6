//! The limits on the size of the tables, and how a pass gives up on a block.

/// The most cells that the tables may have. rustc takes some seconds to compile so many.
pub const MAX_CELLS: usize = 500_000;

/// The most states, edges or the like. Their numbers must fit in 16 bits, beside one for "none".
pub const MAX_NUMBERED: usize = 65_000;

/// Why a pass gave up.
pub enum Refusal {
    /// It has reported a fault of the grammar.
    Reported,
    /// The tables would exceed a limit. That is still to be reported.
    TooLarge,
}

/// Refuses too many `cells` of tables, or too many things that are `numbered`.
pub fn check_size(cells: usize, numbered: usize) -> Result<(), Refusal> {
    if cells > MAX_CELLS || numbered > MAX_NUMBERED { Err(Refusal::TooLarge) } else { Ok(()) }
}
