//! The module that a block becomes. It holds the entry points, and three private modules: `__tmg` for
//! the recognizer and the tables, `__tmg_tree` for the builders of trees, and `__tmg_rust` for all code
//! that holds the user's Rust.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;

use super::api::{self, Call, EntryPoints};
use super::rules::Variants;
use super::stable_span::with_span;
use super::{EntryContext, Generics, import_users_items, lints};
use crate::base::collections::Set;
use crate::check::names::generated;
use crate::syntax::ast::Block;

/// The module of a block, while its kind adds to it.
pub struct Module<'m> {
    block: &'m Block,
    /// The functions that the module of each `pub` rule has.
    calls: &'m [Call],
    pub(super) generics: Generics,
    pub(super) variants: Variants,
    entry_points: EntryPoints,
    /// What users see beside the entry points, such as `Stream`.
    pub public: TokenStream,
    /// The recognizer's functions and constants, which go into `__tmg`.
    pub(super) recognizer: TokenStream,
    /// The other items of `__tmg`.
    pub private: TokenStream,
    /// The items of `__tmg_tree`.
    pub(super) trees: TokenStream,
    /// The items of `__tmg_rust`.
    pub rust: TokenStream,
}

impl<'m> Module<'m> {
    pub fn new(block: &'m Block, calls: &'m [Call]) -> Self {
        Self {
            block,
            calls,
            generics: Generics { has_hooks: false },
            variants: Variants::new(block, &[], &[]),
            entry_points: EntryPoints::default(),
            public: TokenStream::new(),
            recognizer: TokenStream::new(),
            private: TokenStream::new(),
            trees: TokenStream::new(),
            rust: TokenStream::new(),
        }
    }

    /// Adds a function and a module for each `pub` rule. `value` gives the body of the function, or
    /// `None` if that has nothing to do but recognize. `body` gives those of the module's functions.
    pub fn add_entry_points(
        &mut self,
        value: &dyn Fn(&EntryContext<'_>) -> Option<TokenStream>,
        body: &dyn Fn(&EntryContext<'_>, Call) -> TokenStream,
    ) {
        let block = self.block;
        let mut entry = 0;
        for (index, rule) in block.rules.iter().enumerate() {
            if !rule.is_entry() {
                continue;
            }
            let mut context = EntryContext {
                block,
                rule: index,
                entry,
                generics: self.generics,
                input: api::input_name(block),
            };
            match value(&context) {
                Some(value) => self.entry_points.add_function(block, index, &value, true),
                None => {
                    self.entry_points.add_function(
                        block,
                        index,
                        &body(&context, Call::Recognize),
                        false,
                    );
                }
            }
            context.input = quote::format_ident!("input");
            self.entry_points.add_module(block, rule, self.calls, &|call| body(&context, call));
            entry += 1;
        }
    }

    /// `runtime` is the path of the runtime, unless the block gives its own.
    pub fn finish(mut self, runtime: &TokenStream, stable_span: Option<Span>) -> TokenStream {
        if let Some(span) = stable_span {
            self.recognizer = with_span(self.recognizer, span);
            self.trees = with_span(self.trees, span);
        }
        if self.calls.contains(&Call::Tree) {
            self.private.extend(self.variants.list());
        }
        self.assemble(runtime)
    }

    fn assemble(self, runtime: &TokenStream) -> TokenStream {
        let Self { block, entry_points, recognizer, private, trees, rust, .. } = self;
        let EntryPoints { in_block: mut items, in_rust } = entry_points;
        items.extend(self.public);
        if self.calls.contains(&Call::Tree) {
            items.extend(self.variants.declaration());
        }
        let imports = imports(block.attributes.runtime.as_ref().unwrap_or(runtime));
        let allow = lints::allow(lints::RECOGNIZER);
        items.extend(quote! {
            /// The recognizer and its tables. Each function goes from a position to the end of a match.
            /// A rule can have several, for callers that have or have not skipped the blanks around it.
            #allow mod __tmg { #imports #recognizer #private }
        });
        let allow = lints::allow(lints::BUILDER);
        if !trees.is_empty() {
            items.extend(quote! {
                /// Builds trees. The recognizer or the next byte decides each choice, so nothing is undone.
                #allow
                #[allow(unused_assignments, unused_variables, clippy::similar_names, clippy::wildcard_imports)]
                mod __tmg_tree { use super::{__tmg::*, Rule}; #trees }
            });
        }
        if !rust.is_empty() || !in_rust.is_empty() {
            let users_items = import_users_items(2);
            items.extend(quote! {
                /// The grammar's own Rust. It sees the items beside the block, so every other name has a prefix.
                #allow mod __tmg_rust { #users_items use super::__tmg; #in_rust #rust }
            });
        }
        api::module(block, &items)
    }
}

/// The module of a block that has errors. Its entry points do nothing, but their uses bring no further
/// errors. `public` is what the block's kind has beside them.
pub fn stub(
    block: &Block,
    calls: &[Call],
    public: TokenStream,
    runtime: &TokenStream,
) -> TokenStream {
    if !api::is_usable(&block.name) {
        return TokenStream::new();
    }
    let body = |call: Call| match call {
        Call::ParRecognize | Call::ParTree => quote!(let _ = (input, schedule); loop {}),
        _ => quote!(let _ = input; loop {}),
    };
    let input = api::input_name(block);
    let mut module = Module { public, ..Module::new(block, calls) };
    let mut names = Set::new();
    for (index, rule) in block.rules.iter().enumerate() {
        if rule.is_entry() && api::is_usable(&rule.name) && names.insert(generated(&rule.name.text))
        {
            let function = quote!(let _ = #input; loop {});
            module.entry_points.add_function(block, index, &function, rule.gives.is_some());
            module.entry_points.add_module(block, rule, calls, &body);
        }
    }
    if names.items().is_empty() {
        api::module(block, &TokenStream::new())
    } else {
        module.assemble(runtime)
    }
}

/// Brings the runtime into the private module. `runtime` is a path from beside the block.
///
/// Any further `use` of the runtime's names must start at `support`, as in `use support::earley::Dot`.
/// With a runtime of another version, one that relied on the glob would be an error of its own.
fn imports(runtime: &TokenStream) -> TokenStream {
    let mut tokens = runtime.clone().into_iter();
    let users_items = import_users_items(3);
    let import = |path: TokenStream| quote!(#[allow(unused_imports)] pub(super) use #path::__private::support::{self, *};);
    match tokens.next() {
        Some(TokenTree::Ident(first)) if first == "self" => {
            import(quote!(super::super #(#tokens)*))
        }
        Some(TokenTree::Ident(first)) if first == "super" => import(quote!(super::super::#runtime)),
        // The first name may be a crate, or an item beside the block.
        Some(TokenTree::Ident(first)) if first != "crate" && first != "$crate" => quote! {
            mod runtime {
                #users_items
                #[allow(unused_imports)]
                pub(in super::super) use #runtime::__private::support::{self, *};
            }
            pub(super) use runtime::*;
        },
        _ => import(runtime.clone()),
    }
}
