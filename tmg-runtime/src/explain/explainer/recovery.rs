//! `#[recover]`: a stop inside the rule becomes an error, and the rule matches all the same.
//!
//! The error stands at the farthest failure inside this call of the rule. That depends on nothing
//! outside it, so the result can be memoized.

use super::{Explainer, Frame, Transition, Verdict};
use crate::explain::log::Event;
use crate::explain::reporting::Mode;
use tmg_tables::Node;

/// What a running `Recover` keeps beside its frame.
pub(super) struct Recovery {
    outer_reach: usize,
    /// The stop that is being recovered from.
    stop: Verdict,
}

impl Explainer<'_> {
    /// Where the error for `verdict` stands, if the failures that led to it got as far as `reach`.
    pub(in crate::explain) fn place_of(&self, verdict: Verdict, reach: usize) -> usize {
        match verdict {
            Verdict::Stop { node, at } if matches!(self.nodes[node as usize], Node::Commit(_)) => {
                at.max(reach)
            }
            Verdict::Stop { at, .. } => at,
            _ => reach,
        }
    }

    /// The children are the skipping that finds the rule's start, the `body`, and `instead`.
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
            return self.call(Frame { child: 1, base: verdict.end_or(frame.at), ..frame }, body);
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
        // A node that is not empty keeps every loop moving.
        if verdict.end_or(0) <= frame.base {
            return Transition::Leave(stop);
        }
        self.log.push(Event::Error(node, frame.at));
        self.failures.close(frame.at);
        Transition::Leave(verdict)
    }
}
