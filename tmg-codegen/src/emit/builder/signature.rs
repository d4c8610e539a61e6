//! The outside of a builder's function: its name, generics, arguments and type.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::Writer;
use crate::check::{Checked, Gives};
use crate::emit::{input_type, snake_case};
use crate::passes::plan::{Context, FunctionId, Plan, Product, Step};
use crate::syntax::ast::{Block, Generic, GenericKind};

/// Some of a block's generics, with `'input` before them.
pub struct UserGenerics<'b>(Vec<&'b Generic>);

impl<'b> UserGenerics<'b> {
    pub fn all(block: &'b Block) -> Self {
        Self(block.generics.iter().collect())
    }

    /// Those in the type of the tokens, which is all that recognition can infer.
    pub fn of_input(block: &'b Block) -> Self {
        let mentions =
            block.token.as_ref().map(crate::syntax::ast::Rust::mentions).unwrap_or_default();
        Self(
            block
                .generics
                .iter()
                .filter(|generic| {
                    !is_input(generic) && mentions.contains(&generic.name.to_string())
                })
                .collect(),
        )
    }

    /// With a comma after each.
    pub fn declarations(&self) -> TokenStream {
        let input = (!self.0.iter().copied().any(is_input)).then(|| quote!('input,));
        let declarations = self.0.iter().map(|generic| &generic.declaration);
        quote!(#input #(#declarations,)*)
    }

    /// The types and constants, as arguments before so many that are inferred.
    pub fn turbofish(&self, inferred: usize) -> Option<TokenStream> {
        let names: Vec<&Ident> = self
            .0
            .iter()
            .filter(|generic| generic.kind == GenericKind::Other)
            .map(|generic| &generic.name)
            .collect();
        let blanks = std::iter::repeat_n(quote!(_), inferred);
        (!names.is_empty()).then(|| quote!(::<#(#names,)* #(#blanks),*>))
    }
}

/// A block may declare `'input` itself, to give it a bound.
fn is_input(generic: &Generic) -> bool {
    generic.kind == GenericKind::Lifetime && generic.name == "input"
}

pub fn function_name(checked: &Checked<'_>, plan: &Plan<'_>, id: FunctionId, span: Span) -> Ident {
    let stem = snake_case(&checked.rule(plan.functions[id].definition).name.text);
    let guard = if plan.functions[id].product == Product::Tree { "" } else { "__tmg_" };
    Ident::new(&format!("{guard}build{id}_{stem}"), span)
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
        self.user_generics().turbofish(self.builders.generics.count())
    }

    /// What every function passes on, with a comma before each.
    pub fn arguments(&self) -> TokenStream {
        let names = self.builders.block.arguments.iter().map(|(name, _)| &name.ident);
        match self.product {
            Product::Tree => quote!(, __tmg_nodes),
            Product::Value => quote!(#(, #names)*),
            Product::PureValue => TokenStream::new(),
        }
    }

    pub fn type_of(&self, gives: Option<&Gives>) -> TokenStream {
        let input = input_type(self.builders.block);
        match gives {
            Some(Gives::Slice | Gives::Never) => quote!(&'input #input),
            Some(Gives::Declared(rule)) => self
                .builders
                .checked
                .rule(*rule)
                .gives
                .iter()
                .flat_map(|gives| gives.tokens.clone())
                .collect(),
            Some(outer @ (Gives::Option(inner) | Gives::Vec(inner))) => {
                let inner = self.type_of(Some(inner));
                if let Gives::Option(_) = outer {
                    quote!(__tmg::Option<#inner>)
                } else {
                    quote!(__tmg::Vec<#inner>)
                }
            }
            Some(Gives::Inferred | Gives::Ambiguous) | None => quote!(()),
        }
    }

    pub(super) fn function(&mut self, id: FunctionId) -> TokenStream {
        let (builders, function) = (self.builders, &self.builders.plan.functions[id]);
        let gives = self.type_of(function.gives.as_ref());
        let body = self.step(&function.body, function.gives.as_ref().map(|_| &gives));
        // With the type on a variable, a mismatch is shown at the value, and nothing follows from
        // it.
        let body = match body.value {
            Some(_) => {
                let value = super::sequence::bind(&quote!(__tmg_value: #gives), body);
                quote!(#value __tmg::Ok(__tmg_value))
            }
            None => body.map(|unit| quote!(__tmg::Ok(#unit))).contents(),
        };
        let context = match &function.context {
            Context::None => TokenStream::new(),
            Context::Previous(previous) => {
                let previous = self.type_of(previous.as_ref());
                quote!(, __tmg_seed: (usize, usize), __tmg_previous: #previous)
            }
            Context::Floor => quote!(, __tmg_floor: u32, __tmg_ahead: &mut __tmg::Option<usize>),
        };
        // The loop over the stages holds none of the user's code.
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

    /// `context` is the parameters that come between the cursor and those of every function.
    pub fn declare(
        &self,
        name: &Ident,
        context: &TokenStream,
        gives: &TokenStream,
        body: &TokenStream,
    ) -> TokenStream {
        let (builders, generics) = (self.builders, self.user_generics().declarations());
        let (names, types): (Vec<&Ident>, Vec<&TokenStream>) =
            builders.block.arguments.iter().map(|(name, rust)| (&name.ident, &rust.tokens)).unzip();
        let (input, parameters) = match self.product {
            Product::Tree => (quote!([u8]), quote!(, __tmg_nodes: &mut __tmg::Nodes)),
            Product::Value => (
                input_type(builders.block),
                quote!(#(, #[allow(unused_variables)] #names: #types)*),
            ),
            Product::PureValue => (input_type(builders.block), TokenStream::new()),
        };
        let (run_generics, state) =
            (builders.generics.in_builder(), builders.generics.state_in_builder());
        quote! {
                        #[inline]
            pub(super) fn #name<#generics #run_generics>(
                __tmg_in: &mut __tmg::Builder<'_, 'input, #input, #state> #context #parameters
            ) -> __tmg::Result<#gives, __tmg::Miss> {
                #body
            }
        }
    }
}
