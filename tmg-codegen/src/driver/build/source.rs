//! A grammar file and its imports, with the faults found in them so far. The parser asks it for
//! imported files, and for the syntax check of embedded Rust.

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
    /// Sorted by file and position.
    pub findings: Vec<Finding>,
    /// The path that each `import` names, whether or not a file is there.
    pub imports: Vec<PathBuf>,
    /// Whether some file could not be split into tokens at all.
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

    /// The tokens of the file of this number. There are none if lexing cannot get past some fault.
    pub fn tokenize(&mut self, file: usize) -> TokenStream {
        let (tokens, findings) = lexing::tokenize(file, &self.files.0[file].text);
        self.findings.extend(findings);
        self.is_cut_short |= tokens.is_none();
        tokens.unwrap_or_default()
    }

    /// Adds the diagnostics of the passes to the findings.
    pub fn add(&mut self, diagnostics: Diagnostics) {
        // If a file gave no tokens, its rules are missing, and errors about those would mislead.
        let sorted = diagnostics.into_sorted().into_iter().filter(|_| !self.is_cut_short);
        self.findings.extend(sorted.map(Finding::from));
        // Spans refer to the mended text, in which ASCII stands in for whatever did not lex. In the
        // original text such a span may end inside a character, so move it to the next boundary.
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
        // syn gives an error at the end of the tokens an empty span, which would point nowhere.
        Some((Some(error.span()).filter(|span| !span.byte_range().is_empty()), error.to_string()))
    }
}
