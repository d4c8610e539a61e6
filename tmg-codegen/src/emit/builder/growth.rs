//! Left recursion: a loop over an enum, with a variant for the value of each stage.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{Code, Writer};
use crate::passes::plan::{Grow, Product, Start};

pub(super) fn stage_name(stage: usize) -> Ident {
    format_ident!("Stage{stage}")
}

impl<'g> Writer<'_, '_, 'g> {
    /// The statements that note where something that grows to the right starts, in the input and
    /// among the nodes.
    pub(super) fn seed(&mut self, start: &Start) -> TokenStream {
        let (before, start) = self.start(start);
        let first =
            if self.product == Product::Tree { quote!(__tmg_nodes.first()) } else { quote!(0) };
        quote!(#before let __tmg_seed = (#start, #first);)
    }

    pub(super) fn grow(&mut self, Grow { start, end, seed, stages }: &Grow<'g>) -> Code {
        let start = self.seed(start);
        let end = end
            .as_ref()
            .map(|end| self.leaf(end))
            .map(|end| quote!(let __tmg_end = __tmg_in.end_of(#end)?;));
        let seed = self.step(seed, None).expression();
        let names: Vec<Ident> = (1..=stages.len()).map(stage_name).collect();
        let types: Vec<TokenStream> =
            stages.iter().map(|(gives, _)| self.type_of(gives.as_ref())).collect();
        let stages = stages.iter().map(|(_, stage)| self.step(stage, None).contents());
        let value = quote! {
            loop {
                __tmg_stage = match __tmg_stage {
                    #(__TmgStage::#names(__tmg_previous) => { #stages })*
                };
            }
        };
        let statements = quote! {
            // A step that cannot fail may leave a stage that nothing leads to.
            #[allow(dead_code)]
            enum __TmgStage<#(#names),*> { #(#names(#names)),* }
            #start
            #end
            let mut __tmg_stage: __TmgStage<#(#types),*> = #seed;
        };
        Code { statements, value: Some(value) }
    }
}
