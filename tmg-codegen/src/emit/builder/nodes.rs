//! The nodes of a tree. Only builders of trees hold this code, so its names are plain.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Code, Writer};
use crate::passes::plan::{Start, Step};

impl<'g> Writer<'_, '_, 'g> {
    /// The statements that open a node at `start`. They keep what is needed to close it in the
    /// variable `name`.
    pub(super) fn open(&self, name: &TokenStream, start: &Start) -> TokenStream {
        match start {
            Start::Seed => quote!(let #name = seed;),
            Start::Here => quote!(let #name = cursor.open(nodes);),
            Start::Skipped { skip, moves: true } => {
                let skip = self.read(skip);
                quote!(#skip let #name = cursor.open(nodes);)
            }
            Start::Skipped { skip, moves: false } => {
                let skip = self.leaf(skip);
                quote!(let #name = (cursor.start(#skip), nodes.first());)
            }
        }
    }

    /// Writes `step` as a node of this `variant`. `is_table` says that the step calls an operator
    /// table.
    pub(super) fn node(
        &mut self,
        variant: usize,
        start: &Start,
        step: &Step<'g>,
        is_table: bool,
    ) -> Code {
        let rule = self.builders.variants.name(variant);
        if let (Step::Read(leaf), false) = (step, is_table)
            && leaf.spans.is_empty()
            && let Start::Here | Start::Skipped { moves: true, .. } = start
        {
            let skip =
                if let Start::Skipped { skip, .. } = start { Some(self.read(skip)) } else { None };
            let leaf = self.leaf(leaf);
            return Code::of(quote!(#skip cursor.read_node(Rule::#rule as u32, #leaf, nodes)?;));
        }
        let (open, node) = if let Start::Seed = start {
            (None, quote!(seed))
        } else {
            let node = self.fresh("node");
            (Some(self.open(&quote!(#node), start)), quote!(#node))
        };
        let inside = self.step(step, None).contents();
        let close = if is_table { quote!(close_table) } else { quote!(close) };
        Code::of(quote!(#open #inside cursor.#close(Rule::#rule as u32, #node, nodes)?;))
    }

    /// Writes an operator whose sign begins at `start`, and the node of its application.
    pub(super) fn application(&mut self, variant: usize, start: &Start, step: &Step<'g>) -> Code {
        let rule = self.builders.variants.name(variant);
        let sign_start = match start {
            Start::Seed => quote!(seed.0),
            Start::Here => quote!(cursor.at()),
            Start::Skipped { skip, .. } => {
                let skip = self.leaf(skip);
                quote!(cursor.start(#skip))
            }
        };
        // The step assigns to `sign` where the sign ends.
        let inside = self.step(step, None).contents();
        Code::of(quote! {
            let sign_start = #sign_start;
            let sign;
            #inside
            cursor.apply(Rule::#rule as u32, seed, sign, nodes)?;
        })
    }
}
