//! Shows a trace: a line for each thing that the parser does, after the offset where it does so.
//!
//! A call that makes no further call takes one line, such as `number matches "12"`. Any other takes
//! an opening line, `sum …`, then the lines of its calls, indented, and a closing line.

use std::io::{self, Write};

use tmg_codegen::tools::{InterpretedParser, MAX_CONFIGURATIONS, Trace};

use super::{Input, MAX_INDENT, depth_label};
use crate::terminal::{BAD, FAINT, NAME, NOTE, Output, TEXT};

pub struct Tracer<'t, I: ?Sized> {
    parser: &'t InterpretedParser<'t>,
    input: &'t I,
    out: &'t mut Output,
    /// One item for each level of indentation: a running call's rule and start. In a `floyd` block the
    /// levels are the open handles, whose rule is not known yet, and is given as 0.
    open: Vec<(u32, usize)>,
    /// Whether the latest call has no line yet, since it may still turn out to need only one.
    is_pending: bool,
    /// Whether that pending call has found its outcome in the memo table.
    is_recalled: bool,
    /// The end of the latest match. A call that starts before it means that the parser has gone back.
    reached: usize,
    /// The first failure to write. The parser's callback cannot fail, so it waits here for `finish`.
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

    /// Writes the lines for a step, unless an earlier write has failed.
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
                self.write_opening_line()?;
                if at < self.reached {
                    let given_up = self.input[at..self.reached].quoted();
                    self.line(at, &format!("{note}backtrack{note:#} over {given_up}"))?;
                }
                self.open.push((rule, at));
                self.is_pending = true;
                self.reached = at;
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
                // A literal is its own name, which need not be shown twice.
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

    /// Writes the opening line of the pending call, if there is one. The call stays open.
    fn write_opening_line(&mut self) -> io::Result<()> {
        if !self.is_pending {
            return Ok(());
        }
        let call = self.open.last().copied();
        self.leave("…")?;
        self.open.extend(call);
        Ok(())
    }

    /// Closes the innermost call, with a line that gives its `outcome`.
    fn leave(&mut self, outcome: &str) -> io::Result<()> {
        let Some((rule, start)) = self.open.pop() else { return Ok(()) };
        let [name, note] = self.out.styles([NAME, NOTE]);
        let hit =
            if self.is_recalled { format!(" {note}(memo hit){note:#}") } else { String::new() };
        self.is_pending = false;
        self.is_recalled = false;
        self.line(start, &format!("{name}{}{name:#} {outcome}{hit}", self.parser.rule_name(rule)))
    }

    fn line(&mut self, at: usize, text: &str) -> io::Result<()> {
        let [faint] = self.out.styles([FAINT]);
        let depth = self.open.len();
        writeln!(
            self.out,
            "{faint}{at:>5}  {}{}{faint:#}{text}",
            "│ ".repeat(depth.min(MAX_INDENT)),
            depth_label(depth)
        )
    }
}
