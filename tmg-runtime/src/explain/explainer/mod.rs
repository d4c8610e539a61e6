//! Interprets the table of the grammar as written, in linear time and with its stack on the heap.
//!
//! The main loop alternates between two things. `enter` starts a node, and either has its verdict
//! at once, or pushes a [`Frame`] and enters a child. `resume` pops a frame, and gives it the
//! verdict of that child.

mod growth;
mod leaf;
mod recovery;

use alloc::vec::Vec;

use growth::Growth;
use recovery::Recovery;

use super::action_errors::ActionErrors;
use super::failures::{Failure, Failures};
use super::log::{Event, EventLog, Head};
use super::recall::Recall;
use super::reporting::{Mode, Voice};
use super::terminal::Input;
use super::{Host, Trace};
use crate::base::block::BlockTables;
use crate::run::hooks::Span;
use tmg_tables::{Alphabet, GrammarNode};

/// The result of a node at a position.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    /// The node matches, up to this position.
    Match(usize),
    /// The node fails, and another alternative may be tried.
    Fail,
    /// The parse has stopped. `node` is the `^`, `fail("…")` or hook that stopped it, and `at` is
    /// where that node started.
    Stop { node: u32, at: usize },
    /// A `fail(rule)` is on its way to the innermost call of the rule with this target number.
    Unwind(u32),
}

impl Verdict {
    fn end_or(self, at: usize) -> usize {
        if let Self::Match(end) = self { end } else { at }
    }
}

/// A node that waits for the verdict of a child.
#[derive(Clone, Copy)]
struct Frame {
    node: u32,
    /// The index of the child that is running, or for a loop the number of the turn.
    child: u32,
    /// The position at which the node, or its current turn, started.
    at: usize,
    /// The head of the log at that time.
    head: Head,
    /// What the node has saved for when it resumes:
    /// - for a memoized node, the height of the memo's stack at its start;
    /// - for a computed count, the turns that are left;
    /// - for a node that skips first, its start after the skipping;
    /// - for `Farther`, the end of its first child.
    saved: usize,
}

/// A match of a [`GrammarNode::Skip`].
struct Skipped {
    node: u32,
    start: usize,
    end: usize,
}

/// What the main loop does next.
enum Transition {
    /// Start this node at this position.
    Enter(u32, usize),
    /// Give this verdict to the innermost frame.
    Leave(Verdict),
}

/// The state of one run over one input.
pub(super) struct Explainer<'m> {
    pub(super) nodes: &'m [GrammarNode<'m>],
    /// For each node and each next byte, or 256 for the end, whether the node might do anything but
    /// fail. Only a run that collects no failures has this, since a node that is not tried reports
    /// none.
    pub(super) viable: &'m [[bool; 257]],
    pub(super) input: Input<'m>,
    pub(super) host: &'m mut dyn Host,
    frames: Vec<Frame>,
    /// The number of elements that `frames` and each of the stacks beside it has memory for.
    room: usize,
    growths: Vec<Growth>,
    recoveries: Vec<Recovery>,
    /// The spans of the early bindings that are in scope, innermost last.
    spans: Vec<Span>,
    pub(super) mode: Mode,
    pub(super) outer_modes: Vec<Mode>,
    pub(super) recall: Recall,
    /// The latest skipping of blanks. Each alternative of a choice asks for it again, so it is
    /// worth keeping.
    skipped: Skipped,
    pub(super) failures: Failures,
    /// The *reach*: the position of the farthest failure since the innermost rule with `#[recover]`,
    /// or the innermost revisit, began. A recovered error stands there.
    pub(super) reach: usize,
    pub(super) log: EventLog,
    pub(super) action_errors: ActionErrors,
    pub(super) steps: usize,
    /// How many more calls of [`GrammarNode::Nest`] may be running.
    ///
    /// Generated code skips a call that the next byte rules out, so at the limit that call is no
    /// error. To agree with it, this allows one call past the limit, as long as that call fails.
    levels: usize,
    /// The start of the latest call of [`GrammarNode::Nest`].
    last_level_at: usize,
    /// Where the nesting passed its limit, if it has.
    pub(super) too_deep_at: Option<usize>,
}

