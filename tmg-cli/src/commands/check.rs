//! `tmg check` reports the errors and lints of grammar files.

use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

use serde_json::{Value, json};
use tmg_codegen::tools::{File, Finding, Grammars};

use crate::arguments::{Check, Format};
use crate::terminal::{self, Output, count};
use crate::{Failure, Status, files, grammars};

pub fn run(arguments: &Check, out: &mut Output) -> Result<(), Failure> {
    let mut checker = Checker { arguments, out, errors: 0, warnings: 0 };
    for path in &arguments.grammars {
        checker.check_file(path)?;
        checker.out.flush()?;
    }
    if arguments.format == Format::Text {
        terminal::say(&format!(
            "{}: {}, {}",
            count(arguments.grammars.len(), "file"),
            count(checker.errors, "error"),
            count(checker.warnings, "warning")
        ));
    }
    Ok(())
}

/// Shows the findings of one file after another, and counts them.
struct Checker<'c> {
    arguments: &'c Check,
    out: &'c mut Output,
    errors: usize,
    warnings: usize,
}

impl Checker<'_> {
    fn check_file(&mut self, path: &Path) -> io::Result<()> {
        let Check { explain, format, .. } = *self.arguments;
        let Self { out, errors, warnings, .. } = self;
        let placeless = |severity: &str, message: &str| json!({"file": files::name(path), "severity": severity, "message": message});
        let grammars = match grammars::read(path) {
            Ok(grammars) => grammars,
            Err(message) => {
                *errors += 1;
                out.record(Status::Faulty);
                match format {
                    Format::Text => terminal::error(&message),
                    Format::Json => writeln!(out, "{}", placeless("error", &message))?,
                }
                return Ok(());
            }
        };
        if grammars.has_errors() {
            out.record(Status::Faulty);
        }
        for finding in grammars.findings() {
            *errors += usize::from(finding.is_error);
            *warnings += usize::from(!finding.is_error);
            match format {
                Format::Text => terminal::finding(&grammars, finding),
                Format::Json => writeln!(out, "{}", to_json(&grammars, finding))?,
            }
        }
        for proof in grammars.proofs() {
            match format {
                Format::Text => terminal::note(proof),
                Format::Json => writeln!(out, "{}", placeless("note", proof))?,
            }
        }
        for (id, block) in grammars.blocks().filter(|_| explain && !grammars.has_errors()) {
            let explanation = grammars.explain(id);
            match format {
                Format::Text => writeln!(out, "{explanation}\n")?,
                Format::Json => {
                    let mut note = placeless("note", &explanation);
                    note["block"] = json!(block.name.text);
                    writeln!(out, "{note}")?;
                }
            }
        }
        Ok(())
    }
}

fn to_json(grammars: &Grammars, finding: &Finding) -> Value {
    let file = grammars.file(finding.file);
    let mut object = located(file, &finding.span, &finding.message);
    object["severity"] = json!(if finding.is_error { "error" } else { "warning" });
    object["lint"] = json!(finding.lint);
    object["help"] = json!(finding.help);
    object["notes"] = finding.notes.iter().map(|(span, note)| located(file, span, note)).collect();
    object["rendered"] = json!(grammars.render(finding, false));
    object
}

/// A message and its place in `file`, as a JSON object.
fn located(file: &File, span: &Range<usize>, message: &str) -> Value {
    let (line, column) = file.place(span.start);
    let (end_line, end_column) = file.place(span.end);
    json!({"file": file.name, "line": line, "column": column, "end_line": end_line, "end_column": end_column, "message": message})
}
