//! The user's Rust, where recognition needs it: conditions, counts, back-references and patterns.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt::Debug;

use crate::base::outcome::{FAIL, Outcome};
use crate::base::profile::Meter;
use crate::run::Run;

/// Where an early binding starts and ends.
pub type Span = (usize, usize);

/// Generated code implements this for a holder of the input, in its own type. `()` has no hooks.
pub trait Hooks<const SITES: usize, const SCANS: usize>: Copy {
    /// Runs the hook of this number at `at`, on the bindings that it uses. It gives the end of its
    /// match, or else a count.
    fn hook<M: Meter>(
        self,
        _run: &mut Run<M, Self, SITES, SCANS>,
        _input: &[u8],
        _number: usize,
        _at: usize,
        _spans: &[Span],
    ) -> Outcome {
        Err(FAIL)
    }

    /// What an error calls the token at `at`.
    fn token(self, _at: usize) -> Option<String> {
        None
    }
}

impl<const SITES: usize, const SCANS: usize> Hooks<SITES, SCANS> for () {}

/// Runs the user's code in a closure of its own.
#[inline(always)]
pub fn answer<T>(code: impl FnOnce() -> T) -> T {
    code()
}

/// The outcome of a hook that matches `length` symbols if it `holds`.
#[inline]
pub fn match_if(holds: bool, at: usize, length: usize) -> Outcome {
    if holds { Ok(at + length) } else { Err(FAIL) }
}

/// No input holds a negative number of anything, or more than memory does.
#[inline]
pub fn to_count(count: impl TryInto<usize>) -> Outcome {
    count.try_into().map_err(|_| FAIL)
}

/// What a recognizer reads in place of tokens. It learns their number, and asks hooks for the rest.
#[must_use]
pub fn stand_ins<T>(tokens: &[T]) -> Vec<u8> {
    vec![0; tokens.len()]
}

/// `(&Token(token)).show()` finds [`ShowDebug`] if the token is `Debug`, and [`ShowNothing`] if
/// not.
pub struct Token<'t, T>(pub Option<&'t T>);

/// See [`Token`].
pub trait ShowDebug {
    /// The token as `{:?}` shows it.
    fn show(&self) -> Option<String>;
}

/// See [`Token`].
pub trait ShowNothing {
    /// Nothing.
    fn show(&self) -> Option<String> {
        None
    }
}

impl<T: Debug> ShowDebug for Token<'_, T> {
    fn show(&self) -> Option<String> {
        self.0.map(|token| format!("{token:?}"))
    }
}

impl<T> ShowNothing for &Token<'_, T> {}