impl<'m> Explainer<'m> {
    pub(super) fn new(
        grammar: &BlockTables<'m>,
        input: &'m [u8],
        host: &'m mut dyn Host,
        log: EventLog,
        recovers: bool,
    ) -> Self {
        Self {
            nodes: grammar.nodes,
            viable: &[],
            input: Input { bytes: input, is_text: grammar.alphabet == Alphabet::Text },
            host,
            frames: Vec::new(),
            room: 0,
            growths: Vec::new(),
            recoveries: Vec::new(),
            spans: Vec::new(),
            mode: Mode { voice: Voice::Plain, recovers },
            outer_modes: Vec::new(),
            recall: Recall::new(grammar.nodes.len()),
            skipped: Skipped { node: u32::MAX, start: 0, end: 0 },
            failures: Failures::new(grammar.nodes.len()),
            reach: 0,
            log,
            action_errors: ActionErrors::new(),
            steps: 0,
            levels: grammar.limits.depth.saturating_add(1),
            last_level_at: 0,
            too_deep_at: None,
        }
    }

    /// Gives `None` if memory runs out, or the nesting passes its limit.
    pub(super) fn run(&mut self, node: u32, at: usize) -> Option<Verdict> {
        let mut next = Transition::Enter(node, at);
        loop {
            self.reserve()?;
            next = match next {
                Transition::Enter(node, at) => self.enter(node, at),
                Transition::Leave(verdict) => match self.frames.pop() {
                    Some(frame) => self.resume(frame, verdict),
                    None => return Some(verdict),
                },
            };
        }
    }

    /// Allocates all that one transition can push, so that running out of memory is an error and
    /// not an abort. Gives `None` if the run must end.
    #[inline]
    fn reserve(&mut self) -> Option<()> {
        // Each element of the other stacks belongs to a frame, so none of them is higher than this
        // one.
        if self.frames.len() + 1 >= self.room {
            self.grow()?;
        }
        if self.log.is_on() {
            // A sequence of leaves may add an event for each of its parts.
            self.log.reserve(self.nodes.len().max(64))?;
        }
        (!self.recall.memo.is_exhausted() && self.too_deep_at.is_none()).then_some(())
    }

    #[cold]
    fn grow(&mut self) -> Option<()> {
        self.room = (2 * self.room).max(16);
        self.frames.try_reserve(self.room).ok()?;
        self.growths.try_reserve(self.room).ok()?;
        self.recoveries.try_reserve(self.room).ok()?;
        self.spans.try_reserve(self.room).ok()?;
        self.outer_modes.try_reserve(self.room).ok()
    }

    /// Starts `node` at `at`.
    #[inline]
    fn enter(&mut self, node: u32, at: usize) -> Transition {
        let frame =
            Frame { node, child: 0, at, head: self.log.head(), saved: self.recall.memo.waiting() };
        match self.nodes[node as usize] {
            GrammarNode::Sequence(parts) => self.sequence(frame, parts),
            GrammarNode::Choice(alternatives) => self.choice(frame, alternatives),
            GrammarNode::Star(body) => self.star(frame, body),
            GrammarNode::Grow(stages) => self.begin_growth(frame, stages),
            GrammarNode::Memoized(body) => match self.recall(node, 0, at) {
                Some(known) => Transition::Leave(known),
                None => self.call(frame, body),
            },
            GrammarNode::Rule(.., body) if !self.log.is_on() => Transition::Enter(body, at),
            GrammarNode::Rule(.., body) => {
                self.log.push(Event::Open(at));
                self.call(frame, body)
            }
            GrammarNode::Recover(_, body, _) if !self.mode.recovers => Transition::Enter(body, at),
            GrammarNode::Counted(hook, slots, body) => match self.hook(node, hook, slots, at) {
                Verdict::Match(0) => Transition::Leave(Verdict::Match(at)),
                Verdict::Match(turns) => self.call(Frame { saved: turns, ..frame }, body),
                miss => Transition::Leave(miss),
            },
            GrammarNode::And(body) => {
                self.enter_mode(Mode { recovers: false, ..self.mode });
                self.call(frame, body)
            }
            GrammarNode::Skip(body) => {
                self.enter_mode(Mode::SILENT);
                self.call(frame, body)
            }
            GrammarNode::Nest(body) => {
                match self.levels.checked_sub(1) {
                    Some(levels) => (self.levels, self.last_level_at) = (levels, at),
                    None => self.too_deep_at = Some(self.last_level_at),
                }
                self.call(frame, body)
            }
            GrammarNode::Traced(rule, body) => {
                self.tell(Trace::Enter(rule, at));
                self.call(frame, body)
            }
            GrammarNode::If(first, ..)
            | GrammarNode::Farther(first, _)
            | GrammarNode::Loop(first)
            | GrammarNode::Count(first, ..)
            | GrammarNode::Commit(first)
            | GrammarNode::Catch(_, first)
            | GrammarNode::Bind(first, _)
            | GrammarNode::Label(_, first, _)
            | GrammarNode::Recover(first, ..)
            | GrammarNode::Not(first, _) => self.call(frame, first),
            _ => Transition::Leave(self.leaf(node, at).unwrap_or(Verdict::Fail)),
        }
    }

