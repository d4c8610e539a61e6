//! Interprets the table of nodes, in linear time and with its stack on the heap.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::farthest::Farthest;
use super::node::{Node, Stage};
use super::terminal::Input;
use crate::entry::Grammar;
use crate::memo::{Mark, Memo};

/// The result of a node at a position.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Match(usize),
    Fail,
    /// `node` is the `^` or `fail("…")` that stopped the parse, and `at` its start.
    Stop {
        node: u32,
        at: usize,
        while_skipping: bool,
    },
    Unwind(u32),
}

impl Verdict {
    fn end_or(self, at: usize) -> usize {
        if let Self::Match(end) = self { end } else { at }
    }
}

/// How a failure is reported. A memoized result stands for the failures recorded on its way, so it
/// is reused only under the same reporting.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reporting {
    Plain,
    /// A failure at `at` is reported as the label `node`.
    Labelled {
        node: u32,
        at: usize,
    },
    Silent,
}

/// A node that waits for the result of a child.
#[derive(Clone, Copy)]
struct Frame {
    node: u32,
    /// Which child is running, or which turn.
    child: u32,
    /// Where the node, or its current turn, started.
    at: usize,
    /// For a memoized node, where its waiting memo entries begin. For `!e`, its start after skipping.
    base: usize,
}

/// What a running [`Node::Grow`] keeps beside its frame.
struct Growth {
    stage: usize,
    longest: Verdict,
}

enum Move {
    Enter(u32, usize),
    Leave(Verdict),
}

pub(super) struct Machine<'g, 'i> {
    nodes: &'g [Node<'g>],
    input: Input<'i>,
    frames: Vec<Frame>,
    growths: Vec<Growth>,
    reporting: Reporting,
    outer_reporting: Vec<Reporting>,
    marks: Vec<Mark>,
    memo: Memo<Verdict>,
    /// The memo's key for each node, stage and reporting that has been revisited.
    keys: BTreeMap<(u32, usize, Option<u32>), u32>,
    /// The latest skipping, as node, start and end. Each alternative of a choice asks for it again.
    skipped: (u32, usize, usize),
    pub(super) farthest: Farthest,
    pub(super) steps: usize,
}

impl<'g, 'i> Machine<'g, 'i> {
    pub(super) fn new(grammar: &Grammar<'g>, input: &'i [u8]) -> Self {
        Self {
            nodes: grammar.nodes,
            input: Input { bytes: input, text: grammar.text },
            frames: Vec::new(),
            growths: Vec::new(),
            reporting: Reporting::Plain,
            outer_reporting: Vec::new(),
            marks: vec![Mark::NEW; grammar.nodes.len()],
            memo: Memo::new(),
            keys: BTreeMap::new(),
            skipped: (u32::MAX, 0, 0),
            farthest: Farthest::new(grammar.nodes.len()),
            steps: 0,
        }
    }

    /// Gives `None` if memory runs out.
    pub(super) fn run(&mut self, node: u32, at: usize) -> Option<Verdict> {
        let mut next = Move::Enter(node, at);
        loop {
            next = match next {
                Move::Enter(node, at) => {
                    self.reserve()?;
                    self.enter(node, at)
                }
                Move::Leave(verdict) => match self.frames.pop() {
                    Some(frame) => self.resume(frame, verdict),
                    None => return Some(verdict),
                },
            };
        }
    }

    /// Makes room for the pushes of one node.
    #[inline]
    fn reserve(&mut self) -> Option<()> {
        self.frames.try_reserve(1).ok()?;
        self.growths.try_reserve(1).ok()?;
        self.outer_reporting.try_reserve(1).ok()?;
        (!self.memo.is_exhausted()).then_some(())
    }

    /// The result of a node that needs no frame.
    #[inline]
    fn leaf(&mut self, node: u32, at: usize) -> Option<Verdict> {
        self.steps += 1;
        let matched = match self.nodes[node as usize] {
            Node::Empty => Ok(at),
            Node::End if at == self.input.bytes.len() => Ok(at),
            Node::End | Node::Fail => Err(0),
            Node::Literal(_, literal) => self.input.literal(at, literal),
            Node::Class(_, class) => self.input.class(at, class).ok_or(0),
            Node::Word(_, letters, not_before) => self.input.word(at, letters, not_before),
            Node::Skip(_) if (node, at) == (self.skipped.0, self.skipped.1) => Ok(self.skipped.2),
            _ => return None,
        };
        Some(matched.map_or_else(
            |partial| {
                if self.report(node, at) {
                    self.farthest.partial = self.farthest.partial.max(partial);
                }
                Verdict::Fail
            },
            Verdict::Match,
        ))
    }

