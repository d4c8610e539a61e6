//! The front end for `tmg!`: diagnostics become code that rustc reports.

use std::env;
use std::path::PathBuf;

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{TokenStreamExt, quote, quote_spanned};

use crate::base::diagnostic::{Diagnostic, Diagnostics, Loc};
use crate::base::files::{File, Files};
use crate::driver::pipeline;
use crate::emit;
use crate::passes::Options;
use crate::syntax::FrontEnd;

/// Expands a macro call. `input` is the path of the runtime, a `;`, and the blocks.
pub fn expand_macro(input: TokenStream) -> TokenStream {
    let mut tokens = input.into_iter().peekable();
    let mut runtime = TokenStream::new();
    for token in &mut tokens {
        match token {
            TokenTree::Punct(punct) if punct.as_char() == ';' => break,
            token => runtime.append(token),
        }
    }
    // The call counts as a file in the package root, so that is where the paths of its imports start.
    let path = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join("tmg!");
    let file = File { name: String::new(), path, text: String::new() };
    let mut call = MacroCall { files: Files(vec![file]) };

    let stable_span = tokens.peek().and_then(emit::stable_span);
    let mut diagnostics = Diagnostics::default();
    let blocks = pipeline::parse(tokens.collect(), &mut call, &mut diagnostics);
    let code =
        pipeline::generate(&blocks, &runtime, stable_span, Options::default(), &mut diagnostics);

    let mut output = TokenStream::new();
    for diagnostic in diagnostics.into_sorted() {
        output.extend(call.report(diagnostic));
    }
    // rustc tells Cargo about included files, so this makes an edit of an imported file rebuild.
    for file in &call.files.0[1..] {
        if let Some(path) = file.path.to_str() {
            output.extend(quote!(
                const _: &[u8] = ::core::include_bytes!(#path);
            ));
        }
    }
    output.extend(code);
    output
}

/// One `tmg!`, and the files that it imports.
struct MacroCall {
    files: Files,
}

impl FrontEnd for MacroCall {
    fn import(&mut self, path: &str, loc: Loc) -> Result<Option<(usize, TokenStream)>, String> {
        let Some(number) = self.files.import(&self.files.resolve(loc.file, path))? else {
            return Ok(None);
        };
        let name = path.escape_debug().to_string();
        let Ok(tokens) = self.files.0[number].text.parse() else {
            let hint = "compile it in `build.rs` to see where";
            return Err(format!("`{name}` holds something that is not a Rust token; {hint}"));
        };
        // rustc knows nothing of an imported file, so all its tokens stand at the `import`.
        let Some(tokens) = placed_at(tokens, loc.first, 0) else {
            return Err(format!("the brackets in `{name}` nest too deep"));
        };
        self.files.0[number].name = name;
        Ok(Some((number, tokens)))
    }
}

/// The `tokens`, each with this `span`. Gives `None` if recursing into their groups would not be safe.
fn placed_at(tokens: TokenStream, span: Span, depth: usize) -> Option<TokenStream> {
    const MAX_DEPTH: usize = 256;
    if depth == MAX_DEPTH {
        return None;
    }
    let mut placed = TokenStream::new();
    for mut token in tokens {
        if let TokenTree::Group(group) = &token {
            token =
                Group::new(group.delimiter(), placed_at(group.stream(), span, depth + 1)?).into();
        }
        token.set_span(span);
        placed.append(token);
    }
    Some(placed)
}

impl MacroCall {
    /// Code that makes rustc show a diagnostic.
    fn report(&self, diagnostic: Diagnostic) -> TokenStream {
        let Diagnostic { loc, message, notes, help, lint, is_error } = diagnostic;
        let mut text = message.clone();
        if loc.file != 0 {
            text = format!("in `{}`: {text}", self.files.0[loc.file].name);
        }
        for (_, note) in &notes {
            text += &format!("\nnote: {note}");
        }
        if let Some(help) = help {
            text += &format!("\nhelp: {help}");
        }
        if let (Some(lint), false) = (lint, is_error) {
            // A macro cannot warn on stable Rust, but the use of a deprecated item can.
            let name = Ident::new(lint.name(), loc.first);
            return quote!(const _: () = { #[deprecated(note = #text)] const fn #name() {} #name(); };);
        }
        // An error of a macro can point at one place only, so each other place gets an error too.
        let mut errors = error_at(loc, &text);
        for (other, note) in &notes {
            if other.file == 0 && other.rank != loc.rank {
                errors.extend(error_at(*other, &format!("{message}: {note}")));
            }
        }
        errors
    }
}

/// A `compile_error!` that underlines all of `loc`. rustc underlines from the first token of the call to
/// its last, so those two get the spans of its ends.
fn error_at(loc: Loc, text: &str) -> TokenStream {
    let mut arguments = Group::new(Delimiter::Brace, quote!(#text));
    arguments.set_span(loc.last);
    quote_spanned!(loc.first=> ::core::compile_error! #arguments)
}