    /// Continues the node of `frame`, whose child has given `verdict`.
    #[inline]
    fn resume(&mut self, frame: Frame, verdict: Verdict) -> Transition {
        use Verdict::{Fail, Match, Stop, Unwind};
        let Frame { node, child, at, head, saved } = frame;
        let next = Frame { child: child.saturating_add(1), ..frame };
        let turn_at = |at: usize| Frame { at, head: self.log.head(), ..next };
        Transition::Leave(match (self.nodes[node as usize], verdict) {
            (GrammarNode::Sequence(parts), Match(at)) => {
                return self.sequence(Frame { at, ..next }, parts);
            }
            (GrammarNode::Choice(alternatives), Fail) => return self.choice(next, alternatives),
            (GrammarNode::If(_, then, _), Match(end)) => return Transition::Enter(then, end),
            (GrammarNode::If(_, _, otherwise), Fail) => {
                self.log.rewind(head);
                return Transition::Enter(otherwise, at);
            }
            (GrammarNode::Star(body), Match(end)) => return self.star(turn_at(end), body),
            (GrammarNode::Star(_), Fail) => {
                let verdict = self.back_to(frame);
                self.settle(saved, verdict)
            }
            (GrammarNode::Star(_) | GrammarNode::Memoized(_), _) => self.settle(saved, verdict),
            (GrammarNode::Loop(body), Match(end)) => return self.call(turn_at(end), body),
            (GrammarNode::Loop(_), Fail) => self.back_to(frame),
            // After a turn that reads nothing and logs nothing, all further turns would do the
            // same.
            (GrammarNode::Count(body, _, max), Match(end))
                if next.child < max && (end > at || self.log.head() != head) =>
            {
                return self.call(turn_at(end), body);
            }
            (GrammarNode::Count(_, min, _), Fail) if child >= min => self.back_to(frame),
            (GrammarNode::Counted(.., body), Match(end)) if saved > 1 => {
                return self.call(Frame { saved: saved - 1, ..turn_at(end) }, body);
            }
            (GrammarNode::Grow(stages), _) => return self.resume_growth(frame, stages, verdict),
            (GrammarNode::And(_), _) => {
                self.leave_mode();
                let start = self.back_to(frame);
                match verdict {
                    Match(_) => start,
                    Stop { .. } => Fail,
                    Fail | Unwind(_) => verdict,
                }
            }
            (GrammarNode::Not(_, body), _) if child == 0 => {
                self.enter_mode(Mode::SILENT);
                return self.call(Frame { saved: verdict.end_or(at), ..next }, body);
            }
            (GrammarNode::Not(..), _) => self.negate(frame, verdict),
            (GrammarNode::Commit(_), Fail) => Stop { node, at },
            (GrammarNode::Farther(_, second), Match(end)) if child == 0 => {
                return self.call(Frame { saved: end, ..next }, second);
            }
            (GrammarNode::Farther(..), Match(end)) if end >= saved => Fail,
            (GrammarNode::Farther(..), Match(_) | Fail) if child == 1 => Match(at),
            (GrammarNode::Catch(target, _), Unwind(named)) if named == target => Fail,
            (GrammarNode::Bind(_, rest), Match(end)) if child == 0 => {
                self.spans.push((at, end));
                return self.call(Frame { at: end, ..next }, rest);
            }
            (GrammarNode::Bind(..), _) if child == 1 => {
                self.spans.pop();
                verdict
            }
            (GrammarNode::Label(_, _, body), _) if child == 0 => {
                self.log.rewind(head);
                self.enter_mode(self.mode.labelled(node, verdict.end_or(at)));
                return self.call(next, body);
            }
            (GrammarNode::Label(..), _) => {
                self.leave_mode();
                verdict
            }
            (GrammarNode::Skip(body), _) => return self.finish_skipping(frame, body, verdict),
            (GrammarNode::Rule(rule, is_hidden, _), _) => {
                self.log.push(if let Match(end) = verdict {
                    Event::Match { rule, end, is_hidden }
                } else {
                    Event::GiveUp
                });
                verdict
            }
            (GrammarNode::Nest(_), _) => {
                if self.levels == 0 && verdict != Fail {
                    self.too_deep_at = Some(at);
                }
                self.levels += 1;
                verdict
            }
            (GrammarNode::Traced(..), _) => {
                self.tell(match verdict {
                    Match(end) => Trace::Match(end),
                    Fail => Trace::Fail,
                    Stop { .. } | Unwind(_) => Trace::Stop,
                });
                verdict
            }
            (GrammarNode::Recover(_, body, instead), _) => {
                return self.resume_recovery(frame, body, instead, verdict);
            }
            _ => verdict,
        })
    }

