//! From programs to Rust. Each block becomes a module of entry points, with everything else in one
//! private module inside it.

mod api;
mod constants;
mod recognizer;
mod table;

use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::quote;

use crate::analysis::{Inlining, Recursion};
use crate::ir::Program;
use crate::symbols::Alphabet;
use crate::syntax::ast::Block;

/// A block in its two forms. Both have memoization in place.
pub struct Compiled {
    /// What the cold run interprets, to describe a rejection.
    pub as_written: Program,
    /// What becomes functions.
    pub optimized: Program,
    pub recursion: Recursion,
}

/// `runtime` is the path of the runtime, unless the block gives its own.
pub fn block(block: &Block, compiled: &Compiled, runtime: &TokenStream) -> TokenStream {
    let Compiled { as_written, optimized, recursion } = compiled;
    if optimized.entries.is_empty() {
        return api::module(block, &[], &TokenStream::new());
    }
    let inlining = Inlining::new(optimized, recursion);
    let mut recognizer = recognizer::functions(optimized, recursion, &inlining);
    let table = table::nodes(as_written, &mut recognizer.constants);
    let entries: Vec<api::Entry> = (optimized.entries.iter().zip(&as_written.entries))
        .map(|(fast, cold)| api::Entry {
            whole: (recognizer.name(fast.whole), table.node(cold.whole)),
            prefix: (recognizer.name(fast.prefix), table.node(cold.prefix)),
        })
        .collect();
    let imports = imports(block.attributes.runtime.as_ref().unwrap_or(runtime));
    let depth = block.attributes.depth.map_or_else(|| quote!(DEFAULT_DEPTH), number);
    let level_bytes = number(inlining.level_bytes(optimized, recursion));
    let is_text = block.alphabet == Alphabet::Text;
    let (accounts, nodes) = (&optimized.accounts, &table.nodes);
    let (functions, constants) = (&recognizer.items, &recognizer.constants);
    let support = quote! {
        // These functions have the shape of the grammar, and none of the user's code.
        #[allow(
            clippy::if_not_else,
            clippy::if_same_then_else,
            clippy::inline_always,
            clippy::match_same_arms,
            clippy::needless_return,
            clippy::redundant_else,
            clippy::redundant_locals,
            clippy::too_many_lines,
            clippy::unnecessary_wraps,
        )]
        mod __tmg {
            #imports
            #functions
            #constants
            pub(super) const LIMITS: Limits = Limits { depth: #depth, level_bytes: #level_bytes };
            pub(super) static GRAMMAR: Grammar<'_> = Grammar { limits: LIMITS, text: #is_text, rules: &[#(#accounts),*], nodes: &[#(#nodes),*] };
        }
    };
    api::module(block, &entries, &support)
}

/// The entry points of a block that has errors, so that their uses bring no further ones.
pub fn stub(block: &Block, runtime: &TokenStream) -> TokenStream {
    let imports = imports(block.attributes.runtime.as_ref().unwrap_or(runtime));
    api::stub(block, &quote!(mod __tmg { #imports }))
}

/// Brings the runtime into the private module. `runtime` is a path from beside the block.
fn imports(runtime: &TokenStream) -> TokenStream {
    let mut tokens = runtime.clone().into_iter();
    let prelude = |path: TokenStream| quote!(pub(super) use #path::__private::prelude::*;);
    match tokens.next() {
        Some(TokenTree::Ident(first)) if first == "self" => {
            prelude(quote!(super::super #(#tokens)*))
        }
        Some(TokenTree::Ident(first)) if first == "super" => {
            prelude(quote!(super::super::#runtime))
        }
        // The first name may be a crate, or an item beside the block.
        Some(TokenTree::Ident(first)) if first != "crate" && first != "$crate" => quote! {
            mod runtime {
                #[allow(unused_imports, clippy::wildcard_imports)]
                use super::super::super::*;
                pub(in super::super) use #runtime::__private::prelude::*;
            }
            pub(super) use runtime::*;
        },
        _ => prelude(runtime.clone()),
    }
}

/// An integer with no suffix, and with its digits grouped if there are many.
fn number(value: usize) -> TokenStream {
    if value < 100_000 {
        return TokenTree::from(Literal::usize_unsuffixed(value)).into();
    }
    let mut digits = value.to_string();
    for cut in (1..digits.len() - 2).rev().step_by(3) {
        digits.insert(cut, '_');
    }
    digits.parse().expect("digits and underscores are an integer")
}
