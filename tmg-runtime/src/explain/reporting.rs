//! How a failure is reported at this point of the run, and whether a stop may be recovered from.

use super::explainer::Explainer;
use super::failures::Failure;

/// A memoized result stands for what was recorded on its way, so it is reused only in the same
/// mode.
#[derive(Clone, Copy)]
pub(super) struct Mode {
    pub(super) voice: Voice,
    /// False outside `recover`, and inside lookaheads, skipping and recovery itself.
    pub(super) recovers: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Voice {
    Plain,
    /// A failure at `at` is reported as the label `node`.
    Labelled {
        node: u32,
        at: usize,
    },
    Silent,
}

impl Mode {
    pub(super) const SILENT: Self = Self { voice: Voice::Silent, recovers: false };

    /// Of the labels that start at one position, the outermost is reported.
    pub(super) fn labelled(self, node: u32, at: usize) -> Self {
        match self.voice {
            Voice::Silent => self,
            Voice::Labelled { at: start, .. } if start == at => self,
            _ => Self { voice: Voice::Labelled { node, at }, ..self },
        }
    }

    /// All of the mode that matters to something that starts at `at`.
    pub(super) fn key(self, at: usize) -> (Option<u32>, bool) {
        let voice = match self.voice {
            Voice::Silent => Some(u32::MAX),
            Voice::Labelled { node, at: start } if at <= start => Some(node),
            _ => None,
        };
        (voice, self.recovers)
    }
}

impl Explainer<'_> {
    pub(super) fn enter_mode(&mut self, mode: Mode) {
        self.outer_modes.push(core::mem::replace(&mut self.mode, mode));
    }

    pub(super) fn leave_mode(&mut self) {
        self.mode = self.outer_modes.pop().unwrap_or(self.mode);
    }

    #[inline]
    pub(super) fn report(&mut self, failure: Failure) {
        let node = match self.mode.voice {
            Voice::Silent => return,
            Voice::Labelled { node, at } if at == failure.at => node,
            _ => failure.node,
        };
        self.reach = self.reach.max(failure.at);
        self.failures.record(Failure { node, ..failure });
    }
}
