//! The part of a run that a reader wants to see: nothing inside tokens, and no skipping.

use std::ops::Range;

use tmg_runtime::__private::Trace;

use crate::syntax::ast::Role;

pub struct Filter<'f, F> {
    /// For each account.
    roles: &'f [Role],
    observe: F,
    /// The outermost running token or `skip` rule, its start, and how many calls run from it on.
    inside: Option<(Role, usize, usize)>,
    /// The calls that wait to learn whether they start by skipping, as account and start.
    held: Vec<(u32, usize)>,
    /// The latest skipped text. The interpreter passes over it again without a call.
    skipped: Range<usize>,
}

impl<'f, F: FnMut(Trace<'_>)> Filter<'f, F> {
    pub fn new(roles: &'f [Role], observe: F) -> Self {
        Self { roles, observe, inside: None, held: Vec::new(), skipped: 0..0 }
    }

    pub fn take(&mut self, trace: Trace<'_>) {
        match (&mut self.inside, &trace) {
            (None, &Trace::Enter(rule, at)) => match self.roles[rule as usize] {
                Role::Plain => self
                    .held
                    .push((rule, if at == self.skipped.start { self.skipped.end } else { at })),
                Role::Token => {
                    self.inside = Some((Role::Token, at, 1));
                    self.pass(trace);
                }
                Role::Skip => self.inside = Some((Role::Skip, at, 1)),
            },

            (None, _) | (Some((Role::Token, _, 1)), Trace::Recall(_)) => self.pass(trace),
            (Some(_), Trace::Recall(_)) => {}
            (Some((.., calls)), Trace::Enter(..)) => *calls += 1,
            (Some((.., calls @ 2..)), _) => *calls -= 1,
            (&mut Some((role, start, _)), _) => {
                self.inside = None;
                match trace {
                    Trace::Match(end) if role == Role::Skip => self.skip(start..end),
                    _ if role == Role::Skip => {}
                    _ => self.pass(trace),
                }
            }
        }
    }

    fn skip(&mut self, Range { start, end }: Range<usize>) {
        self.held.iter_mut().rev().take_while(|(_, at)| *at == start).for_each(|(_, at)| *at = end);
        self.skipped = if start == self.skipped.end { self.skipped.start } else { start }..end;
    }

    fn pass(&mut self, trace: Trace<'_>) {
        self.held.drain(..).for_each(|(rule, at)| (self.observe)(Trace::Enter(rule, at)));
        (self.observe)(trace);
    }
}
