//! What users call: the block's module, and a function and a module for each `pub` rule.

use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::builder::UserGenerics;
use super::{input_type, lints, number};
use crate::check::names::{generated, is_keyword};
use crate::symbols::Alphabet;
use crate::syntax::ast::{Block, BlockKind, Name, Rule};

/// What the entry points of a rule call.
pub struct Entry {
    pub recognizer: Ident,
    /// There is no builder of a value where recognizing is all there is to do.
    pub value: Option<Ident>,
    pub machine: Machine,
}

/// What else they call, by the kind of block.
pub enum Machine {
    /// Nodes are those of the interpreter's table. `prefix` is a recognizer and its node.
    Descent {
        node: usize,
        prefix: (Ident, usize),
        tree: Ident,
    },
    Floyd {
        start: Ident,
    },
}

/// The bodies of a rule's entry points.
struct Bodies {
    value: TokenStream,
    recognize: TokenStream,
    matches: TokenStream,
    tree: TokenStream,
    profile: TokenStream,
    own: OwnBodies,
}

/// Those that only one kind of block has.
enum OwnBodies {
    Descent { prefix: TokenStream, recover: TokenStream },
    Floyd { recognize_on: TokenStream, tree_on: TokenStream },
}

/// The entry points of a block, by where they go.
#[derive(Default)]
pub struct EntryPoints {
    pub in_block: TokenStream,
    /// The functions whose signatures hold the user's types, which must see the user's items.
    pub in_rust: TokenStream,
}

