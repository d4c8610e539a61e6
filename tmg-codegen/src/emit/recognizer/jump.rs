//! Where control goes when something does not match.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::code::{Name, Position};

#[derive(Clone)]
pub enum Jump {
    ReturnFailure,
    ReturnStop,
    /// Leaves a labelled block or loop, perhaps with a position to go on from.
    Break(Name, Option<Position>),
}

/// The jumps for a failure and for a stop. Every other miss is returned.
#[derive(Clone)]
pub struct Exits {
    pub fail: Jump,
    pub stop: Jump,
}

impl Exits {
    pub const RETURN: Self = Self { fail: Jump::ReturnFailure, stop: Jump::ReturnStop };

    pub fn failing_to(&self, fail: Jump) -> Self {
        Self { fail, stop: self.stop.clone() }
    }

    /// Inside a lookahead, a stop is a plain failure.
    pub fn of_lookahead(fail: Jump) -> Self {
        Self { stop: fail.clone(), fail }
    }
}

/// What a function or closure can return in place of a position.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Misses {
    pub fail: bool,
    pub stop: bool,
    /// An unwinding, or a limit that was passed.
    pub other: bool,
}

impl Misses {
    pub const NONE: Self = Self { fail: false, stop: false, other: false };
}

impl Emitter<'_> {
    /// An expression that takes `jump`. It must go into the code.
    pub(super) fn jump(&mut self, jump: &Jump) -> TokenStream {
        match jump {
            Jump::ReturnFailure => {
                self.misses.fail = true;
                quote!(return Err(FAIL))
            }
            Jump::ReturnStop => {
                self.misses.stop = true;
                quote!(return Err(STOP))
            }
            Jump::Break(label, position) => quote!(break #label #position),
        }
    }
}
