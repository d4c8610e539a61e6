//! A grammar file and its imports: from text to blocks, with the faults found so far.

use std::path::PathBuf;

use proc_macro2::{Span, TokenStream};
use syn::parse::Parser;

use super::lexing;
use super::report::Finding;
use crate::base::diagnostic::{Diagnostics, Loc};
use crate::base::files::{File, Files};
use crate::syntax::{FrontEnd, RustKind};

pub struct Source {
    pub files: Files,
    /// In the order of the text.
    pub findings: Vec<Finding>,
    /// Where each `import` has led, whether or not there is a file.
    pub imports: Vec<PathBuf>,
    /// Some file could not be split into tokens at all.
    is_cut_short: bool,
}

impl Source {
    pub fn new(file: File) -> Self {
        Self {
            files: Files(vec![file]),
            findings: Vec::new(),
            imports: Vec::new(),
            is_cut_short: false,
        }
    }

    pub fn tokenize(&mut self, file: usize) -> TokenStream {
        let (tokens, findings) = lexing::tokenize(file, &self.files.0[file].text);
        self.findings.extend(findings);
        self.is_cut_short |= tokens.is_none();
        tokens.unwrap_or_default()
    }

    pub fn add(&mut self, diagnostics: Diagnostics) {
        // With a file missing, other errors would mislead.
        let sorted = diagnostics.into_sorted().into_iter().filter(|_| !self.is_cut_short);
        self.findings.extend(sorted.map(Finding::from));
        // What stands in for text that did not lex may end inside one of its characters.
        for Finding { file, span, notes, .. } in &mut self.findings {
            let text = &self.files.0[*file].text;
            let boundary = |at: usize| {
                (at..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len())
            };
            for span in notes.iter_mut().map(|(span, _)| span).chain([span]) {
                *span = boundary(span.start)..boundary(span.end);
            }
        }
        self.findings.sort_by_key(|finding| (finding.file, finding.span.start));
    }

    pub fn has_errors(&self) -> bool {
        self.findings.iter().any(|finding| finding.is_error)
    }
}

impl FrontEnd for Source {
    fn import(&mut self, path: &str, loc: Loc) -> Result<Option<(usize, TokenStream)>, String> {
        let path = self.files.resolve(loc.file, path);
        self.imports.push(path.clone());
        Ok(self.files.import(&path)?.map(|file| (file, self.tokenize(file))))
    }

    fn check_rust(&self, kind: RustKind, tokens: &TokenStream) -> Option<(Option<Span>, String)> {
        let error = match kind {
            RustKind::Statements => syn::Block::parse_within.parse2(tokens.clone()).err(),
            RustKind::Type => syn::parse2::<syn::Type>(tokens.clone()).err(),
            RustKind::Pattern => {
                syn::Pat::parse_multi_with_leading_vert.parse2(tokens.clone()).err()
            }
            RustKind::Generic => syn::parse2::<syn::GenericParam>(tokens.clone()).err(),
        }?;
        // An error at the end of the tokens has no place of its own.
        Some((Some(error.span()).filter(|span| !span.byte_range().is_empty()), error.to_string()))
    }
}
