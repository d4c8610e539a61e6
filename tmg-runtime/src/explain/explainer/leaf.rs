//! The nodes that have no children, and so need no frame.

use alloc::vec::Vec;

use super::{Explainer, Verdict};
use crate::explain::failures::Failure;
use crate::explain::log::Event;
use crate::run::hooks::Span;
use tmg_tables::GrammarNode;

impl Explainer<'_> {
    /// The verdict of `node` at `at`, if it needs no frame: either it is a leaf, or the next byte
    /// shows that it fails.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn leaf(&mut self, node: u32, at: usize) -> Option<Verdict> {
        self.steps += 1;
        let input = self.input;
        let failure = Failure { node, at, ..Failure::default() };
        let matched = match self.nodes[node as usize] {
            GrammarNode::Empty => Ok(at),
            GrammarNode::End if at == input.bytes.len() => Ok(at),
            GrammarNode::End | GrammarNode::Fail => Err(0),
            GrammarNode::Literal(_, literal) => input.literal(at, literal),
            GrammarNode::Class(_, class) => input.class(at, class).ok_or(0),
            GrammarNode::Word(_, letters, not_before) => input.word(at, letters, not_before),
            GrammarNode::Skip(_) if (node, at) == (self.skipped.node, self.skipped.start) => {
                self.log_skipping(at, self.skipped.end);
                Ok(self.skipped.end)
            }
            GrammarNode::Stage(rule) => return Some(self.note(Event::Stage(rule, at), at)),
            GrammarNode::Operator(level) => return Some(self.note(Event::Operator(level, at), at)),
            GrammarNode::SignEnd(rule) => return Some(self.note(Event::SignEnd(rule, at), at)),
            GrammarNode::Operand(loosest) => {
                return Some(self.note(Event::Operand(loosest, at), at));
            }
            GrammarNode::Stop(_) => {
                self.report(failure);
                return Some(Verdict::Stop { node, at });
            }
            GrammarNode::Unwind(target) => {
                self.report(failure);
                return Some(Verdict::Unwind(target));
            }
            GrammarNode::Hook(_, hook, slots) => return Some(self.hook(node, hook, slots, at)),
            GrammarNode::Take(_, hook, slots) => return Some(self.take(node, hook, slots, at)),
            _ => {
                let viable = self.viable.get(node as usize)?;
                return (!viable[input.bytes.get(at).map_or(256, |&byte| byte.into())])
                    .then_some(Verdict::Fail);
            }
        };
        Some(matched.map_or_else(
            |partial| {
                self.report(Failure { partial, ..failure });
                Verdict::Fail
            },
            Verdict::Match,
        ))
    }

    /// Logs `event`, and matches nothing.
    fn note(&mut self, event: Event, at: usize) -> Verdict {
        self.log.push(event);
        Verdict::Match(at)
    }

    /// Runs a hook of `node`. Each of the `slots` picks an early binding, counted from the
    /// innermost. A match holds whatever number the hook gives, which may be a count and not a
    /// position.
    pub(super) fn hook(&mut self, node: u32, hook: u32, slots: &[u32], at: usize) -> Verdict {
        let spans: Vec<Span> =
            slots.iter().map(|&slot| self.spans[self.spans.len() - 1 - slot as usize]).collect();
        match self.host.hook(hook as usize, at, &spans) {
            Ok(answer) => Verdict::Match(answer),
            Err(Some(error)) => {
                if self.action_errors.insert(node, at, error).is_none() {
                    self.recall.memo.exhaust();
                }
                Verdict::Stop { node, at }
            }
            Err(None) => {
                self.report(Failure { node, at, ..Failure::default() });
                Verdict::Fail
            }
        }
    }

    /// Matches as many symbols as a hook says. If there are too few, it fails at the end of the
    /// input, as that many turns of `.` would.
    fn take(&mut self, node: u32, hook: u32, slots: &[u32], at: usize) -> Verdict {
        let length = self.input.bytes.len();
        match self.hook(node, hook, slots, at) {
            Verdict::Match(count) if count <= length - at => Verdict::Match(at + count),
            Verdict::Match(_) => {
                self.report(Failure { node, at: length, ..Failure::default() });
                Verdict::Fail
            }
            miss => miss,
        }
    }
}
