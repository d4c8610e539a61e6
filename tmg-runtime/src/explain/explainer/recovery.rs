//! `#[recover(e)]`: a stop inside the rule is logged as an error, `e` passes over the faulty input,
//! and the rule matches all the same.
//!
//! The error stands at the farthest failure inside this call of the rule. That depends on nothing
//! outside the call, so the result can be memoized.

use super::{Explainer, Frame, Transition, Verdict};
use crate::explain::log::Event;
use crate::explain::reporting::Mode;
use tmg_tables::GrammarNode;

/// What a running `Recover` node keeps beside its frame.
pub(super) struct Recovery {
    /// The explainer's reach before this call.
    outer_reach: usize,
    /// The stop that is being recovered from.
    stop: Verdict,
}

impl Explainer<'_> {
    /// The position of the error for `verdict`, where `reach` is the farthest failure that led to
    /// it.
    pub(in crate::explain) fn place_of(&self, verdict: Verdict, reach: usize) -> usize {
        match verdict {
            Verdict::Stop { node, at }
                if matches!(self.nodes[node as usize], GrammarNode::Commit(_)) =>
            {
                at.max(reach)
            }
            Verdict::Stop { at, .. } => at,
            _ => reach,
        }
    }

    /// Continues a `Recover` node. Child 0 is the skipping that finds the rule's start, and child 1
    /// is the `body`. If that stops, child 2 is `instead`, which runs from the position of the
    /// error.
    pub(super) fn resume_recovery(
        &mut self,
        frame: Frame,
        body: u32,
        instead: u32,
        verdict: Verdict,
    ) -> Transition {
        if frame.child == 0 {
            self.log.rewind(frame.head);
            self.recoveries.push(Recovery {
                outer_reach: core::mem::take(&mut self.reach),
                stop: Verdict::Fail,
            });
            return self.call(Frame { child: 1, saved: verdict.end_or(frame.at), ..frame }, body);
        }
        let Some(Recovery { outer_reach, stop }) = self.recoveries.pop() else {
            return Transition::Leave(verdict);
        };
        if let (1, Verdict::Stop { .. }) = (frame.child, verdict) {
            self.recoveries.push(Recovery { outer_reach, stop: verdict });
            self.enter_mode(Mode::SILENT);
            return self.call(
                Frame {
                    child: 2,
                    at: self.place_of(verdict, self.reach),
                    head: self.log.head(),
                    ..frame
                },
                instead,
            );
        }
        self.reach = self.reach.max(outer_reach);
        let Verdict::Stop { node, .. } = stop else { return Transition::Leave(verdict) };
        self.leave_mode();
        self.log.rewind(frame.head);
        // Recovery must get past the rule's start, or a loop around the rule would never end.
        if verdict.end_or(0) <= frame.saved {
            return Transition::Leave(stop);
        }
        self.log.push(Event::Error(node, frame.at));
        self.failures.close(frame.at);
        Transition::Leave(verdict)
    }
}
