//! Left recursion, which the generator has turned into a small automaton of [`Stage`]s.
//!
//! For `sum = sum "+" n / n`, stage 0 has the step `n`, which leads to stage 1. Stage 1 is a match
//! of `sum`, and has the step `"+" n`, which leads to stage 1 again. The result is the last stage
//! reached that is a match of the called rule.

use super::{Explainer, Frame, Transition, Verdict};
use crate::explain::log::{Event, Head};
use tmg_tables::Stage;

/// What a running `Grow` node keeps beside its frame.
pub(super) struct Growth {
    stage: usize,
    /// The position and the log's head at the latest stage that was a match of the called rule.
    longest: Option<(usize, Head)>,
}

impl Explainer<'_> {
    pub(super) fn begin_growth(&mut self, frame: Frame, stages: &[Stage<'_>]) -> Transition {
        self.growths.push(Growth { stage: 0, longest: None });
        self.begin_stage(frame, stages, 0)
    }

    fn begin_stage(&mut self, frame: Frame, stages: &[Stage<'_>], stage: usize) -> Transition {
        let frame = Frame { child: 0, head: self.log.head(), ..frame };
        if let Some(growth) = self.growths.last_mut() {
            growth.stage = stage;
            if let Some(renamings) = stages[stage].finish {
                renamings.iter().for_each(|&rule| self.log.push(Event::Stage(rule, frame.at)));
                growth.longest = Some((frame.at, self.log.pin()));
                self.log.rewind(frame.head);
            }
        }
        match self.recall(frame.node, stage, frame.at) {
            Some(known) => self.finish_growth(frame, known),
            None => self.try_step(frame, &stages[stage]),
        }
    }

    fn try_step(&mut self, frame: Frame, stage: &Stage<'_>) -> Transition {
        self.log.rewind(frame.head);
        match stage.steps.get(frame.child as usize) {
            Some(&[step, _]) => self.call(frame, step),
            None => self.finish_growth(frame, Verdict::Fail),
        }
    }

    pub(super) fn resume_growth(
        &mut self,
        frame: Frame,
        stages: &[Stage<'_>],
        verdict: Verdict,
    ) -> Transition {
        let stage = &stages[self.growths.last().map_or(0, |growth| growth.stage)];
        match verdict {
            Verdict::Match(at) => {
                let next = stage.steps[frame.child as usize][1];
                self.begin_stage(Frame { at, ..frame }, stages, next as usize)
            }
            Verdict::Fail => self.try_step(Frame { child: frame.child + 1, ..frame }, stage),
            _ => self.finish_growth(frame, verdict),
        }
    }

    /// `rest` is the verdict of the stages from the current one on. If they fail, the match ends at
    /// the longest stage so far.
    fn finish_growth(&mut self, frame: Frame, rest: Verdict) -> Transition {
        let verdict = match (rest, self.growths.pop().and_then(|growth| growth.longest)) {
            (Verdict::Fail, Some((end, head))) => {
                self.log.rewind(head);
                Verdict::Match(end)
            }
            _ => rest,
        };
        Transition::Leave(self.settle(frame.saved, verdict))
    }
}
