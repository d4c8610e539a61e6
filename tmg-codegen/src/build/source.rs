//! The text of a grammar file, and reports that quote it.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::Error;
use crate::diagnostic::Diagnostic;

pub struct Source {
    name: String,
    /// The same however the file was saved.
    pub text: String,
}

/// A diagnostic, at a range of the text.
pub struct Finding {
    pub span: Range<usize>,
    pub is_error: bool,
    message: String,
    help: Option<String>,
}

impl Finding {
    pub fn error(span: Range<usize>, message: String, help: Option<String>) -> Self {
        Self { span, is_error: true, message, help }
    }
}

impl From<Diagnostic> for Finding {
    fn from(Diagnostic { loc, message, help, lint, is_error }: Diagnostic) -> Self {
        let (first, last) = (loc.first.byte_range(), loc.last.byte_range());
        let message =
            lint.map_or_else(|| message.clone(), |lint| format!("{message} [{}]", lint.name()));
        Self { span: first.start..last.end.max(first.end), is_error, message, help }
    }
}

impl Source {
    pub fn new(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        // A grammar starts with an ASCII character, so a zero beside it shows UTF-16 with no mark.
        let marked = match bytes {
            [1..=0x7F, 0, ..] => [&[0xFF, 0xFE], bytes].concat(),
            [0, 1..=0x7F, ..] => [&[0xFE, 0xFF], bytes].concat(),
            _ => bytes.to_vec(),
        };
        let text = tmg_runtime::decode(&marked)
            .map_err(|error| Error::report(error.report(name, &marked).to_string()))?;
        // A lone CR ends a line only in a file that has no other line ends.
        let text =
            if text.contains('\n') { text.replace("\r\n", "\n") } else { text.replace('\r', "\n") };
        Ok(Self {
            name: name.replace(char::is_control, "\u{FFFD}"),
            text: text.trim_start_matches('\u{FEFF}').into(),
        })
    }

    pub fn render(&self, findings: &[Finding]) -> String {
        let reports: Vec<String> = findings.iter().map(|finding| self.snippet(finding)).collect();
        reports.join("\n\n")
    }

    fn snippet(&self, finding: &Finding) -> String {
        let level = if finding.is_error { Level::ERROR } else { Level::WARNING };
        let snippet = Snippet::source(&self.text)
            .path(&self.name)
            .annotation(AnnotationKind::Primary.span(finding.span.clone()));
        let help = finding.help.iter().map(|help| Level::HELP.message(help));
        Renderer::plain()
            .render(&[level.primary_title(&finding.message).element(snippet).elements(help)])
    }

    /// The form for a cargo warning.
    pub fn one_line(&self, finding: &Finding) -> String {
        let before = &self.text[..finding.span.start];
        let line = 1 + before.matches('\n').count();
        let column = 1 + before.chars().rev().take_while(|&c| c != '\n').count();
        let help = finding.help.as_ref().map_or_else(String::new, |help| format!("; help: {help}"));
        format!("{}:{line}:{column}: {}{help}", self.name, finding.message)
    }
}
