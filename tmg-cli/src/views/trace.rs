//! A trace: one line to each thing that the parser does, after the offset where it does so.

use std::io::{self, Write};

use tmg_codegen::tools::{InterpretedParser, MAX_CONFIGURATIONS, Trace};

use super::{Input, MAX_INDENT, overflow};
use crate::terminal::{BAD, FAINT, NAME, NOTE, Output, TEXT};

pub struct Tracer<'t, I: ?Sized> {
    parser: &'t InterpretedParser<'t>,
    input: &'t I,
    out: &'t mut Output,
    /// The running calls, each with its start; or for each open handle, no rule.
    open: Vec<(u32, usize)>,
    /// The latest call has no line yet. If it ends before another starts, it gets just one.
    is_pending: bool,
    is_recalled: bool,
    /// The end of the latest match.
    reached: usize,
    written: io::Result<()>,
}

impl<'t, I: Input + ?Sized> Tracer<'t, I> {
    pub fn new(parser: &'t InterpretedParser<'t>, input: &'t I, out: &'t mut Output) -> Self {
        Self {
            parser,
            input,
            out,
            open: Vec::new(),
            is_pending: false,
            is_recalled: false,
            reached: 0,
            written: Ok(()),
        }
    }

    /// After a failure to write, it does nothing.
    pub fn show(&mut self, step: Trace<'_>) {
        if self.written.is_ok() {
            self.written = self.step(step);
        }
    }

    pub fn finish(self) -> io::Result<()> {
        self.written
    }

    fn step(&mut self, step: Trace<'_>) -> io::Result<()> {
        let [name, text, note, bad] = self.out.styles([NAME, TEXT, NOTE, BAD]);
        match step {
            Trace::Enter(rule, at) => {
                self.announce()?;
                if at < self.reached {
                    let given_up = self.input[at..self.reached].quoted();
                    self.line(at, &format!("{note}backtrack{note:#} over {given_up}"))?;
                }
                self.open.push((rule, at));
                (self.is_pending, self.reached) = (true, at);
            }
            Trace::Recall(_) if self.is_pending => self.is_recalled = true,
            Trace::Recall(at) => self.line(at, &format!("{note}memo hit{note:#}"))?,
            Trace::Match(end) => {
                let start = self.open.last().map_or(end, |&(_, start)| start.min(end));
                self.reached = end;
                self.leave(&format!("matches {text}{}{text:#}", self.input[start..end].quoted()))?;
            }
            Trace::Fail => self.leave(&format!("{bad}fails{bad:#}"))?,
            Trace::Stop => self.leave(&format!("{bad}stops{bad:#}"))?,
            Trace::Shift(terminal, span, opens) => {
                let read = self.input[span.clone()].quoted();
                self.open.extend(opens.then_some((0, span.start)));
                self.reached = span.end;
                let kind = if read.trim_matches('"') == terminal {
                    String::new()
                } else {
                    format!("{terminal} ")
                };
                self.line(
                    span.start,
                    &format!("{} shift {kind}{text}{read}{text:#}", if opens { '<' } else { '=' }),
                )?;
            }
            Trace::Configuration(text) => writeln!(self.out, "{text}")?,
            Trace::Cut => writeln!(
                self.out,
                "{note}… the trace ends after {MAX_CONFIGURATIONS} moves{note:#}"
            )?,
            Trace::Flush(rules) => {
                let names: Vec<&str> =
                    rules.iter().map(|&rule| self.parser.flushed_name(rule)).collect();
                self.line(self.reached, &format!("> flush {name}{}{name:#}", names.join(" or ")))?;
                self.open.pop();
            }
        }
        Ok(())
    }

    /// Gives the latest call its line, if it has none.
    fn announce(&mut self) -> io::Result<()> {
        if !self.is_pending {
            return Ok(());
        }
        let call = self.open.last().copied();
        self.leave("…")?;
        self.open.extend(call);
        Ok(())
    }

    fn leave(&mut self, outcome: &str) -> io::Result<()> {
        let Some((rule, start)) = self.open.pop() else { return Ok(()) };
        let [name, note] = self.out.styles([NAME, NOTE]);
        let hit =
            if self.is_recalled { format!(" {note}(memo hit){note:#}") } else { String::new() };
        (self.is_pending, self.is_recalled) = (false, false);
        self.line(start, &format!("{name}{}{name:#} {outcome}{hit}", self.parser.rule_name(rule)))
    }

    fn line(&mut self, at: usize, text: &str) -> io::Result<()> {
        let ([faint], depth) = (self.out.styles([FAINT]), self.open.len());
        writeln!(
            self.out,
            "{faint}{at:>5}  {}{}{faint:#}{text}",
            "│ ".repeat(depth.min(MAX_INDENT)),
            overflow(depth)
        )
    }
}
