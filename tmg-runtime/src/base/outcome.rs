//! What a recognizer function returns. It fits in two registers.

/// The position where a match ends, or why there is none.
pub type Outcome = Result<usize, Miss>;

/// Why an expression did not match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Miss(usize);

/// An ordinary failure: the next alternative is tried.
pub const FAIL: Miss = Miss(0);
/// A failure after `^`, or `fail("…")`. Only a lookahead turns it back into [`FAIL`].
pub const STOP: Miss = Miss(1);
/// The nesting limit was passed.
pub(crate) const TOO_DEEP: Miss = Miss(2);
/// The run must start again on a larger stack.
pub(crate) const OUT_OF_STACK: Miss = Miss(3);
/// The allocator refused.
pub(crate) const OUT_OF_MEMORY: Miss = Miss(4);

/// What comes after a `^`: turns a failure into a stop.
#[inline]
pub fn commit(outcome: Outcome) -> Outcome {
    match outcome {
        Err(FAIL) => Err(STOP),
        _ => outcome,
    }
}

/// Matches nothing at `at` if `first` is a match, and `second` is a failure or a shorter match.
#[inline]
pub fn farther(at: usize, first: Outcome, second: Outcome) -> Outcome {
    let first_end = first?;
    match second {
        Ok(second_end) if second_end >= first_end => Err(FAIL),
        Ok(_) | Err(FAIL) => Ok(at),
        Err(miss) => Err(miss),
    }
}

impl Miss {
    /// `fail(rule)`, on its way to the innermost running call of the rule numbered `target`.
    #[must_use]
    pub const fn unwind(target: usize) -> Self {
        Self(OUT_OF_MEMORY.0 + 1 + target)
    }

    /// Whether the miss comes from the nesting limit, the stack or the memory, and not from the
    /// grammar.
    #[inline]
    pub(crate) fn is_a_limit(self) -> bool {
        matches!(self, TOO_DEEP | OUT_OF_STACK | OUT_OF_MEMORY)
    }

    /// What this miss becomes when it leaves the rule numbered `target`: a `fail(rule)` that names
    /// that rule turns into an ordinary failure.
    #[inline]
    #[must_use]
    pub fn caught_by(self, target: usize) -> Self {
        if self == Self::unwind(target) { FAIL } else { self }
    }
}
