//! Terminals, and the record of their failures.

use super::trail::Item;
use super::{Context, Miss, Outcome, Run};
use crate::model::Expr;

impl<'g> Run<'_, 'g> {
    /// The symbol at `at` and its end. Over bytes, each byte stands for the character of its code.
    fn symbol(&self, at: usize) -> Option<(char, usize)> {
        if self.grammar.over_bytes {
            return Some((char::from(*self.input.as_bytes().get(at)?), at + 1));
        }
        self.input[at..].chars().next().map(|c| (c, at + c.len_utf8()))
    }

    pub(super) fn leaf(&mut self, expr: &Expr, at: usize, context: Context<'g>) -> Outcome {
        let is_text = !self.grammar.over_bytes;
        let (end, name) = match expr {
            Expr::Literal { text, any_case, whole_word } => {
                let lowered = if is_text { text.to_lowercase() } else { text.to_ascii_lowercase() };
                let wanted = if *any_case { lowered.as_str() } else { text };
                let end = self.input.as_bytes()[at..]
                    .starts_with(wanted.as_bytes())
                    .then_some(at + wanted.len());
                let goes_on = |end: usize| {
                    self.symbol(end)
                        .is_some_and(|(c, _)| c.is_alphabetic() && (is_text || c.is_ascii()))
                };
                (end.filter(|&end| !(*whole_word && goes_on(end))), format!("{text:?}"))
            }
            Expr::Class { is_negated, members } => (
                self.symbol(at)
                    .filter(|(c, _)| members.contains(c) != *is_negated)
                    .map(|(_, end)| end),
                expr.to_string(),
            ),
            Expr::Any => (
                self.symbol(at).map(|(_, end)| end),
                if is_text { "any character" } else { "any byte" }.into(),
            ),
            Expr::End => ((at == self.input.len()).then_some(at), "end of input".into()),
            _ => {
                self.fail(at, None, context);
                return Err(match expr {
                    Expr::FailRule(rule) => Miss::Unwind(*rule),
                    Expr::FailMessage => Miss::Message(at),
                    _ => Miss::Fail,
                });
            }
        };
        self.terminal(at, end, name, context)
    }

    pub(super) fn terminal(
        &mut self,
        at: usize,
        end: Option<usize>,
        name: String,
        context: Context<'g>,
    ) -> Outcome {
        self.trail.extend(end.filter(|&end| end > at).map(|end| Item::Text(at..end)));
        end.ok_or_else(|| self.fail(at, Some(name), context))
    }

    pub(super) fn fail(&mut self, at: usize, name: Option<String>, context: Context<'g>) -> Miss {
        if !context.is_silent {
            self.reach = self.reach.max(at);
            let name = context
                .label
                .filter(|&(_, start)| start == at)
                .map(|(rule, _)| format!("label {rule}"))
                .or(name);
            self.expected
                .entry(at)
                .or_default()
                .extend(name.filter(|_| !self.recovered.contains(&at)));
        }
        Miss::Fail
    }
}
