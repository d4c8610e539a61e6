//! `tmg sample` makes inputs that a grammar accepts.

use std::io::Write;

use crate::arguments::Sample;
use crate::terminal::{self, Output};
use crate::{Failure, Status, grammars};

pub fn run(&Sample { ref start, count, seed }: &Sample, out: &mut Output) -> Result<(), Failure> {
    let grammars = grammars::read_sound(&start.grammar)?;
    let entry = grammars::entry_with_note(&grammars, start.rule.as_deref())?;
    grammars.with_parser(entry, false, |parser| {
        let mut found = 0;
        for sample in parser.sampler(seed).take(count) {
            let text = match parser.reads_text() {
                true => String::from_utf8_lossy(&sample).into_owned(),
                false => sample.into_iter().map(char::from).collect(),
            };
            writeln!(out, "{}", json_string(&text))?;
            found += 1;
        }
        // The samples come before the message, but a closed pipe must not hide the shortfall.
        let flushed = out.flush();
        if found < count {
            out.record(Status::Rejected);
            let cause = match parser.needs_rust {
                Some(hook) => {
                    terminal::finding(&grammars, &parser.finding(hook));
                    "others need Rust to be checked"
                }
                None => "the rule may have no more, or they are very long or hard to hit by chance",
            };
            terminal::error(&format!("found only {found} of {count} different inputs; {cause}"));
        }
        Ok(flushed?)
    })?
}

/// The text as a JSON string. JSON itself escapes only the ASCII controls. This escapes whatever Rust
/// counts as unprintable too, so that no sample can disturb a terminal.
fn json_string(text: &str) -> String {
    let escape = |c: char| match c.escape_debug().nth(1) {
        Some('u') => {
            c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")).collect()
        }
        _ => c.to_string(),
    };
    serde_json::Value::from(text).to_string().chars().map(escape).collect()
}