    /// Suspends `frame`, and starts its `child`.
    #[inline]
    fn call(&mut self, frame: Frame, child: u32) -> Transition {
        self.steps += 1;
        self.frames.push(frame);
        Transition::Enter(child, frame.at)
    }

    /// Gives up all that has matched since the start of `frame`, or of its turn, and matches up to
    /// there.
    #[inline]
    fn back_to(&mut self, frame: Frame) -> Verdict {
        self.log.rewind(frame.head);
        Verdict::Match(frame.at)
    }

    /// Runs the `parts` from the one that `frame` has come to. Leaves and the last part need no
    /// frame.
    #[inline]
    fn sequence(&mut self, mut frame: Frame, parts: &[u32]) -> Transition {
        while let Some(&part) = parts.get(frame.child as usize) {
            match self.leaf(part, frame.at) {
                Some(Verdict::Match(end)) => (frame.child, frame.at) = (frame.child + 1, end),
                Some(verdict) => return Transition::Leave(verdict),
                None if frame.child as usize + 1 == parts.len() => {
                    return Transition::Enter(part, frame.at);
                }
                None => return self.call(frame, part),
            }
        }
        Transition::Leave(Verdict::Match(frame.at))
    }

    /// Tries the `alternatives` from the one that `frame` has come to.
    #[inline]
    fn choice(&mut self, mut frame: Frame, alternatives: &[u32]) -> Transition {
        self.log.rewind(frame.head);
        while let Some(&alternative) = alternatives.get(frame.child as usize) {
            match self.leaf(alternative, frame.at) {
                Some(Verdict::Fail) => frame.child += 1,
                Some(verdict) => return Transition::Leave(verdict),
                None => return self.call(frame, alternative),
            }
        }
        Transition::Leave(Verdict::Fail)
    }

    /// Runs turns of `body` until one needs a frame, or the loop ends.
    #[inline]
    fn star(&mut self, mut frame: Frame, body: u32) -> Transition {
        let first = if let GrammarNode::Choice(&[first, ..]) = self.nodes[body as usize] {
            first
        } else {
            body
        };
        let verdict = loop {
            // Most turns of most loops read one symbol of a class. Such a turn records no failure
            // and logs nothing, so a tight loop can take it.
            if let GrammarNode::Class(_, class) = self.nodes[first as usize]
                && self.recall.is_new(frame.node, frame.at)
            {
                while let Some(end) = self.input.class(frame.at, class) {
                    frame.at = end;
                    self.steps += 1;
                }
            }
            if let Some(known) = self.recall(frame.node, 0, frame.at) {
                break known;
            }
            match self.leaf(body, frame.at) {
                Some(Verdict::Match(end)) => frame.at = end,
                Some(Verdict::Fail) => break Verdict::Match(frame.at),
                Some(verdict) => break verdict,
                None => return self.call(frame, body),
            }
        };
        Transition::Leave(self.settle(frame.saved, verdict))
    }

    /// The verdict of `!e`, given that of `e`.
    fn negate(&mut self, frame: Frame, verdict: Verdict) -> Verdict {
        self.leave_mode();
        let start = self.back_to(frame);
        match verdict {
            Verdict::Match(end) => {
                self.report(Failure {
                    node: frame.node,
                    at: frame.saved,
                    refused: end.saturating_sub(frame.saved),
                    partial: 0,
                });
                Verdict::Fail
            }
            Verdict::Fail | Verdict::Stop { .. } => start,
            Verdict::Unwind(_) => verdict,
        }
    }

    /// Skipping runs silently. But if it stops the parse, as an unclosed comment may, it runs once
    /// more with its failures reported, to find the cause.
    fn finish_skipping(&mut self, frame: Frame, body: u32, verdict: Verdict) -> Transition {
        self.leave_mode();
        match verdict {
            Verdict::Match(end) => {
                self.skipped = Skipped { node: frame.node, start: frame.at, end };
                self.log_skipping(frame.at, end);
            }
            Verdict::Stop { .. }
                if frame.child == 0 && !matches!(self.mode.voice, Voice::Silent) =>
            {
                self.enter_mode(Mode { recovers: false, ..self.mode });
                return self.call(Frame { child: 1, ..frame }, body);
            }
            _ => {}
        }
        Transition::Leave(verdict)
    }

    #[inline]
    fn log_skipping(&mut self, start: usize, end: usize) {
        if end > start {
            self.log.push(Event::Skipped { start: start as u32, end });
        }
    }
}
