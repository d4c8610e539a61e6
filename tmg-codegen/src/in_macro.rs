//! The front end for `tmg!`: diagnostics become code that rustc reports.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::pipeline::{self, Options};

/// Expands a macro call. `input` is the path of the runtime, a `;`, and the blocks.
pub fn expand_macro(input: TokenStream) -> TokenStream {
    let mut tokens = input.into_iter();
    let is_end =
        |token: &TokenTree| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ';');
    let runtime: TokenStream = tokens.by_ref().take_while(|token| !is_end(token)).collect();
    let mut diagnostics = Diagnostics::default();
    let code = pipeline::generate(tokens.collect(), &runtime, Options::default(), &mut diagnostics);
    diagnostics.into_sorted().iter().map(report).chain([code]).collect()
}

fn report(diagnostic: &Diagnostic) -> TokenStream {
    let Diagnostic { loc, message, help, lint, is_error } = diagnostic;
    let text = match help {
        Some(help) => format!("{message}\nhelp: {help}"),
        None => message.clone(),
    };
    if let (Some(lint), false) = (lint, is_error) {
        // A macro cannot warn on stable Rust, but the use of a deprecated item can.
        let name = Ident::new(lint.name(), loc.first);
        return quote!(const _: () = { #[deprecated(note = #text)] const fn #name() {} #name(); };);
    }
    // rustc underlines from the first token of the call to its last.
    let mut arguments = Group::new(Delimiter::Brace, quote!(#text));
    arguments.set_span(loc.last);
    quote_spanned!(loc.first=> ::core::compile_error! #arguments)
}