    #[inline]
    fn enter(&mut self, node: u32, at: usize) -> Move {
        let frame = Frame { node, child: 0, at, base: self.memo.waiting() };
        match self.nodes[node as usize] {
            Node::Sequence(parts) => self.sequence(frame, parts),
            Node::Choice(alternatives) => self.choice(frame, alternatives),
            Node::Star(body) => self.star(frame, body),
            Node::Count(_, _, 0) => Move::Leave(Verdict::Match(at)),
            Node::Grow(stages) => {
                self.growths.push(Growth { stage: 0, longest: Verdict::Fail });
                self.begin_stage(frame, stages, 0)
            }
            Node::Memoized(body) => match self.recall(node, 0, at) {
                Some(known) => Move::Leave(known),
                None => self.call(frame, body),
            },
            Node::If(body, ..)
            | Node::Count(body, ..)
            | Node::And(body)
            | Node::Commit(body)
            | Node::Catch(_, body)
            | Node::Label(_, body, _)
            | Node::Not(body, _) => self.call(frame, body),
            Node::Skip(body) => {
                self.report_as(Reporting::Silent);
                self.call(frame, body)
            }
            Node::Stop(_) => {
                self.report(node, at);
                Move::Leave(Verdict::Stop { node, at, while_skipping: false })
            }
            Node::Unwind(target) => {
                self.report(node, at);
                Move::Leave(Verdict::Unwind(target))
            }
            Node::Empty
            | Node::End
            | Node::Fail
            | Node::Literal(..)
            | Node::Class(..)
            | Node::Word(..) => Move::Leave(self.leaf(node, at).unwrap_or(Verdict::Fail)),
        }
    }

    #[inline]
    fn resume(&mut self, frame: Frame, verdict: Verdict) -> Move {
        use Verdict::{Fail, Match, Stop, Unwind};
        let Frame { node, child, at, .. } = frame;
        let next = Frame { child: child + 1, ..frame };
        Move::Leave(match (self.nodes[node as usize], verdict) {
            (Node::Sequence(parts), Match(at)) => {
                return self.sequence(Frame { at, ..next }, parts);
            }
            (Node::Choice(alternatives), Fail) => return self.choice(next, alternatives),
            (Node::If(_, then, _), Match(end)) => return Move::Enter(then, end),
            (Node::If(_, _, otherwise), Fail) => return Move::Enter(otherwise, at),
            (Node::Star(body), Match(at)) => return self.star(Frame { at, ..frame }, body),
            (Node::Star(_), Fail) => self.settle(frame, Match(at)),
            (Node::Star(_) | Node::Memoized(_), _) => self.settle(frame, verdict),
            // After an empty turn, all the others would be empty too.
            (Node::Count(body, _, max), Match(end)) if next.child < max && end > at => {
                return self.call(Frame { at: end, ..next }, body);
            }
            (Node::Count(_, min, _), Fail) if child >= min => Match(at),
            (Node::Grow(stages), _) => return self.resume_growth(frame, stages, verdict),
            (Node::And(_), Match(_)) => Match(at),
            (Node::And(_), Stop { .. }) => Fail,
            (Node::Not(_, body), _) if child == 0 => {
                self.report_as(Reporting::Silent);
                return self.call(Frame { base: verdict.end_or(at), ..next }, body);
            }
            (Node::Not(..), _) => self.negate(frame, verdict),
            (Node::Commit(_), Fail) => Stop { node, at, while_skipping: false },
            (Node::Catch(target, _), Unwind(named)) if named == target => Fail,
            (Node::Label(_, _, body), _) if child == 0 => {
                self.label(node, verdict.end_or(at));
                return self.call(next, body);
            }
            (Node::Label(..), _) => {
                self.report_as_before();
                verdict
            }
            (Node::Skip(_), _) => self.finish_skipping(frame, verdict),
            _ => verdict,
        })
    }

    #[inline]
    fn call(&mut self, frame: Frame, child: u32) -> Move {
        self.steps += 1;
        self.frames.push(frame);
        Move::Enter(child, frame.at)
    }

    #[inline]
    fn sequence(&mut self, mut frame: Frame, parts: &[u32]) -> Move {
        while let Some(&part) = parts.get(frame.child as usize) {
            match self.leaf(part, frame.at) {
                Some(Verdict::Match(end)) => (frame.child, frame.at) = (frame.child + 1, end),
                Some(verdict) => return Move::Leave(verdict),
                None if frame.child as usize + 1 == parts.len() => {
                    return Move::Enter(part, frame.at);
                }
                None => return self.call(frame, part),
            }
        }
        Move::Leave(Verdict::Match(frame.at))
    }

    #[inline]
    fn choice(&mut self, mut frame: Frame, alternatives: &[u32]) -> Move {
        while let Some(&alternative) = alternatives.get(frame.child as usize) {
            match self.leaf(alternative, frame.at) {
                Some(Verdict::Fail) => frame.child += 1,
                Some(verdict) => return Move::Leave(verdict),
                None => return self.call(frame, alternative),
            }
        }
        Move::Leave(Verdict::Fail)
    }

