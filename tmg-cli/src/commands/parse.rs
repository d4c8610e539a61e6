//! `tmg parse` interprets a grammar on inputs, and shows their trees or errors.

use std::io::{self, Write};
use std::path::Path;

use indicatif::ProgressBar;
use tmg_codegen::tools::{self, Grammars, InterpretedParser, NeedsRust};
use tmg_runtime::Error;

use crate::arguments::{Parse, TreeFormat};
use crate::terminal::{self, BAD, DOUBT, NAME, Output, count};
use crate::views::trace::Tracer;
use crate::views::{Input, tree};
use crate::{Failure, Status, files, grammars};

pub fn run(arguments: &Parse, out: &mut Output) -> Result<(), Failure> {
    let Parse { start, inputs, trace, profile, .. } = arguments;
    files::check_streams(inputs.iter().chain([&start.grammar]))?;
    let grammars = grammars::read_sound(&start.grammar)?;
    let entry = grammars.entry(start.rule.as_deref())?;
    let statuses = grammars.with_parser(entry, *trace || *profile, |parser| {
        let bar = terminal::progress(inputs.len());
        let mut job =
            Job { arguments, grammars: &grammars, parser, bar: &bar, out, statuses: Vec::new() };
        let written = inputs.iter().try_for_each(|path| job.parse_file(path));
        bar.finish_and_clear();
        written.map(|()| job.statuses)
    })??;
    if inputs.len() > 1 {
        let [accepted, rejected, faulty] = [Status::Success, Status::Rejected, Status::Faulty]
            .map(|wanted| statuses.iter().filter(|&&status| status == wanted).count());
        let unparsed = if faulty > 0 { format!(", {faulty} not parsed") } else { String::new() };
        terminal::say(&format!(
            "{}: {accepted} accepted, {rejected} rejected{unparsed}",
            count(inputs.len(), "file")
        ));
    }
    Ok(())
}

/// Parses one input after another. Its methods fail only if standard output does.
struct Job<'j> {
    arguments: &'j Parse,
    grammars: &'j Grammars,
    parser: &'j InterpretedParser<'j>,
    /// Whatever is shown must suspend the bar, which would draw over it.
    bar: &'j ProgressBar,
    out: &'j mut Output,
    /// The status of each input so far.
    statuses: Vec<Status>,
}

impl Job<'_> {
    fn record(&mut self, status: Status) {
        self.out.record(status);
        self.statuses.push(status);
    }

    fn parse_file(&mut self, path: &Path) -> io::Result<()> {
        let name = files::name(path);
        let bar = self.bar;
        bar.set_message(name.clone());
        // Somebody may be typing standard input.
        let bytes = if files::is_stream(path) {
            bar.suspend(|| files::read(path))
        } else {
            files::read(path)
        };
        match bytes {
            Err(message) => self.record(bar.suspend(|| Failure::Message(message).report())),
            Ok(bytes) if !self.parser.reads_text() => self.parse_input(&name, &bytes[..])?,
            Ok(bytes) => match tmg_runtime::decode(&bytes) {
                Ok(text) => self.parse_input(&name, &*text)?,
                Err(error) => self.record(bar.suspend(|| reject(&[error], &name, &bytes))),
            },
        }
        bar.inc(1);
        Ok(())
    }

    fn parse_input<I: Input + ?Sized>(&mut self, name: &str, input: &I) -> io::Result<()> {
        let parsed = self.parser.parse(input, self.arguments.format != TreeFormat::None);
        let bar = self.bar;
        bar.suspend(|| {
            // The verdict is known by now, so it is reported even if the results cannot be written.
            let written = self.write_results(name, input, parsed.as_ref().ok());
            self.record(match &parsed {
                Ok(parsed) if parsed.errors.is_empty() => Status::Success,
                Ok(parsed) => reject(&parsed.errors, name, input.as_ref()),
                Err(hook) => self.report_needs_rust(*hook, name),
            });
            written
        })
    }

    /// Writes the trace, the trees and the profile, as far as they are asked for.
    fn write_results<I: Input + ?Sized>(
        &mut self,
        name: &str,
        input: &I,
        parsed: Option<&tools::Parse<'_, I>>,
    ) -> io::Result<()> {
        let Parse { ref inputs, format, trace, profile, .. } = *self.arguments;
        let tree = parsed.and_then(|parsed| parsed.tree.as_ref());
        // The other formats have one line for each input, and need no heading.
        let spans_lines = trace || profile || (tree.is_some() && format == TreeFormat::Tree);
        if inputs.len() > 1 && spans_lines {
            let [bold] = self.out.styles([NAME]);
            writeln!(self.out, "{bold}{name}:{bold:#}")?;
        }
        let mut tracer = Tracer::new(self.parser, input, self.out);
        let counts = (trace || profile).then(|| {
            self.parser.trace(input.as_ref(), |step| {
                if trace {
                    tracer.show(step)
                }
            })
        });
        tracer.finish()?;
        if let Some(tree) = tree {
            tree::show(tree, format, self.out)?;
        }
        if let Some((second_tree, fork)) = parsed.and_then(|parsed| parsed.ambiguity.as_ref()) {
            // A reader of JSON expects one tree for each input.
            if format != TreeFormat::Json {
                tree::show(second_tree, format, self.out)?;
            }
            self.out.flush()?;
            let report = fork.report(name, input.as_ref()).to_string();
            terminal::say(&format!(
                "{DOUBT}warning{DOUBT:#}: the input is ambiguous{}\n",
                report.trim_start_matches("error")
            ));
        }
        if let Some(Ok(counts)) = counts.filter(|_| profile) {
            writeln!(self.out, "{counts}")?;
        }
        self.out.flush()
    }

    /// Shows the condition or count that the input has come to, which the command cannot run.
    fn report_needs_rust(&self, hook: NeedsRust, name: &str) -> Status {
        let mut finding = self.parser.finding(hook);
        finding.help = Some(format!("`{name}` leads here; compile the grammar to try it"));
        terminal::finding(self.grammars, &finding);
        Status::Faulty
    }
}

/// Shows the `errors` of a rejected input.
fn reject(errors: &[Error], name: &str, input: &[u8]) -> Status {
    for error in errors {
        let report = error.report(name, input).to_string();
        let help = hint(input, error.offset()).map(|hint| format!("\n  = help: {hint}"));
        terminal::say(&format!(
            "{BAD}error{BAD:#}{}{}\n",
            report.trim_start_matches("error"),
            help.unwrap_or_default()
        ));
    }
    Status::Rejected
}

/// Names a cause of rejection that an editor does not show, such as a CRLF at `offset`. The command
/// does not mend such input, because generated code would reject it too.
fn hint(input: &[u8], offset: usize) -> Option<&'static str> {
    let (before, after) = input.split_at_checked(offset)?;
    if matches!(input, [1..=0x7F, 0, 1..=0x7F, 0, ..] | [0, 1..=0x7F, 0, 1..=0x7F, ..]) {
        Some("this may be UTF-16 with no byte-order mark; save it as UTF-8")
    } else if after.starts_with(b"\r\n") {
        Some(r#"the lines of this input end with "\r\n"; to read both kinds, write `"\r"? "\n"`"#)
    } else if matches!((before, after), ([_, ..], b"\n")) {
        Some("the input ends with a line break, as those of `echo` and of most editors do")
    } else {
        None
    }
}
