//! How failures are reported at one point of a run, and whether a stop may be recovered from there.

use super::explainer::Explainer;
use super::failures::Failure;

/// The setting in which a node runs.
///
/// A memo hit does not record its failures again, so a result is reused only in the mode that
/// stored it.
#[derive(Clone, Copy)]
pub(super) struct Mode {
    pub(super) voice: Voice,
    /// Whether a rule with `#[recover]` may recover. It is false unless the user called `recover`,
    /// and inside lookaheads, skipping and recovery itself.
    pub(super) recovers: bool,
}

/// What a failure is reported as.
#[derive(Clone, Copy)]
pub(super) enum Voice {
    /// Each failure is reported as itself.
    Plain,
    /// Inside a rule with `#[expected]` that starts at `at`. A failure at that position is reported
    /// as the label `node`, and a later one as itself.
    Labelled { node: u32, at: usize },
    /// Inside skipping or `!`, where no failure is reported.
    Silent,
}

impl Mode {
    pub(super) const SILENT: Self = Self { voice: Voice::Silent, recovers: false };

    /// The mode inside the label `node`, which starts at `at`. Of several labels that start at one
    /// position, the outermost is reported.
    pub(super) fn labelled(self, node: u32, at: usize) -> Self {
        match self.voice {
            Voice::Silent => self,
            Voice::Labelled { at: start, .. } if start == at => self,
            _ => Self { voice: Voice::Labelled { node, at }, ..self },
        }
    }

    /// The part of the mode that can affect a node that starts at `at`. A label that started
    /// earlier cannot.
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