    #[inline]
    fn star(&mut self, mut frame: Frame, body: u32) -> Move {
        loop {
            if let Some(known) = self.recall(frame.node, 0, frame.at) {
                return Move::Leave(self.settle(frame, known));
            }
            match self.leaf(body, frame.at) {
                Some(Verdict::Match(end)) => frame.at = end,
                Some(_) => return Move::Leave(self.settle(frame, Verdict::Match(frame.at))),
                None => return self.call(frame, body),
            }
        }
    }

    fn begin_stage(&mut self, frame: Frame, stages: &[Stage<'_>], stage: usize) -> Move {
        if let Some(growth) = self.growths.last_mut() {
            growth.stage = stage;
            if stages[stage].counts {
                growth.longest = Verdict::Match(frame.at);
            }
        }
        match self.recall(frame.node, stage, frame.at) {
            Some(known) => self.finish_growth(frame, known),
            None => self.try_step(Frame { child: 0, ..frame }, &stages[stage]),
        }
    }

    fn try_step(&mut self, frame: Frame, stage: &Stage<'_>) -> Move {
        match stage.steps.get(frame.child as usize) {
            Some(&(step, _)) => self.call(frame, step),
            None => self.finish_growth(frame, Verdict::Fail),
        }
    }

    fn resume_growth(&mut self, frame: Frame, stages: &[Stage<'_>], verdict: Verdict) -> Move {
        let stage = &stages[self.growths.last().map_or(0, |growth| growth.stage)];
        match verdict {
            Verdict::Match(at) => {
                let next = stage.steps[frame.child as usize].1;
                self.begin_stage(Frame { at, ..frame }, stages, next as usize)
            }
            Verdict::Fail => self.try_step(Frame { child: frame.child + 1, ..frame }, stage),
            _ => self.finish_growth(frame, verdict),
        }
    }

    /// `rest` is the result of the stages from the current one on.
    fn finish_growth(&mut self, frame: Frame, rest: Verdict) -> Move {
        let longest = self.growths.pop().map_or(Verdict::Fail, |growth| growth.longest);
        Move::Leave(self.settle(frame, if rest == Verdict::Fail { longest } else { rest }))
    }

    fn negate(&mut self, frame: Frame, verdict: Verdict) -> Verdict {
        self.report_as_before();
        match verdict {
            Verdict::Match(end) => {
                if self.report(frame.node, frame.base) {
                    self.farthest.refused =
                        self.farthest.refused.max(end.saturating_sub(frame.base));
                }
                Verdict::Fail
            }
            Verdict::Fail | Verdict::Stop { .. } => Verdict::Match(frame.at),
            Verdict::Unwind(_) => verdict,
        }
    }

    fn finish_skipping(&mut self, frame: Frame, mut verdict: Verdict) -> Verdict {
        self.report_as_before();
        match &mut verdict {
            Verdict::Match(end) => self.skipped = (frame.node, frame.at, *end),
            Verdict::Stop { while_skipping, .. } => *while_skipping = true,
            Verdict::Fail | Verdict::Unwind(_) => {}
        }
        verdict
    }

    /// Of the labels that start at one position, the outermost is reported.
    fn label(&mut self, node: u32, at: usize) {
        self.report_as(match self.reporting {
            Reporting::Silent => Reporting::Silent,
            outer @ Reporting::Labelled { at: start, .. } if start == at => outer,
            _ => Reporting::Labelled { node, at },
        });
    }

    fn report_as(&mut self, reporting: Reporting) {
        self.outer_reporting.push(core::mem::replace(&mut self.reporting, reporting));
    }

    fn report_as_before(&mut self) {
        self.reporting = self.outer_reporting.pop().unwrap_or(Reporting::Plain);
    }

    /// Records that `node` failed at `at`, and tells whether that is the farthest failure.
    #[inline]
    fn report(&mut self, node: u32, at: usize) -> bool {
        match self.reporting {
            Reporting::Silent => false,
            Reporting::Labelled { node, at: start } if start == at => {
                self.farthest.record(node, at)
            }
            _ => self.farthest.record(node, at),
        }
    }

    #[inline]
    fn recall(&mut self, node: u32, stage: usize, at: usize) -> Option<Verdict> {
        if !self.marks[node as usize].revisits(at) {
            return None;
        }
        let reporting = match self.reporting {
            Reporting::Silent => Some(u32::MAX),
            Reporting::Labelled { node, at: start } if at <= start => Some(node),
            _ => None,
        };
        let fresh = self.keys.len() as u32;
        let key = *self.keys.entry((node, stage, reporting)).or_insert(fresh);
        self.memo.recall(key, at)
    }

    /// Gives `verdict` to the frame's waiting entries. One that lies past the end of the match
    /// belongs to a stage of left recursion that led nowhere.
    #[inline]
    fn settle(&mut self, frame: Frame, verdict: Verdict) -> Verdict {
        if self.memo.waiting() > frame.base {
            self.memo.settle(frame.base, |at| match verdict {
                Verdict::Match(end) if end < at => Verdict::Fail,
                _ => verdict,
            });
        }
        verdict
    }
}
