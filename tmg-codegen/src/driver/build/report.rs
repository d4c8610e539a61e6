//! Renders diagnostics as text that quotes the grammar file.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::base::diagnostic::{Diagnostic, Lint, Loc};
use crate::base::files::{Files, NotText, printable};

/// A diagnostic whose places are byte ranges. Unlike the spans of tokens, those mean the same on any thread.
pub struct Finding {
    /// The number of the file among those that were read.
    pub file: usize,
    pub span: Range<usize>,
    pub is_error: bool,
    pub message: String,
    /// Each is at a range of the same file.
    pub notes: Vec<(Range<usize>, String)>,
    pub help: Option<String>,
    /// The name of the lint, if it is one.
    pub lint: Option<&'static str>,
}

impl From<Diagnostic> for Finding {
    fn from(Diagnostic { loc, message, notes, help, lint, is_error }: Diagnostic) -> Self {
        let notes = notes.into_iter().map(|(loc, note)| (range(loc), note)).collect();

        Self {
            file: loc.file,
            span: range(loc),
            is_error,
            message,
            notes,
            help,
            lint: lint.map(Lint::name),
        }
    }
}

/// The bytes of its file that `loc` covers.
pub fn range(loc: Loc) -> Range<usize> {
    let (first, last) = (loc.first.byte_range(), loc.last.byte_range());
    first.start..last.end.max(first.end)
}

/// Quotes the line on which a file stops being text, with a replacement character for the bad byte.
pub fn not_text(NotText { mut readable, message }: NotText) -> String {
    let start = readable.text.len();
    readable.text.push(char::REPLACEMENT_CHARACTER);
    let span = start..readable.text.len();
    Finding::error(0, span, message, None).with_snippet(&Files(vec![readable]), false)
}

impl Finding {
    /// An error with no notes, in the file of this number.
    pub fn error(file: usize, span: Range<usize>, message: String, help: Option<String>) -> Self {
        Self { file, span, is_error: true, message, notes: Vec::new(), help, lint: None }
    }

    fn title(&self) -> String {
        self.lint.map_or_else(|| self.message.clone(), |lint| format!("{} [{lint}]", self.message))
    }

    /// The form that rustc has too: the message, the lines that it is about, and the help.
    pub fn with_snippet(&self, files: &Files, is_styled: bool) -> String {
        let file = &files.0[self.file];
        let level = if self.is_error { Level::ERROR } else { Level::WARNING };
        let notes = self.notes.iter().map(|(span, note)| {
            let kind =
                if *span == self.span { AnnotationKind::Primary } else { AnnotationKind::Context };
            kind.span(span.clone()).label(printable(note))
        });
        // A note at the very place of the finding is its underline too.
        let is_noted = self.notes.iter().any(|(span, _)| *span == self.span);
        let underline = (!is_noted).then(|| AnnotationKind::Primary.span(self.span.clone()));
        let snippet =
            Snippet::source(&file.text).path(&file.name).annotations(underline).annotations(notes);
        let help = self.help.iter().map(|help| Level::HELP.message(printable(help)));
        let renderer = if is_styled { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[level
            .primary_title(printable(&self.title()))
            .element(snippet)
            .elements(help)])
    }

    /// The form for a cargo warning, which has only one line.
    pub fn one_line(&self, files: &Files) -> String {
        let file = &files.0[self.file];
        let (line, column) = file.place(self.span.start);
        let help = self.help.as_ref().map_or_else(String::new, |help| format!("; help: {help}"));
        format!("{}:{line}:{column}: {}{help}", file.name, self.title())
    }
}
