//! What users call: the block's module, and a function and a module for each `pub` rule.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::builder::UserGenerics;
use super::{input_type, lints};
use crate::check::names::{generated, is_keyword};

use crate::syntax::ast::{Block, Name, Rule, Rust};

/// A function of a rule's module.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Call {
    Recognize,
    Matches,
    Tree,
    Prefix,
    Recover,
    ParRecognize,
    ParTree,
    IsAmbiguous,
    Profile,
}

/// The entry points of a block, by where they go.
#[derive(Default)]
pub struct EntryPoints {
    pub in_block: TokenStream,
    /// The functions whose signatures hold the user's types, which must see the user's items.
    pub in_rust: TokenStream,
}

/// Whether a generated item can have this name. If not, the checks have reported an error.
pub fn is_usable(name: &Name) -> bool {
    !["_", "$crate"].contains(&name.text.as_str()) && !name.text.starts_with("__tmg")
}

/// The parameter for the input, which must differ from the block's arguments.
pub(super) fn input_name(block: &Block) -> Ident {
    let is_taken = block.arguments.iter().any(|(name, _)| name.text == "input");
    format_ident!("{}", if is_taken { "__tmg_source" } else { "input" })
}

pub fn module(block: &Block, items: &TokenStream) -> TokenStream {
    let visibility = &block.visibility;
    let name = ident(&block.name);
    let case = allow_case(&block.name);
    let docs =
        docs(&block.attributes.docs, &format!(" Parsers for the grammar `{}`.", block.name.text));
    quote!(#docs #case #[allow(clippy::module_inception)] #visibility mod #name { #items })
}

pub fn errors_section() -> TokenStream {
    quote! {
        ///
        /// # Errors
        ///
        /// If the input does not match, the error says where, and what was expected there.
    }
}

impl EntryPoints {
    /// Adds the function that is named after the rule at `index` in the block.
    pub fn add_function(
        &mut self,
        block: &Block,
        index: usize,
        body: &TokenStream,
        has_value: bool,
    ) {
        let rule = &block.rules[index];
        let visibility = &rule.visibility;
        let name = ident(&rule.name);
        let case = allow_case(&rule.name);
        let default = if has_value {
            "Parses the whole input as a"
        } else {
            "Checks that the whole input is a"
        };
        let docs = docs(&rule.attributes.docs, &format!(" {default} `{}`.", rule.name.text));
        let has_errors_section =
            rule.attributes.docs.iter().any(|doc| doc.to_string().contains("# Errors"));
        let errors = (!has_errors_section).then(errors_section);
        let input = input_type(block);
        // A signature with the user's types must stand where their items are in scope. In both places,
        // `#[inline]` means that an entry point that nothing calls is never compiled to machine code.
        if has_value
            || block.token.is_some()
            || !block.arguments.is_empty()
            || !block.generics.is_empty()
        {
            let inner = format_ident!("__tmg_entry{index}");
            let generics = UserGenerics::all(block).declarations();
            let input_name = input_name(block);
            let mut arguments = TokenStream::new();
            for (Name { ident, .. }, Rust { tokens, .. }) in &block.arguments {
                arguments.extend(quote!(, #ident: #tokens));
            }
            let gives =
                rule.gives.as_ref().map_or_else(|| quote!(()), |gives| gives.tokens.clone());
            self.in_rust.extend(quote! {
                #docs #errors
                #[inline]
                #[allow(dead_code, unused_variables)]
                pub fn #inner<#generics>(
                    #input_name: &'input #input #arguments
                ) -> __tmg::Result<#gives, __tmg::Error> {
                    #body
                }
            });
            self.in_block.extend(
                quote!(#[allow(unused_imports)] #visibility use __tmg_rust::#inner as #name;),
            );
        } else {
            self.in_block.extend(quote! {
                #docs #errors #case
                #[inline]
                #[allow(dead_code)]
                #visibility fn #name(input: &#input) -> __tmg::Result<(), __tmg::Error> {
                    #body
                }
            });
        }
    }

    /// The module of a rule, with a function for each of the `calls`.
    pub fn add_module(
        &mut self,
        block: &Block,
        rule: &Rule,
        calls: &[Call],
        body: &dyn Fn(Call) -> TokenStream,
    ) {
        let visibility = &rule.visibility;
        let name = ident(&rule.name);
        let case = allow_case(&rule.name);
        let docs = format!(" More ways to run the rule `{}`.", rule.name.text);
        let allow = lints::allow(lints::ENTRY_POINTS);
        let imports = block.token.is_some().then(|| super::import_users_items(2));
        let functions = calls.iter().map(|&call| function(block, call, &body(call)));
        self.in_block.extend(quote! {
            #[doc = #docs]
            #case
            #[allow(dead_code)]
            #allow
            #visibility mod #name {
                #imports
                use super::__tmg;
                #(#functions)*
            }
        });
    }
}

