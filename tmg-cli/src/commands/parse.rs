//! `tmg parse`.

use std::io::Write;
use std::path::Path;

use indicatif::ProgressBar;
use tmg_codegen::tools::{Grammars, NeedsRust, Parser};
use tmg_runtime::Error;

use crate::arguments::{Parse, TreeFormat};
use crate::terminal::{self, BAD, DOUBT, NAME, Output, count};
use crate::views::trace::Tracer;
use crate::views::{Input, tree};
use crate::{Failure, Status, files};

pub fn run(arguments: &Parse, out: &mut Output) -> Result<Status, Failure> {
    let Parse { start, inputs, trace, profile, .. } = arguments;
    files::check_streams(inputs.iter().chain([&start.grammar]))?;
    let grammars = files::sound_grammars(&start.grammar)?;
    let entry = grammars.entry(start.rule.as_deref())?;
    let statuses = grammars.with_parser(entry, *trace || *profile, |parser| {
        let bar = terminal::progress(inputs.len());
        let mut job = Job { arguments, grammars: &grammars, parser, bar: &bar, out };
        let statuses: Result<Vec<Status>, Failure> =
            inputs.iter().map(|path| job.file(path)).collect();
        bar.finish_and_clear();
        statuses
    })??;
    if inputs.len() > 1 {
        let [yes, no, faulty] = [Status::Yes, Status::No, Status::Faulty]
            .map(|status| statuses.iter().filter(|&&own| own == status).count());
        let unknown = if faulty > 0 { format!(", {faulty} not parsed") } else { String::new() };
        terminal::say(&format!(
            "{}: {yes} accepted, {no} rejected{unknown}",
            count(inputs.len(), "file")
        ));
    }
    Ok(statuses.into_iter().max().unwrap_or(Status::Yes))
}

struct Job<'j> {
    arguments: &'j Parse,
    grammars: &'j Grammars,
    parser: &'j Parser<'j>,
    bar: &'j ProgressBar,
    out: &'j mut Output,
}

impl Job<'_> {
    fn file(&mut self, path: &Path) -> Result<Status, Failure> {
        let (name, bar) = (files::name(path), self.bar);
        bar.set_message(name.clone());
        // Somebody may be typing it.
        let bytes = if files::is_stream(path) {
            bar.suspend(|| files::read(path))
        } else {
            files::read(path)
        };
        let status = match bytes {
            Err(message) => bar.suspend(|| Failure::Message(message).report()),
            Ok(bytes) if !self.parser.reads_text() => self.input(&name, &bytes[..])?,
            Ok(bytes) => match tmg_runtime::decode(&bytes) {
                Ok(text) => self.input(&name, &*text)?,
                Err(error) => bar.suspend(|| reject(&[error], &name, &bytes)),
            },
        };
        bar.inc(1);
        Ok(status)
    }

    fn input<I: Input + ?Sized>(&mut self, name: &str, input: &I) -> Result<Status, Failure> {
        let (&Parse { ref inputs, format, trace, profile, .. }, bar) = (self.arguments, self.bar);
        let parsed = self.parser.parse(input, format != TreeFormat::None);
        bar.suspend(|| {
            let has_tree = parsed.as_ref().is_ok_and(|parsed| parsed.tree.is_some());
            if inputs.len() > 1 && (trace || profile || (has_tree && format == TreeFormat::Tree)) {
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
            if let Ok(parsed) = &parsed
                && let Some(tree) = &parsed.tree
            {
                tree::show(tree, format, self.out)?;
            }
            if let Ok(parsed) = &parsed
                && let Some((other, fork)) = &parsed.ambiguity
            {
                // A reader of JSON expects one tree for each input.
                if format != TreeFormat::Json {
                    tree::show(other, format, self.out)?;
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
            self.out.flush()?;
            Ok(match &parsed {
                Ok(parsed) if parsed.errors.is_empty() => Status::Yes,
                Ok(parsed) => reject(&parsed.errors, name, input.as_ref()),
                Err(hook) => self.refuse(*hook, name),
            })
        })
    }

    fn refuse(&self, hook: NeedsRust, name: &str) -> Status {
        let mut finding = self.parser.finding(hook);
        finding.help = Some(format!("`{name}` leads here; compile the grammar to try it"));
        terminal::finding(self.grammars, &finding);
        Status::Faulty
    }
}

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
    Status::No
}

/// For faults that an editor does not show. The input stays as it is, since generated code gets it so.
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
