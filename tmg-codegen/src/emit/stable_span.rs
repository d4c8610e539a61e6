//! Lets incremental compilation reuse the generated functions that an edit has not changed.
//!
//! rustc hashes a function together with the spans of its tokens. The span that a macro gives its
//! output by default refers to the whole call, so it changes with every edit of the grammar, and even
//! of the lines above it. rustc would then check every generated function again.
//!
//! A *stable span* points into tmg's own source, as the default span does, but belongs to no macro
//! call, so no edit changes it. Only the recognizer and the builders of trees get it. They hold no
//! token of the user's, so no error and no feature of an editor is affected.

use proc_macro2::{Group, Span, TokenStream, TokenTree};

/// The stable span for a macro call that holds the user's `token`, unless it would do harm.
///
/// Clippy spares the output of other crates' macros most of its lints, including those that a user
/// opts into, such as `arithmetic_side_effects`. It would not spare code with this span.
pub fn stable_span(token: &TokenTree) -> Option<Span> {
    let is_clippy = std::env::var_os("CLIPPY_ARGS").is_some();
    (!is_clippy).then(|| Span::call_site().resolved_at(token.span()))
}

/// The same `tokens`, all with `span`.
pub(super) fn with_span(tokens: TokenStream, span: Span) -> TokenStream {
    let mut placed = Vec::new();
    for mut token in tokens {
        if let TokenTree::Group(group) = &mut token {
            *group = Group::new(group.delimiter(), with_span(group.stream(), span));
        }
        token.set_span(span);
        placed.push(token);
    }
    placed.into_iter().collect()
}
