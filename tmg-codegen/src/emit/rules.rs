//! The block's `Rule` enum, which names the nodes of its trees.

use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::api::{ident, is_usable};
use crate::check::clause::Definition;
use crate::check::names::generated;
use crate::syntax::ast::Block;

/// Each variant, with its rule's name as a tree shows it.
#[derive(Clone)]
pub struct Variants(Vec<(Ident, String)>);

impl Variants {
    /// The rules of `block`, and then `foreign` ones that its trees can hold.
    pub fn new(block: &Block, blocks: &[Block], foreign: &[Definition]) -> Self {
        let mut taken = HashSet::new();
        let own = block
            .rules
            .iter()
            .filter(|rule| !rule.is_missing())
            .map(|rule| &rule.name)
            .filter(|name| is_usable(name) && taken.insert(generated(&name.text)));
        let mut variants: Vec<(Ident, String)> =
            own.map(|name| (ident(name), name.text.clone())).collect();
        for &Definition { block, rule } in foreign {
            let (block, rule) = (&blocks[block].name.text, &blocks[block].rules[rule].name.text);
            let mut name = format!("{block}_{rule}");
            while !taken.insert(name.clone()) {
                name.push('_');
            }
            variants.push((Ident::new(&name, Span::call_site()), format!("{block}::{rule}")));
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
        let (names, texts): (Vec<&Ident>, Vec<&String>) =
            self.0.iter().map(|(name, text)| (name, text)).unzip();
        let docs = texts.iter().map(|text| format!(" The rule `{text}`."));
        quote! {
            /// The rules that a node of a tree can be a match of. Each displays as its name.
            #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
            #[allow(non_camel_case_types, clippy::enum_variant_names, clippy::upper_case_acronyms)]
            pub enum Rule {
                #(#[doc = #docs] #names,)*
            }

            impl ::core::fmt::Display for Rule {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    const NAMES: &[&str] = &[#(#texts),*];
                    f.pad(NAMES[*self as usize])
                }
            }
        }
    }
}
