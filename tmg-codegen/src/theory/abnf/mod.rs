//! ABNF (RFC 5234 and RFC 7405) to a `bnf` block, from the text as it stands in an RFC.

mod docs;
mod expr;
mod lexer;
mod rules;

use std::ops::Range;
use std::path::Path;

use crate::base::diagnostic::MAX_SHOWN;
use crate::base::files::{File, Files};
use crate::base::symbols::Alphabet;
use crate::driver::build::report::Finding;
use crate::syntax::printing::header;

/// What is wrong, where, and what to do.
struct Fault {
    span: Range<usize>,
    message: String,
    help: String,
}

impl Fault {
    fn new(span: &Range<usize>, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { span: span.clone(), message: message.into(), help: help.into() }
    }
}

/// The block `name` for the `bytes` of a file, or a report on each fault.
pub fn import(
    path: &Path,
    bytes: &[u8],
    name: &str,
    alphabet: Alphabet,
    is_styled: bool,
) -> Result<String, Vec<String>> {
    let file = File::new(path, bytes).map_err(|error| {
        vec![format!("error: {}:{error}", crate::base::files::printable(&path.to_string_lossy()))]
    })?;
    let mut faults = Vec::new();
    let (preface, rules) = rules::translate(&file.text, alphabet, &mut faults);
    if faults.is_empty() {
        return Ok(format!(
            "{}{}{rules}}}\n",
            docs::lines(&preface, ""),
            header("bnf", name, alphabet)
        ));
    }
    faults.sort_by_key(|fault| fault.span.start);
    faults.truncate(MAX_SHOWN);
    let files = Files(vec![file]);
    let report = |Fault { span, message, help }: Fault| {
        Finding {
            file: 0,
            span,
            is_error: true,
            message,
            notes: Vec::new(),
            help: Some(help),
            lint: None,
        }
        .with_snippet(&files, is_styled)
    };
    Err(faults.into_iter().map(report).collect())
}
