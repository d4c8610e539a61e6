//! What users call: the block's module, and a function and a module for each `pub` rule.

use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::bodies::{Bodies, Entry};
use super::builder::UserGenerics;
use super::{Generics, input_type, items, lints};
use crate::check::names::{generated, is_keyword};

use crate::syntax::ast::{Block, BlockKind, Name, Rule};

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

impl Call {
    fn of(kind: BlockKind) -> &'static [Self] {
        use Call::*;
        match kind {
            BlockKind::Grammar | BlockKind::Schema => {
                &[Recognize, Matches, Tree, Prefix, Recover, Profile]
            }
            BlockKind::Floyd => &[Recognize, Matches, Tree, ParRecognize, ParTree, Profile],
            BlockKind::Terms => &[Recognize, Matches, Tree, Prefix, Recover, ParRecognize, Profile],
            BlockKind::Bnf => &[Recognize, Matches, Tree, IsAmbiguous, Profile],
            BlockKind::Pushdown => &[Recognize, Matches, Profile],
        }
    }
}

/// The entry points of a block, by where they go.
#[derive(Default)]
pub struct EntryPoints {
    pub in_block: TokenStream,
    /// The functions whose signatures hold the user's types, which must see the user's items.
    pub in_rust: TokenStream,
}

/// `entries` are those of the block's `pub` rules, in order.
pub fn entry_points(block: &Block, entries: &[Entry], generics: &Generics) -> EntryPoints {
    let mut points = EntryPoints::default();
    let rules = block.rules.iter().enumerate().filter(|(_, rule)| rule.is_entry());
    for ((index, rule), entry) in rules.zip(entries) {
        let bodies = Bodies { block, rule: index, entry, generics };
        points.add(block, index, &bodies.value(&input_name(block)), entry.value.is_some());
        points.in_block.extend(rule_module(block, rule, |call| bodies.of(call)));
    }
    points
        .in_block
        .extend(entries.first().map(|entry| Bodies { block, rule: 0, entry, generics }.items()));
    points
}

/// Entry points that do nothing.
pub fn stubs(block: &Block) -> EntryPoints {
    let body = |call: Call| match call {
        Call::ParRecognize | Call::ParTree => quote!(let _ = (input, schedule); loop {}),
        _ => quote!(let _ = input; loop {}),
    };
    let (mut points, mut names, input) =
        (EntryPoints::default(), HashSet::new(), input_name(block));
    for (index, rule) in block.rules.iter().enumerate() {
        if rule.is_entry() && is_usable(&rule.name) && names.insert(generated(&rule.name.text)) {
            points.add(block, index, &quote!(let _ = #input; loop {}), rule.gives.is_some());
            points.in_block.extend(rule_module(block, rule, body));
        }
    }
    let tables = quote!(__tmg::floyd::MoveTables {
        names: &[],
        matrix: &[],
        classes: 1,
        goto: &[],
        moves: &[]
    });
    let stream = || {
        items::stream(
            &quote!(pushdown::PushdownRun),
            &quote!((|| -> __tmg::pushdown::PushdownRun<'static> { loop {} })()),
        )
    };
    points.in_block.extend(match block.kind {
        BlockKind::Floyd if !names.is_empty() && !names.contains("TABLES") => {
            vec![items::tables(&tables)]
        }
        BlockKind::Terms => vec![items::rank(block, &body(Call::Recognize)), stream()],
        BlockKind::Pushdown => vec![stream()],
        _ => Vec::new(),
    });
    points
}

pub fn is_usable(name: &Name) -> bool {
    !["_", "$crate"].contains(&name.text.as_str()) && !name.text.starts_with("__tmg")
}

fn input_name(block: &Block) -> Ident {
    let is_taken = block.arguments.iter().any(|(name, _)| name.text == "input");
    format_ident!("{}", if is_taken { "__tmg_source" } else { "input" })
}

pub fn module(block: &Block, items: &TokenStream) -> TokenStream {
    let (visibility, name, case) = (&block.visibility, ident(&block.name), allow_case(&block.name));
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
    /// The function of the rule of this `index`.
    fn add(&mut self, block: &Block, index: usize, body: &TokenStream, has_value: bool) {
        let rule = &block.rules[index];
        let (visibility, name, case) =
            (&rule.visibility, ident(&rule.name), allow_case(&rule.name));
        let default = if has_value {
            "Parses the whole input as a"
        } else {
            "Checks that the whole input is a"
        };
        let docs = docs(&rule.attributes.docs, &format!(" {default} `{}`.", rule.name.text));
        let has_errors_section =
            rule.attributes.docs.iter().any(|doc| doc.to_string().contains("# Errors"));
        let (errors, input, input_name) =
            ((!has_errors_section).then(errors_section), input_type(block), input_name(block));
        // With `#[inline]`, an entry point that nothing calls is never compiled to machine code.
        if has_value
            || block.token.is_some()
            || !block.arguments.is_empty()
            || !block.generics.is_empty()
        {
            let (inner, generics) =
                (format_ident!("__tmg_entry{index}"), UserGenerics::all(block).declarations());
            let (names, types): (Vec<&Ident>, Vec<&TokenStream>) =
                block.arguments.iter().map(|(name, rust)| (&name.ident, &rust.tokens)).unzip();
            let gives =
                rule.gives.as_ref().map_or_else(|| quote!(()), |gives| gives.tokens.clone());
            self.in_rust.extend(quote! {
                #docs #errors
                #[inline]
                #[allow(dead_code, unused_variables)]
                pub fn #inner<#generics>(
                    #input_name: &'input #input #(, #names: #types)*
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
}

fn rule_module(block: &Block, rule: &Rule, body: impl Fn(Call) -> TokenStream) -> TokenStream {
    let (visibility, name, case) = (&rule.visibility, ident(&rule.name), allow_case(&rule.name));
    let docs = format!(" More ways to run the rule `{}`.", rule.name.text);
    let allow = lints::allow(lints::ENTRY_POINTS);
    let imports = block.token.is_some().then(|| super::import_users_items(2));
    let functions = Call::of(block.kind).iter().map(|&call| function(block, call, &body(call)));
    quote! {
        #[doc = #docs]
        #case
        #[allow(dead_code)]
        #allow
        #visibility mod #name {
            #imports
            use super::__tmg;
            #(#functions)*
        }
    }
}

fn function(block: &Block, call: Call, body: &TokenStream) -> TokenStream {
    let (errors, input) = (errors_section(), input_type(block));
    let (signature, lifetime) = match block.token {
        None => (quote!((input: &#input)), quote!('_)),
        Some(_) => {
            let generics = UserGenerics::of_input(block).declarations();
            (quote!(<#generics>(input: &'input #input)), quote!('input))
        }
    };
    let tree_type = quote!(__tmg::Tree<#lifetime, super::Rule, #input>);
    // The bound holds only with the feature, and names it in the error for a call without.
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

/// Grammars often spell their names as their specification does.
fn allow_case(name: &Name) -> Option<TokenStream> {
    let is_snake_case =
        !name.text.contains(char::is_uppercase) && !name.text.trim_matches('_').contains("__");
    (!is_snake_case).then(|| quote!(#[allow(non_snake_case)]))
}

pub fn ident(name: &Name) -> Ident {
    let (text, span) = (generated(&name.text), Span::call_site().located_at(name.loc.first));
    if is_keyword(&text) { Ident::new_raw(&text, span) } else { Ident::new(&text, span) }
}