fn function(block: &Block, call: Call, body: &TokenStream) -> TokenStream {
    let errors = errors_section();
    let input = input_type(block);
    let (signature, lifetime) = match block.token {
        None => (quote!((input: &#input)), quote!('_)),
        Some(_) => {
            let generics = UserGenerics::of_input(block).declarations();
            (quote!(<#generics>(input: &'input #input)), quote!('input))
        }
    };
    let tree_type = quote!(__tmg::Tree<#lifetime, super::Rule, #input>);
    // This bound holds only with the `rayon` feature. A call without it gets an error that names the feature.
    let needs_rayon = quote!(where for<'a> &'a __tmg::Rayon: __tmg::Schedule);
    match call {
        Call::Recognize => quote! {
            /// Checks that the whole input matches. It runs no action.
            #errors
            #[inline]
            pub fn recognize #signature -> __tmg::Result<(), __tmg::Error> { #body }
        },
        Call::Matches => quote! {
            /// Whether the whole input matches. A failure costs nothing extra.
            #[inline]
            #[must_use]
            pub fn matches #signature -> bool { #body }
        },
        Call::Tree => quote! {
            /// The tree of the whole input.
            #errors
            #[inline]
            pub fn tree #signature -> __tmg::Result<#tree_type, __tmg::Error> { #body }
        },
        Call::Prefix => quote! {
            /// The length of the match at the start of the input.
            #errors
            #[inline]
            pub fn prefix #signature -> __tmg::Result<usize, __tmg::Error> { #body }
        },
        Call::Recover => quote! {
            /// A tree of any input, and all the errors that `#[recover]` lets the parse get to.
            #[inline]
            #[must_use]
            pub fn recover #signature -> (#tree_type, __tmg::Vec<__tmg::Error>) { #body }
        },
        Call::ParRecognize => quote! {
            /// The same as `recognize`, on the threads of rayon. It needs the `rayon` feature.
            #errors
            #[inline]
            pub fn par_recognize(input: &#input) -> __tmg::Result<(), __tmg::Error> #needs_rayon {
                recognize_on(input, &&__tmg::Rayon)
            }
            #[doc(hidden)]
            #[inline]
            pub fn recognize_on(input: &#input, schedule: &impl __tmg::Schedule) -> __tmg::Result<(), __tmg::Error> {
                #body
            }
        },
        Call::ParTree => quote! {
            /// The same as `tree`, on the threads of rayon. It needs the `rayon` feature.
            #errors
            #[inline]
            pub fn par_tree(input: &#input) -> __tmg::Result<#tree_type, __tmg::Error> #needs_rayon {
                tree_on(input, &&__tmg::Rayon)
            }
            #[doc(hidden)]
            #[inline]
            pub fn tree_on<'input>(input: &'input #input, schedule: &impl __tmg::Schedule)
                -> __tmg::Result<__tmg::Tree<'input, super::Rule, #input>, __tmg::Error> {
                #body
            }
        },
        Call::IsAmbiguous => quote! {
            /// Whether the whole input has more than one derivation.
            #errors
            #[inline]
            pub fn is_ambiguous #signature -> __tmg::Result<bool, __tmg::Error> { #body }
        },
        Call::Profile => quote! {
            /// Counts the work that checking the whole input takes.
            #[inline]
            #[must_use]
            pub fn profile #signature -> __tmg::Profile { #body }
        },
    }
}

fn docs(written: &[TokenStream], default: &str) -> TokenStream {
    if written.is_empty() { quote!(#[doc = #default]) } else { quote!(#(#[doc = #written])*) }
}

/// The `allow` that a name needs if it is not in snake case. Grammars often spell their names as
/// their specification does.
fn allow_case(name: &Name) -> Option<TokenStream> {
    let is_snake_case =
        !name.text.contains(char::is_uppercase) && !name.text.trim_matches('_').contains("__");
    (!is_snake_case).then(|| quote!(#[allow(non_snake_case)]))
}

pub fn ident(name: &Name) -> Ident {
    let text = generated(&name.text);
    let span = Span::call_site().located_at(name.loc.first);
    if is_keyword(&text) { Ident::new_raw(&text, span) } else { Ident::new(&text, span) }
}
