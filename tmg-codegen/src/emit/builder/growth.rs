//! Left recursion: a loop over an enum, with a variant for the value of each stage.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::sequence::bind;
use super::{Code, Writer};
use crate::passes::plan::{Context, FunctionId, Grow, Product, Start, Step};

fn stage_name(stage: usize) -> Ident {
    format_ident!("Stage{stage}")
}

impl<'g> Writer<'_, '_, 'g> {
    /// The statements that declare `seed`: the position where a left recursion or a table's operand
    /// starts, paired with where its nodes start in the tree. A builder of values puts 0 for the
    /// latter.
    pub(super) fn seed(&mut self, start: &Start) -> TokenStream {
        if self.product == Product::Tree {
            return self.open(&quote!(seed), start);
        }
        let (before, start) = self.start(start);
        quote!(#before let __tmg_seed = (#start, 0);)
    }

    fn stage_enum(&self) -> TokenStream {
        if self.product == Product::Tree { quote!(Stage) } else { quote!(__TmgStage) }
    }

    pub(super) fn grow(&mut self, grow: &Grow<'g>) -> Code {
        let mut start = self.seed(&grow.start);
        if let Some(whole) = &grow.end {
            let cursor = &self.cursor;
            let end = self.local("end");
            let whole = self.leaf(whole);
            start.extend(quote!(let #end = #cursor.end_of(#whole)?;));
        }
        let first_stage = self.step(&grow.seed, None).expression();
        let stage_enum = self.stage_enum();
        let previous = self.local("previous");
        let mut names = Vec::new();
        let mut types = Vec::new();
        let mut arms = TokenStream::new();
        for (gives, step) in &grow.stages {
            let name = stage_name(names.len() + 1);
            let body = self.step(step, None).contents();
            arms.extend(quote!(#stage_enum::#name(#previous) => { #body }));
            names.push(name);
            types.push(self.type_of(gives.as_ref()));
        }
        let stage = self.local("stage");
        let statements = quote! {
            // A step that cannot fail may leave a stage that nothing leads to.
            #[allow(dead_code)]
            enum #stage_enum<#(#names),*> { #(#names(#names)),* }
            #start
            let mut #stage: #stage_enum<#(#types),*> = #first_stage;
        };
        Code { statements, value: Some(quote!(loop { #stage = match #stage { #arms }; })) }
    }

    /// Writes [`Step::Stage`].
    pub(super) fn stage(&mut self, stage: usize, step: &Step<'g>) -> Code {
        let stage_enum = self.stage_enum();
        let stage = stage_name(stage);
        self.step(step, None).map(&|value| quote!(#stage_enum::#stage(#value)))
    }

    /// Writes [`Step::Branch`].
    pub(super) fn branch(&mut self, callee: FunctionId, previous: &Step<'g>) -> Code {
        let previous = self.step(previous, None);
        let seed = self.local("seed");
        let mut context = quote!(, #seed);
        let mut statements = match self.builders.plan.functions[callee].context {
            Context::Previous(Some(_)) => {
                // The value may come from a call, which needs the cursor too.
                let value = self.fresh("value").into_token_stream();
                context.extend(quote!(, #value));
                bind(&value, previous)
            }
            _ => previous.statements,
        };
        let call = self.call(callee, &context, Span::call_site());
        statements.extend(call.statements);
        Code { statements, value: call.value }
    }
}
