//! Lets the explainer run the user's Rust, through generated code.

use alloc::boxed::Box;
use alloc::string::String;

use crate::base::outcome::STOP;
use crate::base::profile::Rereading;
use crate::error::ActionError;
use crate::explain::Host;
use crate::run::hooks::{Hooks, Span};
use crate::run::{AnyRun, Run};

/// Runs the hooks that the explainer meets. They all share one run, and so one memo table, which
/// keeps their total work linear.
pub(crate) struct RunHost<'r, R> {
    pub(crate) run: &'r mut R,
    pub(crate) input: &'r [u8],
}

impl<H: Hooks<SITES, SCANS>, const SITES: usize, const SCANS: usize> Host
    for RunHost<'_, Run<Rereading, H, SITES, SCANS>>
{
    fn hook(
        &mut self,
        number: usize,
        at: usize,
        spans: &[Span],
    ) -> Result<usize, Option<Box<ActionError>>> {
        self.run
            .hook(self.input, number, at, spans)
            .map_err(|miss| self.run.status.action_error.take().filter(|_| miss == STOP))
    }

    fn token(&self, at: usize) -> Option<String> {
        self.run.hooks.token(at)
    }
}
