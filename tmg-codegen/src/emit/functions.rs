//! The recognizer functions and the builders of a block, which most kinds of block have.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::builder::{Builders, function_name};
use super::recognizer::{self, Recognizer};
use super::rules::Variants;
use super::tables::{byte_string, number};
use super::{Data, Generics, Module, Nodes};
use crate::check::Checked;
use crate::check::clause::Definition;
use crate::passes::Compiled;
use crate::passes::analysis::Inlining;
use crate::passes::plan::{FunctionId, Product};
use crate::syntax::ast::Block;

/// The generated functions of a block. A kind of block refers to them by name in its own code, and then
/// puts them into a [`Module`].
pub struct Functions<'f, 'g> {
    checked: &'f Checked<'g>,
    block: &'f Block,
    pub compiled: &'f Compiled<'g>,
    pub generics: Generics,
    pub recognizer: Recognizer,
    /// The program as written, from which the runtime describes a rejection.
    pub nodes: Nodes<'f>,
    variants: Variants,
    /// The items `LIMITS` and `GRAMMAR`.
    grammar: TokenStream,
}

impl<'f, 'g> Functions<'f, 'g> {
    pub fn new(checked: &'f Checked<'g>, block: &'f Block, compiled: &'f Compiled<'g>) -> Self {
        let Compiled { as_written, optimized, recursion, plan, .. } = compiled;
        let generics = Generics { has_hooks: !plan.hooks.is_empty() || block.token.is_some() };
        let inlining = Inlining::new(optimized, recursion);
        let recognizer =
            recognizer::functions(optimized, as_written, recursion, &inlining, &generics);
        let nodes = Nodes::new(as_written, as_written.roots());
        let level_bytes = inlining.level_bytes(optimized, recursion);
        let grammar = grammar(block, level_bytes, &optimized.accounts, &nodes);
        let variants =
            Variants::new(block, checked.blocks, &as_written.variants[block.rules.len()..]);
        Self { checked, block, compiled, generics, recognizer, nodes, variants, grammar }
    }

    pub fn builders(&self) -> Builders<'_, 'g> {
        Builders {
            checked: self.checked,
            block: self.block,
            plan: &self.compiled.plan,
            recognizer: &self.recognizer,
            variants: &self.variants,
            generics: &self.generics,
        }
    }

    pub fn builder_name(&self, id: FunctionId) -> Ident {
        function_name(self.checked, &self.compiled.plan, id, Span::call_site())
    }

    /// Writes the functions into `module`.
    pub fn add_to(&self, module: &mut Module<'_>) {
        let builders = self.builders();
        if self.generics.has_hooks {
            module.private.extend(quote!(
                pub(super) use super::__tmg_rust::__TmgHooks as Source;
            ));
        }
        let Recognizer { constants, items, .. } = &self.recognizer;
        module.recognizer = quote!(#constants #items);
        module.private.extend(self.grammar.clone());
        module.trees = builders.functions(&[Product::Tree]);
        module.rust.extend(builders.functions(&[Product::Value, Product::PureValue]));
        if self.generics.has_hooks {
            module.rust.extend(builders.hooks());
        }
        module.generics = self.generics;
        module.variants = self.variants.clone();
    }
}

/// What the runtime needs to know of the block.
fn grammar(
    block: &Block,
    level_bytes: usize,
    accounts: &[(Definition, String)],
    nodes: &Nodes<'_>,
) -> TokenStream {
    let depth = block.attributes.depth.map_or_else(|| quote!(DEFAULT_DEPTH), number);
    let value_depth =
        block.attributes.value_depth.map_or_else(|| quote!(DEFAULT_VALUE_DEPTH), number);
    let level_bytes = number(level_bytes);
    let accounts = accounts.iter().map(|(_, name)| name);
    let alphabet = tmg_tables::Alphabet::from(block.alphabet).to_rust();
    let (numbers, texts) = nodes.with(tmg_tables::pack);
    let numbers = byte_string(&numbers);
    let texts = byte_string(&texts);
    quote! {
        pub(super) const LIMITS: Limits =
            Limits { depth: #depth, value_depth: #value_depth, level_bytes: #level_bytes };
        /// The rules as they are written. Only a rejection runs them, to say what was expected.
        pub(super) static GRAMMAR: BlockTables<'_> = BlockTables {
            limits: LIMITS,
            alphabet: #alphabet,
            rules: &[#(#accounts),*],
            nodes: &[],
            packed: PackedNodes { numbers: #numbers, texts: #texts },
        };
    }
}