/// `entries` are those of the block's `pub` rules, in order. `run_generics` is the number of those
/// that a builder has after the user's.
pub fn entry_points(
    block: &Block,
    entries: &[Entry],
    has_hooks: bool,
    run_generics: usize,
) -> EntryPoints {
    let mut points = EntryPoints::default();
    let rules = block.rules.iter().enumerate().filter(|(_, rule)| rule.is_entry());
    for ((index, rule), entry) in rules.zip(entries) {
        let run = |input: &Ident| {
            let bytes = match block.alphabet {
                Alphabet::Text => quote!(#input.as_bytes()),
                Alphabet::Bytes => quote!(#input),
                Alphabet::Tokens => quote!(&__tmg::stand_ins(#input)),
            };
            if has_hooks { quote!(#bytes, &__tmg::Source(#input)) } else { quote!(#bytes, ()) }
        };
        let (input, own_input, recognizer) =
            (format_ident!("input"), input_name(block), &entry.recognizer);
        let cold = match &entry.machine {
            Machine::Descent { node, .. } => number(*node),
            Machine::Floyd { start } => quote!(__tmg::#start),
        };
        let [whole, own_whole] = [&input, &own_input]
            .map(run)
            .map(|run| quote!(__tmg::GRAMMAR.entry(__tmg::#recognizer, #cold, #run)));
        let matched = run(&input);
        let (tree, own) = match &entry.machine {
            Machine::Descent { prefix: (prefix, node), tree, .. } => {
                let (node, root, tree) =
                    (number(*node), number(index), quote!(super::__tmg_tree::#tree));
                let prefix = quote!(__tmg::GRAMMAR.prefix(__tmg::#prefix, #node, #matched));
                let recover = quote!(#whole.recover(input, __tmg::RULES, #root, #tree));
                (
                    quote!(#whole.tree(input, __tmg::RULES, #tree)),
                    OwnBodies::Descent { prefix, recover },
                )
            }
            Machine::Floyd { .. } => {
                let recognize_on = quote!(#whole.recognize_on(schedule));
                let tree_on = quote!(#whole.derive_on(input, __tmg::RULES, schedule));
                (
                    quote!(#whole.derive(input, __tmg::RULES)),
                    OwnBodies::Floyd { recognize_on, tree_on },
                )
            }
        };
        let (names, generics) = (
            block.arguments.iter().map(|(name, _)| &name.ident),
            UserGenerics::all(block).turbofish(run_generics),
        );
        let bodies = Bodies {
            value: match &entry.value {
                Some(value) => {
                    quote!(#own_whole.value(#own_input, |__tmg_in| #value #generics(__tmg_in #(, #names)*)))
                }
                None => quote!(#own_whole.recognize().map(|_| ())),
            },
            recognize: quote!(#whole.recognize().map(|_| ())),
            matches: quote!(__tmg::LIMITS.matches(__tmg::#recognizer, #matched)),
            tree,
            profile: quote!(#whole.profile(__tmg::#recognizer)),
            own,
        };
        points.add(block, index, rule, &bodies, entry.value.is_some());
    }
    points.add_tables(block, &quote!(__tmg::AUTOMATON.tables));
    points
}

/// Entry points that do nothing.
pub fn stubs(block: &Block) -> EntryPoints {
    let body = || quote!(let _ = input; loop {});
    let scheduled = || quote!(let _ = (input, schedule); loop {});
    let (mut points, mut names, input) =
        (EntryPoints::default(), HashSet::new(), input_name(block));
    let bodies = Bodies {
        value: quote!(let _ = #input; loop {}),
        recognize: body(),
        matches: body(),
        tree: body(),
        profile: body(),
        own: match block.kind {
            BlockKind::Grammar => OwnBodies::Descent { prefix: body(), recover: body() },
            BlockKind::Floyd => {
                OwnBodies::Floyd { recognize_on: scheduled(), tree_on: scheduled() }
            }
        },
    };
    for (index, rule) in block.rules.iter().enumerate() {
        if rule.is_entry() && is_usable(&rule.name) && names.insert(generated(&rule.name.text)) {
            points.add(block, index, rule, &bodies, rule.gives.is_some());
        }
    }
    if !names.is_empty() && !names.contains("TABLES") {
        points.add_tables(
            block,
            &quote!(__tmg::floyd::FloydTables {
                names: &[],
                matrix: &[],
                classes: 1,
                goto: &[],
                moves: &[]
            }),
        );
    }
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

fn errors_section() -> TokenStream {
    quote! {
        ///
        /// # Errors
        ///
        /// If the input does not match, the error says where, and what was expected there.
    }
}

impl EntryPoints {
    fn add_tables(&mut self, block: &Block, tables: &TokenStream) {
        self.in_block.extend((block.kind == BlockKind::Floyd).then(|| {
            quote! {
                /// The precedence matrix, and the shift and flush tables.
                #[allow(dead_code)]
                pub static TABLES: __tmg::floyd::FloydTables<'static> = #tables;
            }
        }));
    }

    fn add(&mut self, block: &Block, index: usize, rule: &Rule, bodies: &Bodies, has_value: bool) {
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
        let (errors, input, input_name, body) = (
            (!has_errors_section).then(errors_section),
            input_type(block),
            input_name(block),
            &bodies.value,
        );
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
        self.in_block.extend(rule_module(block, rule, bodies));
    }
}

fn rule_module(
    block: &Block,
    rule: &Rule,
    Bodies { recognize, matches, tree, profile, own, .. }: &Bodies,
) -> TokenStream {
    let (visibility, name, case) = (&rule.visibility, ident(&rule.name), allow_case(&rule.name));
    let (docs, errors, input) = (
        format!(" More ways to run the rule `{}`.", rule.name.text),
        errors_section(),
        input_type(block),
    );
    let allow = lints::allow(lints::ENTRY_POINTS);
    let (imports, signature, lifetime) = match block.token {
        None => (None, quote!((input: &#input)), quote!('_)),
        Some(_) => {
            let generics = UserGenerics::of_input(block).declarations();
            (
                Some(super::import_users_items(2)),
                quote!(<#generics>(input: &'input #input)),
                quote!('input),
            )
        }
    };
    let tree_type = quote!(__tmg::Tree<#lifetime, super::Rule, #input>);
    let own = match own {
        OwnBodies::Descent { prefix, recover } => quote! {
            /// The length of the match at the start of the input.
            #errors
            #[inline]
            pub fn prefix #signature -> __tmg::Result<usize, __tmg::Error> {
                #prefix
            }

            /// A tree of any input, and all the errors that `#[recover]` lets the parse get to.
            #[inline]
            #[must_use]
            pub fn recover #signature -> (#tree_type, __tmg::Vec<__tmg::Error>) {
                #recover
            }
        },
        // The bound holds only with the feature, and names it in the error for a call without.
        OwnBodies::Floyd { recognize_on, tree_on } => quote! {
            /// The same as `recognize`, on the threads of rayon. It needs the `rayon` feature.
            #errors
            #[inline]
            pub fn par_recognize(input: &#input) -> __tmg::Result<(), __tmg::Error>
            where for<'a> &'a __tmg::floyd::Rayon: __tmg::floyd::Schedule {
                recognize_on(input, &&__tmg::floyd::Rayon)
            }

            /// The same as `tree`, on the threads of rayon. It needs the `rayon` feature.
            #errors
            #[inline]
            pub fn par_tree(input: &#input) -> __tmg::Result<#tree_type, __tmg::Error>
            where for<'a> &'a __tmg::floyd::Rayon: __tmg::floyd::Schedule {
                tree_on(input, &&__tmg::floyd::Rayon)
            }

            #[doc(hidden)]
            #[inline]
            pub fn recognize_on(input: &#input, schedule: &impl __tmg::floyd::Schedule) -> __tmg::Result<(), __tmg::Error> {
                #recognize_on
            }

            #[doc(hidden)]
            #[inline]
            pub fn tree_on<'input>(input: &'input #input, schedule: &impl __tmg::floyd::Schedule) -> __tmg::Result<__tmg::Tree<'input, super::Rule, #input>, __tmg::Error> {
                #tree_on
            }
        },
    };
    quote! {
        #[doc = #docs]
        #case
        #[allow(dead_code)]
        #allow
        #visibility mod #name {
            #imports
            use super::__tmg;

            /// Checks that the whole input matches. It runs no action.
            #errors
            #[inline]
            pub fn recognize #signature -> __tmg::Result<(), __tmg::Error> {
                #recognize
            }

            /// Whether the whole input matches. A failure costs nothing extra.
            #[inline]
            #[must_use]
            pub fn matches #signature -> bool {
                #matches
            }

            /// The tree of the whole input.
            #errors
            #[inline]
            pub fn tree #signature -> __tmg::Result<#tree_type, __tmg::Error> {
                #tree
            }

            #own

            /// Counts the work that checking the whole input takes.
            #[inline]
            #[must_use]
            pub fn profile #signature -> __tmg::Profile {
                #profile
            }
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

pub fn ident(name: &Name) -> Ident {
    let (text, span) = (generated(&name.text), Span::call_site().located_at(name.loc.first));
    if is_keyword(&text) { Ident::new_raw(&text, span) } else { Ident::new(&text, span) }
}
