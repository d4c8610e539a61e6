//! Where control goes when something does not match.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::code::{Code, Name, Position};

#[derive(Clone)]
pub enum Jump {
    ReturnFailure,
    ReturnStop,
    /// Leaves a labelled block or loop, perhaps with a position to go on from.
    Break(Name, Option<Position>),
}

impl Jump {
    /// Whether both lead to the same place. A label is left either always with a position or never.
    pub fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::ReturnFailure, Self::ReturnFailure) | (Self::ReturnStop, Self::ReturnStop) => {
                true
            }
            (Self::Break(a, Some(a_at)), Self::Break(b, Some(b_at))) => a.is(b) && a_at.is(b_at),
            (Self::Break(a, None), Self::Break(b, None)) => a.is(b),
            _ => false,
        }
    }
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

/// The *misses* of a function: what it can return in place of a position.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Misses {
    pub fail: bool,
    pub stop: bool,
    /// An unwinding, or a limit on depth or memory that was passed.
    pub other: bool,
}

impl Misses {
    pub const NONE: Self = Self { fail: false, stop: false, other: false };
}

impl Emitter<'_> {
    /// An expression that takes `jump`. The caller must put it into the code, because it counts as
    /// a use of its label, or as a miss of the function.
    pub(super) fn jump(&mut self, jump: &Jump) -> TokenStream {
        match jump {
            Jump::ReturnFailure => {
                self.scope.misses.fail = true;
                quote!(return Err(FAIL))
            }
            Jump::ReturnStop => {
                self.scope.misses.stop = true;
                quote!(return Err(STOP))
            }
            Jump::Break(label, position) => quote!(break #label #position),
        }
    }

    /// Ends `code` with `jump`.
    pub(super) fn leave(&mut self, code: &mut Code, jump: &Jump) {
        let jump = self.jump(jump);
        code.end(quote!(#jump;));
    }

    /// Ends `code` by leaving the block `done` with the position that it has reached.
    pub(super) fn finish(&mut self, code: &mut Code, done: &Name) {
        if !code.has_ended {
            self.leave(code, &Jump::Break(done.clone(), Some(code.at.clone())));
        }
    }
}
