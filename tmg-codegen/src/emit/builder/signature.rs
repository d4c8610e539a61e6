//! The outside of a builder's function: its name, generics, arguments and type.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::sequence::bind;
use super::{Writer, prefix};
use crate::base::collections::IntoVec;
use crate::check::{Checked, Gives};
use crate::emit::{input_type, snake_case};
use crate::passes::plan::{Context, FunctionId, Plan, Product, Step};
use crate::syntax::ast::{Block, Generic, Rust};

/// Some of a block's generics, with `'input` before them.
pub struct UserGenerics<'b>(Vec<&'b Generic>);

impl<'b> UserGenerics<'b> {
    pub fn all(block: &'b Block) -> Self {
        Self(block.generics.iter().into_vec())
    }

    /// The generics that the type of the tokens mentions. Recognition takes only the input, so
    /// rustc can infer no others there.
    pub fn of_input(block: &'b Block) -> Self {
        let mentions = block.token.as_ref().map(Rust::mentions).unwrap_or_default();
        let Self(mut generics) = Self::all(block);
        generics
            .retain(|generic| !is_input(generic) && mentions.contains(&generic.name.to_string()));
        Self(generics)
    }

    /// The parameters with their bounds, and a comma after each.
    pub fn declarations(&self) -> TokenStream {
        let has_input = self.0.iter().any(|generic| is_input(generic));
        let mut declarations = if has_input { TokenStream::new() } else { quote!('input,) };
        for Generic { declaration, .. } in &self.0 {
            declarations.extend(quote!(#declaration,));
        }
        declarations
    }

    /// The types and constants as the arguments of a call, if there are any.
    pub fn turbofish(&self) -> Option<TokenStream> {
        let mut names = TokenStream::new();
        for Generic { name, is_lifetime, .. } in &self.0 {
            if !is_lifetime {
                names.extend(quote!(#name,));
            }
        }
        if names.is_empty() { None } else { Some(quote!(::<#names>)) }
    }
}

/// A block may declare `'input` itself, to give it a bound.
fn is_input(generic: &Generic) -> bool {
    generic.is_lifetime && generic.name == "input"
}

pub fn function_name(checked: &Checked<'_>, plan: &Plan<'_>, id: FunctionId, span: Span) -> Ident {
    let stem = snake_case(&checked.rule(plan.functions[id].definition).name.text);
    Ident::new(&format!("{}build{id}_{stem}", prefix(plan.functions[id].product)), span)
}

impl Writer<'_, '_, '_> {
    fn user_generics(&self) -> UserGenerics<'_> {
        match self.product {
            Product::Tree => UserGenerics(Vec::new()),
            Product::Value => UserGenerics::all(self.builders.block),
            Product::PureValue => UserGenerics::of_input(self.builders.block),
        }
    }

    pub fn turbofish(&self) -> Option<TokenStream> {
        self.user_generics().turbofish()
    }

    /// What every function passes on, with a comma before each.
    pub fn arguments(&self) -> TokenStream {
        let names = self.builders.block.arguments.iter().map(|(name, _)| &name.ident);
        match self.product {
            Product::Tree => quote!(, nodes),
            Product::Value => quote!(#(, #names)*),
            Product::PureValue => TokenStream::new(),
        }
    }

    /// The Rust type of a value, which is `()` if there is none or it is not known.
    pub fn type_of(&self, gives: Option<&Gives>) -> TokenStream {
        match gives {
            Some(Gives::Slice | Gives::Never) => {
                let input = input_type(self.builders.block);
                quote!(&'input #input)
            }
            Some(Gives::Declared(rule)) => match &self.builders.checked.rule(*rule).gives {
                Some(gives) => gives.tokens.clone(),
                None => TokenStream::new(),
            },
            Some(Gives::Option(inner)) => {
                let inner = self.type_of(Some(inner));
                quote!(__tmg::Option<#inner>)
            }
            Some(Gives::Vec(inner)) => {
                let inner = self.type_of(Some(inner));
                quote!(__tmg::Vec<#inner>)
            }
            Some(Gives::Inferred | Gives::Ambiguous) | None => quote!(()),
        }
    }

    pub(super) fn function(&mut self, id: FunctionId) -> TokenStream {
        let builders = self.builders;
        let function = &builders.plan.functions[id];
        let gives = self.type_of(function.gives.as_ref());
        let body = self.step(&function.body, function.gives.as_ref().map(|_| &gives));
        let path = &self.path;
        let body = if body.value.is_some() {
            // With the type on a variable, rustc shows a mismatch once, at the value.
            let value = self.local("value");
            let statements = bind(&quote!(#value: #gives), body);
            quote!(#statements #path Ok(#value))
        } else {
            let statements = body.statements;
            quote!(#statements #path Ok(()))
        };
        let context = match &function.context {
            Context::None => TokenStream::new(),
            Context::Previous(previous) => {
                let seed = self.local("seed");
                let mut context = quote!(, #seed: (usize, usize));
                if previous.is_some() {
                    let previous = self.type_of(previous.as_ref());
                    context.extend(quote!(, __tmg_previous: #previous));
                }
                context
            }
            Context::Floor => {
                let floor = self.local("floor");
                let ahead = self.local("ahead");
                quote!(, #floor: u32, #ahead: &mut #path Option<usize>)
            }
        };
        // The loop over the stages holds none of the user's code, so this hides no warning of theirs.
        let allow = matches!(function.body, Step::Grow(_)).then(|| {
            quote! {
                #[allow(unreachable_code, unused_mut)]
                #[allow(clippy::never_loop, clippy::diverging_sub_expression)]
            }
        });
        let name = function_name(builders.checked, builders.plan, id, Span::call_site());
        let function = self.declare(&name, &context, &gives, &body);
        quote!(#allow #function)
    }

    /// A whole function. `context` is the parameters that come between the cursor and those of every
    /// function, each after a comma.
    pub fn declare(
        &self,
        name: &Ident,
        context: &TokenStream,
        gives: &TokenStream,
        body: &TokenStream,
    ) -> TokenStream {
        if self.product == Product::Tree {
            return quote! {
                #[inline]
                pub(super) fn #name(
                    cursor: &mut Builder<'_, '_, [u8], impl AnyRun> #context, nodes: &mut Nodes
                ) -> Result<(), Miss> { #body }
            };
        }
        let block = self.builders.block;
        let generics = self.user_generics().declarations();
        let input = input_type(block);
        // A function outside the plan hands the cursor to a machine, which needs the run's real type.
        let run = match self.function {
            Some(_) => quote!(impl __tmg::AnyRun),
            None => self.builders.generics.any_state(&self.path),
        };
        let mut parameters = TokenStream::new();
        if self.product == Product::Value {
            for (name, Rust { tokens, .. }) in &block.arguments {
                let name = &name.ident;
                parameters.extend(quote!(, #[allow(unused_variables)] #name: #tokens));
            }
        }
        quote! {
            #[inline]
            pub(super) fn #name<#generics>(
                __tmg_in: &mut __tmg::Builder<'_, 'input, #input, #run> #context #parameters
            ) -> __tmg::Result<#gives, __tmg::Miss> { #body }
        }
    }
}
