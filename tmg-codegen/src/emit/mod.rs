//! From programs and plans to Rust. Each block becomes a module of entry points, with three private
//! modules inside it: the recognizer, the builder of trees, and whatever holds the user's Rust.

pub mod api;
mod bodies;
pub mod builder;
pub mod constants;
pub mod data;
mod functions;
mod lints;
mod module;
mod nodes;
pub mod recognizer;
mod rules;
mod stable_span;
pub mod stream;
pub mod tables;

pub use api::Call;
pub use bodies::{EntryContext, bytes};
pub use data::Data;
pub(crate) use data::data;
pub use functions::Functions;
pub use module::{Module, stub};
pub use nodes::Nodes;
use proc_macro2::TokenStream;
use quote::quote;
pub use stable_span::stable_span;
pub use tables::number;

use crate::base::collections::IntoVec;
use crate::base::symbols::Alphabet;
use crate::syntax::ast::Block;

/// What the type of a block's runs is generic over: the *meter*, which counts work for a profile,
/// and the hooks if the block has any.
///
/// Most generated functions just take `impl AnyRun`. Only code that meets the runtime's machines and
/// entry points has to name the type, as the alias `State`.
#[derive(Clone, Copy)]
pub struct Generics {
    pub has_hooks: bool,
}

impl Generics {
    /// The parameters of `State` with their bounds, and their names.
    pub fn in_recognizer(&self) -> (TokenStream, TokenStream) {
        if self.has_hooks {
            (quote!(M: Meter, H: Hooks<SITES, SCANS>), quote!(M, H))
        } else {
            (quote!(M: Meter), quote!(M))
        }
    }

    /// The declaration of `State`.
    fn state(&self) -> TokenStream {
        let (_, names) = self.in_recognizer();
        let hooks = if self.has_hooks { quote!(H) } else { quote!(()) };
        quote!(pub(super) type State<#names> = Run<M, #hooks, SITES, SCANS>;)
    }

    /// Any `State`, as the type of a parameter. `path` leads to the private module.
    fn any_state(&self, path: &TokenStream) -> TokenStream {
        let hooks = match (self.has_hooks, path.is_empty()) {
            (false, _) => TokenStream::new(),
            (true, true) => quote!(, impl Hooks<SITES, SCANS>),
            (true, false) => quote!(, impl #path Hooks<{ #path SITES }, { #path SCANS }>),
        };
        quote!(#path State<impl #path Meter #hooks>)
    }
}

pub fn input_type(block: &Block) -> TokenStream {
    match (block.token.as_ref().map(|token| &token.tokens), block.alphabet) {
        (Some(token), _) => quote!([#token]),
        (None, Alphabet::Text) => quote!(str),
        (None, _) => quote!([u8]),
    }
}

/// Imports the items beside the block into a module that is nested so many `levels` below them.
fn import_users_items(levels: usize) -> TokenStream {
    let up = std::iter::repeat_n(quote!(super), levels);
    quote!(#[allow(unused_imports, clippy::wildcard_imports)] use #(#up)::*::*;)
}

/// A rule's name, as part of a function's.
fn snake_case(name: &str) -> String {
    let words: Vec<&str> =
        name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).into_vec();
    words.join("_").to_ascii_lowercase()
}
