//! *Hooks* are the pieces of the user's Rust that recognition needs: conditions, computed counts,
//! back-references and token patterns.
//!
//! Generated recognizers and the explainer both call a hook by its number, so each is compiled
//! once.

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

/// The hooks of one block. Generated code implements this for a struct that holds the input in its
/// real type, such as `&str` or a slice of tokens. `()` serves a block with no hooks.
pub trait Hooks<const SITES: usize, const SCANS: usize>: Copy {
    /// Runs the hook with this number at the given position. `spans` holds the early bindings that
    /// it reads. The result is the end of its match, or for a computed count the count.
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

/// Runs the user's code inside a closure, so that a `return` in it leaves only that code.
#[inline(always)]
pub fn answer<T>(code: impl FnOnce() -> T) -> T {
    code()
}

/// The outcome of a hook that matches `length` symbols if it `holds`.
#[inline]
pub fn match_if(holds: bool, at: usize, length: usize) -> Outcome {
    if holds { Ok(at + length) } else { Err(FAIL) }
}

/// Converts a computed count. One that is negative or too large for `usize` fails, since no input
/// could satisfy it.
#[inline]
pub fn to_count(count: impl TryInto<usize>) -> Outcome {
    count.try_into().map_err(|_| FAIL)
}

/// The input that a recognizer reads in place of `tokens`: one zero byte for each. The recognizer
/// needs only their number, and asks hooks about their contents.
#[must_use]
pub fn stand_ins<T>(tokens: &[T]) -> Vec<u8> {
    vec![0; tokens.len()]
}

/// Shows a token in an error if its type is `Debug`, without requiring that it is.
///
/// For `(&Token(token)).show()`, method lookup finds [`ShowDebug`] first if that applies, and
/// otherwise takes one more reference and finds [`ShowNothing`].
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
