//! Cuts the interpreter's trace down to what the author of a grammar wants to see.
//!
//! Skipping is left out, and a token shows as one call with nothing inside. A rule that begins by
//! skipping is shown to start after the skipped text. That is not known when it is entered, so its
//! `Enter` is held back until something else is to be shown.

use std::ops::Range;

use tmg_runtime::__private::Trace;

use crate::syntax::ast::Role;

pub struct TraceFilter<'f, F> {
    /// The role of each rule, by the number that [`Trace::Enter`] has for it.
    roles: &'f [Role],
    observe: F,
    opaque: Option<OpaqueCall>,
    /// The calls that are held back, each as its rule and its start.
    held: Vec<(u32, usize)>,
    /// The latest skipped text. The interpreter remembers it, and passes over it again with no
    /// call.
    skipped: Range<usize>,
}

/// The outermost running call of a `token` or `skip` rule, whose inside is not shown.
struct OpaqueCall {
    is_token: bool,
    start: usize,
    /// How many calls are running inside it.
    depth: usize,
}

impl<'f, F: FnMut(Trace<'_>)> TraceFilter<'f, F> {
    pub fn new(roles: &'f [Role], observe: F) -> Self {
        Self { roles, observe, opaque: None, held: Vec::new(), skipped: 0..0 }
    }

    /// Takes the next step of the run.
    pub fn feed(&mut self, trace: Trace<'_>) {
        let Some(call) = &mut self.opaque else {
            return match trace {
                Trace::Enter(rule, start) => self.enter(rule, start),
                _ => self.show(trace),
            };
        };
        match trace {
            Trace::Recall(_) if call.is_token && call.depth == 0 => self.show(trace),
            Trace::Recall(_) => {}
            Trace::Enter(..) => call.depth += 1,
            // Any other step ends the innermost call.
            _ if call.depth > 0 => call.depth -= 1,
            _ => {
                let OpaqueCall { is_token, start, .. } = *call;
                self.opaque = None;
                if is_token {
                    self.show(trace);
                } else if let Trace::Match(end) = trace {
                    self.note_skipped(start, end);
                }
            }
        }
    }

    fn enter(&mut self, rule: u32, start: usize) {
        let role = self.roles[rule as usize];
        if role == Role::Plain {
            let start = if start == self.skipped.start { self.skipped.end } else { start };
            return self.held.push((rule, start));
        }
        let is_token = role == Role::Token;
        self.opaque = Some(OpaqueCall { is_token, start, depth: 0 });
        if is_token {
            self.show(Trace::Enter(rule, start));
        }
    }

    /// Moves the start of the held calls past a match of a `skip` rule.
    fn note_skipped(&mut self, start: usize, end: usize) {
        for (_, at) in self.held.iter_mut().rev().take_while(|(_, at)| *at == start) {
            *at = end;
        }
        if start != self.skipped.end {
            self.skipped.start = start;
        }
        self.skipped.end = end;
    }

    fn show(&mut self, trace: Trace<'_>) {
        for (rule, start) in self.held.drain(..) {
            (self.observe)(Trace::Enter(rule, start));
        }
        (self.observe)(trace);
    }
}
