//! The block's `Rule` enum, which names the nodes of its trees.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::api::{ident, is_usable};
use crate::base::collections::Set;
use crate::check::clause::Definition;
use crate::check::names::generated;
use crate::syntax::ast::Block;

/// Each variant, with its rule's name as a tree shows it.
#[derive(Clone)]
pub struct Variants(Vec<(Ident, String)>);

impl Variants {
    /// The rules of `block`, and then `foreign` ones that its trees can hold.
    pub fn new(block: &Block, blocks: &[Block], foreign: &[Definition]) -> Self {
        let mut taken = Set::new();
        let mut variants = Vec::new();
        for rule in &block.rules {
            // A block with errors may repeat a name, or have one that Rust cannot.
            if !rule.is_missing()
                && is_usable(&rule.name)
                && taken.insert(generated(&rule.name.text))
            {
                variants.push((ident(&rule.name), rule.name.text.clone()));
            }
        }
        for definition in foreign {
            let block = &blocks[definition.block];
            let rule = &block.rules[definition.rule].name.text;
            let mut name = format!("{}_{rule}", block.name.text);
            while !taken.insert(name.clone()) {
                name.push('_');
            }
            variants.push((
                Ident::new(&name, Span::call_site()),
                format!("{}::{rule}", block.name.text),
            ));
        }
        Self(variants)
    }

    pub fn name(&self, variant: usize) -> &Ident {
        &self.0[variant].0
    }

    /// For the private module: every variant, by its number.
    pub fn list(&self) -> TokenStream {
        let names = self.0.iter().map(|(name, _)| name);
        quote!(pub(super) const RULES: &[super::Rule] = &[#(super::Rule::#names),*];)
    }

    pub fn declaration(&self) -> TokenStream {
        let mut variants = TokenStream::new();
        let mut texts = TokenStream::new();
        for (name, text) in &self.0 {
            let doc = format!(" The rule `{text}`.");
            variants.extend(quote!(#[doc = #doc] #name,));
            texts.extend(quote!(#text,));
        }
        quote! {
            /// The rules that a node of a tree can be a match of. Each displays as its name.
            #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
            #[allow(non_camel_case_types, clippy::enum_variant_names, clippy::upper_case_acronyms)]
            pub enum Rule {
                #variants
            }

            impl ::core::fmt::Display for Rule {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    const NAMES: &[&str] = &[#texts];
                    f.pad(NAMES[*self as usize])
                }
            }
        }
    }
}
