//! `tmg check`.

use std::io::Write;
use std::ops::Range;

use serde_json::{Value, json};
use tmg_codegen::tools::{File, Finding, Grammars};

use crate::arguments::{Check, Format};
use crate::terminal::{self, NOTE, Output, count};
use crate::{Failure, Status, files};

pub fn run(
    &Check { ref grammars, explain, format }: &Check,
    out: &mut Output,
) -> Result<Status, Failure> {
    let (mut errors, mut warnings, is_json) = (0, 0, format == Format::Json);
    for path in grammars {
        let grammars = match files::read_grammars(path) {
            Ok(grammars) => grammars,
            Err(message) => {
                errors += 1;
                match format {
                    Format::Text => terminal::error(&message),
                    Format::Json => writeln!(
                        out,
                        "{}",
                        json!({"file": files::name(path), "severity": "error", "message": message})
                    )?,
                }
                continue;
            }
        };
        for finding in grammars.findings() {
            *if finding.is_error { &mut errors } else { &mut warnings } += 1;
            match format {
                Format::Text => terminal::finding(&grammars, finding),
                Format::Json => writeln!(out, "{}", to_json(&grammars, finding))?,
            }
        }
        for proof in grammars.proofs() {
            match format {
                Format::Text => terminal::say(&format!("{NOTE}note{NOTE:#}: {proof}")),
                Format::Json => writeln!(
                    out,
                    "{}",
                    json!({"file": files::name(path), "severity": "note", "message": proof})
                )?,
            }
        }
        for (id, block) in grammars.blocks().filter(|_| explain && !grammars.has_errors()) {
            let text = grammars.explain(id);
            match format {
                Format::Text => writeln!(out, "{text}\n")?,
                Format::Json => writeln!(
                    out,
                    "{}",
                    json!({"file": files::name(path), "severity": "note", "block": block.name.text, "message": text})
                )?,
            }
        }
        out.flush()?;
    }
    if !is_json {
        terminal::say(&format!(
            "{}: {}, {}",
            count(grammars.len(), "file"),
            count(errors, "error"),
            count(warnings, "warning")
        ));
    }
    Ok(if errors > 0 { Status::Faulty } else { Status::Yes })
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

fn located(file: &File, span: &Range<usize>, message: &str) -> Value {
    let ((line, column), (end_line, end_column)) = (file.place(span.start), file.place(span.end));
    json!({"file": file.name, "line": line, "column": column, "end_line": end_line, "end_column": end_column, "message": message})
}
