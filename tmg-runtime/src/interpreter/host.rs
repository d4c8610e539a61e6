//! The explainer's host where none of the user's Rust has been compiled.

use alloc::boxed::Box;
use alloc::string::String;
use core::cell::{Cell, RefCell};

use super::NeedsRust;
use crate::base::outcome::{FAIL, Outcome};
use crate::error::ActionError;
use crate::explain::{Host, Trace, Work};
use crate::run::hooks::{Span, match_if};

type Observer<'o> = RefCell<dyn FnMut(Trace<'_>, Option<Work>) + 'o>;

/// Runs back-references itself. Any other hook fails, and makes the result of the whole run
/// unknown.
pub(super) struct InterpreterHost<'h> {
    pub(super) input: &'h [u8],
    back_references: &'h [usize],
    observer: Option<&'h Observer<'h>>,
    /// The first hook that could not be run.
    refused: Cell<Option<usize>>,
}

impl<'h> InterpreterHost<'h> {
    pub(super) fn new(
        input: &'h [u8],
        back_references: &'h [usize],
        observer: Option<&'h Observer<'h>>,
    ) -> Self {
        Self { input, back_references, observer, refused: Cell::new(None) }
    }

    pub(super) fn run_hook(&self, number: usize, at: usize, spans: &[Span]) -> Outcome {
        match *spans {
            [(start, end)] if self.back_references.contains(&number) => {
                match_if(self.input[at..].starts_with(&self.input[start..end]), at, end - start)
            }
            _ => {
                self.refused.set(self.refused.get().or(Some(number)));
                Err(FAIL)
            }
        }
    }

    /// Fails if some run so far has met a hook that it could not run.
    pub(super) fn check(&self) -> Result<(), NeedsRust> {
        self.refused.get().map_or(Ok(()), |hook| Err(NeedsRust(hook)))
    }
}

impl Host for &InterpreterHost<'_> {
    fn hook(
        &mut self,
        number: usize,
        at: usize,
        spans: &[Span],
    ) -> Result<usize, Option<Box<ActionError>>> {
        self.run_hook(number, at, spans).map_err(|_| None)
    }

    fn token(&self, _at: usize) -> Option<String> {
        None
    }

    fn observe(&mut self, trace: Trace<'_>, work: Work) {
        if let Some(observer) = self.observer {
            observer.borrow_mut()(trace, Some(work));
        }
    }
}
