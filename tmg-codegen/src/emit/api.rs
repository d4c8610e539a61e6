//! What users call: the block's module, and a function and a module for each `pub` rule.

use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::number;
use crate::check::names::generated;
use crate::symbols::Alphabet;
use crate::syntax::ast::{Block, Name, Rule};

/// For each way into a rule, its function and its node in the table.
pub struct Entry {
    pub whole: (Ident, usize),
    pub prefix: (Ident, usize),
}

/// The bodies of `recognize`, `matches`, `prefix` and `profile`.
type Bodies = [TokenStream; 4];

/// `entries` are those of the block's `pub` rules, in order.
pub fn module(block: &Block, entries: &[Entry], support: &TokenStream) -> TokenStream {
    let input =
        if block.alphabet == Alphabet::Text { quote!(input.as_bytes()) } else { quote!(input) };
    let rules =
        block.rules.iter().filter(|rule| rule.is_entry()).zip(entries).map(|(rule, entry)| {
            let Entry { whole: (whole, whole_node), prefix: (prefix, prefix_node) } = entry;
            let (whole_node, prefix_node) = (number(*whole_node), number(*prefix_node));
            let bodies = [
                quote!(__tmg::GRAMMAR.recognize(__tmg::#whole, #whole_node, #input).map(|_| ())),
                quote!(__tmg::LIMITS.matches(__tmg::#whole, #input)),
                quote!(__tmg::GRAMMAR.recognize(__tmg::#prefix, #prefix_node, #input)),
                quote!(__tmg::GRAMMAR.profile(__tmg::#whole, #whole_node, #input)),
            ];
            entry_points(block, rule, &bodies)
        });
    wrap(block, &quote!(#(#rules)* #support))
}

pub fn stub(block: &Block, support: &TokenStream) -> TokenStream {
    let bodies = [(); 4].map(|()| quote!(let _ = input; loop {}));
    let mut names = HashSet::new();
    let rules = block.rules.iter().filter(|rule| {
        rule.is_entry() && is_usable(&rule.name) && names.insert(generated(&rule.name.text))
    });
    let rules: Vec<TokenStream> = rules.map(|rule| entry_points(block, rule, &bodies)).collect();
    match is_usable(&block.name) {
        true if rules.is_empty() => wrap(block, &TokenStream::new()),
        true => wrap(block, &quote!(#(#rules)* #support)),
        false => TokenStream::new(),
    }
}

fn is_usable(name: &Name) -> bool {
    !["_", "__tmg", "$crate"].contains(&name.text.as_str())
}

fn wrap(block: &Block, items: &TokenStream) -> TokenStream {
    let (visibility, name, case) = (&block.visibility, ident(&block.name), allow_case(&block.name));
    let docs =
        docs(&block.attributes.docs, &format!(" Parsers for the grammar `{}`.", block.name.text));
    quote!(#docs #case #visibility mod #name { #items })
}

fn entry_points(
    block: &Block,
    rule: &Rule,
    [recognize, matches, prefix, profile]: &Bodies,
) -> TokenStream {
    let (visibility, name, case) = (&rule.visibility, ident(&rule.name), allow_case(&rule.name));
    let input = if block.alphabet == Alphabet::Text { quote!(&str) } else { quote!(&[u8]) };
    let docs = docs(
        &rule.attributes.docs,
        &format!(" Checks that the whole input is a `{}`.", rule.name.text),
    );
    let module_docs = format!(" More ways to run the rule `{}`.", rule.name.text);
    let errors = quote! {
        ///
        /// # Errors
        ///
        /// If the input does not match, the error says where, and what was expected there.
    };
    let has_errors_section =
        rule.attributes.docs.iter().any(|doc| doc.to_string().contains("# Errors"));
    let own_errors = (!has_errors_section).then_some(&errors);
    // With `#[inline]`, an entry point that nothing calls is never compiled to machine code.
    quote! {
        #docs
        #own_errors
        #case
        #[inline]
        #visibility fn #name(input: #input) -> ::core::result::Result<(), __tmg::Error> {
            #name::recognize(input)
        }

        #[doc = #module_docs]
        #case
        #visibility mod #name {
            use super::__tmg;

            /// Checks that the whole input matches.
            #errors
            #[inline]
            pub fn recognize(input: #input) -> ::core::result::Result<(), __tmg::Error> {
                #recognize
            }

            /// Whether the whole input matches. A failure costs nothing extra.
            #[inline]
            #[must_use]
            pub fn matches(input: #input) -> bool {
                #matches
            }

            /// The number of bytes that match at the start of the input.
            #errors
            #[inline]
            pub fn prefix(input: #input) -> ::core::result::Result<usize, __tmg::Error> {
                #prefix
            }

            /// Counts the work that checking the whole input takes.
            #[inline]
            #[must_use]
            pub fn profile(input: #input) -> __tmg::Profile {
                #profile
            }

            // A program that uses only some of these gets no warning about the others.
            const _: () = {
                let _ = (super::#name, matches, prefix, profile);
            };
        }
    }
}

fn docs(written: &[TokenStream], default: &str) -> TokenStream {
    if written.is_empty() { quote!(#[doc = #default]) } else { quote!(#(#[doc = #written])*) }
}

/// Grammars often spell their names as their specification does.
fn allow_case(name: &Name) -> Option<TokenStream> {
    let is_snake_case =
        !name.text.contains(char::is_uppercase) && !name.text.trim_matches('_').contains("__");
    (!is_snake_case).then(|| quote!(#[allow(non_snake_case)]))
}

/// The keywords of every edition, less those that [`generated`] renames.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final fn for gen if \
    impl in let loop macro match mod move mut override priv pub ref return static struct trait true try type typeof unsafe \
    unsized use virtual where while yield";

fn ident(name: &Name) -> Ident {
    let (text, span) = (generated(&name.text), Span::call_site().located_at(name.loc.first));
    if KEYWORDS.split(' ').any(|keyword| keyword == text) {
        Ident::new_raw(&text, span)
    } else {
        Ident::new(&text, span)
    }
}
