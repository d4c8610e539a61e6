//! The front end for `tmg!`: diagnostics become code that rustc reports.

use std::env;
use std::path::PathBuf;

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use crate::base::diagnostic::{Diagnostic, Diagnostics, Loc};
use crate::base::files::{File, Files};
use crate::driver::pipeline;
use crate::passes::Options;
use crate::syntax::FrontEnd;

/// Expands a macro call. `input` is the path of the runtime, a `;`, and the blocks.
pub fn expand_macro(input: TokenStream) -> TokenStream {
    let mut tokens = input.into_iter();
    let is_end =
        |token: &TokenTree| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ';');
    let runtime: TokenStream = tokens.by_ref().take_while(|token| !is_end(token)).collect();
    // The call counts as a file in the package root.
    let path = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join("tmg!");
    let mut call =
        Call { files: Files(vec![File { name: String::new(), path, text: String::new() }]) };
    let mut diagnostics = Diagnostics::default();
    let blocks = pipeline::parse(tokens.collect(), &mut call, &mut diagnostics);
    let code = pipeline::generate(&blocks, &runtime, Options::default(), &mut diagnostics);
    let reports = diagnostics.into_sorted().into_iter().map(|diagnostic| call.report(diagnostic));
    // rustc tells cargo about included files, so editing an imported one rebuilds.
    let imported = call.files.0[1..].iter().filter_map(|file| file.path.to_str());
    quote!(#(#reports)* #(const _: &[u8] = ::core::include_bytes!(#imported);)* #code)
}

struct Call {
    files: Files,
}

impl FrontEnd for Call {
    fn import(&mut self, path: &str, loc: Loc) -> Result<Option<(usize, TokenStream)>, String> {
        let Some(number) = self.files.import(&self.files.resolve(loc.file, path))? else {
            return Ok(None);
        };
        let file = &mut self.files.0[number];
        file.name = path.escape_debug().to_string();
        let hint = "compile it in `build.rs` to see where";
        let unreadable =
            |_| format!("`{}` holds something that is not a Rust token; {hint}", file.name);
        let tokens = file.text.parse().map_err(unreadable)?;
        Ok(Some((
            number,
            placed_at(tokens, loc.first, 0)
                .ok_or_else(|| format!("the brackets in `{}` nest too deep", file.name))?,
        )))
    }
}

/// rustc knows nothing of an imported file, so all its tokens stand at the `import`.
fn placed_at(tokens: TokenStream, span: Span, depth: usize) -> Option<TokenStream> {
    const MAX_DEPTH: usize = 256;
    let place = |mut token: TokenTree| {
        if let TokenTree::Group(group) = &token {
            token =
                Group::new(group.delimiter(), placed_at(group.stream(), span, depth + 1)?).into();
        }
        token.set_span(span);
        Some(token)
    };
    if depth < MAX_DEPTH { tokens.into_iter().map(place).collect() } else { None }
}

impl Call {
    fn report(
        &self,
        Diagnostic { loc, message, notes, help, lint, is_error }: Diagnostic,
    ) -> TokenStream {
        let lines = notes.iter().map(|(_, note)| format!("\nnote: {note}"));
        let details: String = lines.chain(help.map(|help| format!("\nhelp: {help}"))).collect();
        let text = format!("{}{message}{details}", self.file_of(loc));
        if let (Some(lint), false) = (lint, is_error) {
            // A macro cannot warn on stable Rust, but the use of a deprecated item can.
            let name = Ident::new(lint.name(), loc.first);
            return quote!(const _: () = { #[deprecated(note = #text)] const fn #name() {} #name(); };);
        }
        // Nor can one error point at two places.
        let elsewhere = notes.iter().filter(|(other, _)| other.file == 0 && other.rank != loc.rank);
        let others = elsewhere.map(|(other, note)| error_at(*other, &format!("{message}: {note}")));
        [error_at(loc, &text)].into_iter().chain(others).collect()
    }

    fn file_of(&self, loc: Loc) -> String {
        if loc.file == 0 {
            String::new()
        } else {
            format!("in `{}`: ", self.files.0[loc.file].name)
        }
    }
}

/// rustc underlines from the first token of the call to its last.
fn error_at(loc: Loc, text: &str) -> TokenStream {
    let mut arguments = Group::new(Delimiter::Brace, quote!(#text));
    arguments.set_span(loc.last);
    quote_spanned!(loc.first=> ::core::compile_error! #arguments)
}
