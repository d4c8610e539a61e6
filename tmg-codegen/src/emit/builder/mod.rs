//! The builders of values and trees, and the hooks: all the code that may hold the user's Rust.
//!
//! It stands in modules that see the user's items. So it names nothing but through `__tmg`, and all
//! its own names start so too.

mod decision;
mod growth;
mod hooks;
mod operators;
mod plain;
mod sequence;
mod signature;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::recognizer::Recognizer;
use super::rules::Variants;
use super::{Generics, number};
use crate::base::diagnostic::Loc;
use crate::check::Checked;
use crate::passes::plan::{FunctionId, Leaf, Plan, Product, Start, Step};
use crate::syntax::ast::Block;
pub use plain::plain;
pub use signature::{UserGenerics, function_name};

pub struct Builders<'e, 'g> {
    pub checked: &'e Checked<'g>,
    pub block: &'e Block,
    pub plan: &'e Plan<'g>,
    pub recognizer: &'e Recognizer,
    pub variants: &'e Variants,
    pub generics: &'e Generics,
}

/// Writes one function.
pub struct Writer<'w, 'e, 'g> {
    builders: &'w Builders<'e, 'g>,
    /// A hook is no function of the plan.
    function: Option<FunctionId>,
    product: Product,
    names: usize,
}

/// Statements, and then an expression for the value unless that is `()`.
#[derive(Default)]
pub struct Code {
    statements: TokenStream,
    value: Option<TokenStream>,
}

impl Code {
    fn of(statements: TokenStream) -> Self {
        Self { statements, value: None }
    }

    fn giving(value: TokenStream) -> Self {
        Self { statements: TokenStream::new(), value: Some(value) }
    }

    /// The inside of a block.
    pub fn contents(self) -> TokenStream {
        let Self { statements, value } = self;
        quote!(#statements #value)
    }

    pub fn expression(self) -> TokenStream {
        match self {
            Self { statements, value: Some(value) } if statements.is_empty() => value,
            Self { statements, value: None } if statements.is_empty() => quote!(()),
            code => {
                let contents = code.contents();
                quote!({ #contents })
            }
        }
    }

    /// The same statements, with `wrap` around the value.
    fn map(self, wrap: impl FnOnce(TokenStream) -> TokenStream) -> Self {
        Self { value: Some(wrap(self.value.unwrap_or_else(|| quote!(())))), ..self }
    }
}

impl<'e, 'g> Builders<'e, 'g> {
    /// A writer for code that builds values outside the functions of the plan.
    pub fn value_writer(&self) -> Writer<'_, 'e, 'g> {
        Writer { builders: self, function: None, product: Product::Value, names: 0 }
    }

    /// The functions that build one of the `products`.
    pub fn functions(&self, products: &[Product]) -> TokenStream {
        let ids = (0..self.plan.functions.len())
            .filter(|&id| products.contains(&self.plan.functions[id].product));
        ids.map(|id| {
            Writer {
                builders: self,
                function: Some(id),
                product: self.plan.functions[id].product,
                names: 0,
            }
            .function(id)
        })
        .collect()
    }
}

/// The type of the items, where an `Option` or a `Vec` is expected.
pub fn item_of(expected: Option<&TokenStream>) -> Option<TokenStream> {
    expected.map(|expected| quote!(<#expected as ::core::iter::IntoIterator>::Item))
}

/// For generated tokens that a type error should show as the user's, at `loc`.
pub fn located(loc: Loc) -> Span {
    Span::call_site().located_at(loc.first)
}

impl<'g> Writer<'_, '_, 'g> {
    pub fn fresh(&mut self, what: &str) -> Ident {
        self.names += 1;
        format_ident!("__tmg_{what}{}", self.names)
    }

    pub fn leaf(&self, Leaf { rule, spans }: &Leaf) -> TokenStream {
        let (name, spans) = (
            self.builders.recognizer.name(*rule),
            spans.iter().map(|&binding| sequence::span_name(binding)),
        );
        if spans.len() == 0 {
            return quote!(__tmg::#name);
        }
        quote!(|__tmg_run, __tmg_input, __tmg_at| __tmg::#name(__tmg_run, __tmg_input, __tmg_at, #(#spans),*))
    }

    /// The statement that finds a start, if one is needed, and the start.
    fn start(&mut self, start: &Start) -> (TokenStream, TokenStream) {
        let name = self.fresh("start");
        let statement = match start {
            Start::Seed => return (TokenStream::new(), quote!(__tmg_seed.0)),
            Start::Here => quote!(let #name = __tmg_in.at();),
            Start::Skipped { skip, moves } => {
                let (skip, catch_up) =
                    (self.leaf(skip), moves.then(|| quote!(__tmg_in.catch_up()?;)));
                quote!(let #name = __tmg_in.start(#skip); #catch_up)
            }
        };
        (statement, quote!(#name))
    }

    /// `expected` is the type that the value must have, where that is written.
    pub fn step(&mut self, step: &Step<'g>, expected: Option<&TokenStream>) -> Code {
        match step {
            Step::Nothing => Code::default(),
            Step::Read(leaf) => {
                let leaf = self.leaf(leaf);
                Code::of(quote!(__tmg_in.read(#leaf)?;))
            }
            Step::Hollow(skip, step) => self.hollow(skip, step, expected),
            Step::Call(callee, loc) => {
                self.result_of(*callee, self.call(*callee, &TokenStream::new(), located(*loc)))
            }
            Step::Fail => Code::giving(quote!(__tmg_in.fail()?)),
            Step::Sequence(parts, gives) => self.sequence(parts, gives, expected),
            Step::Choice { skip, arms, last } => self.choice(skip.as_ref(), arms, last, expected),
            Step::Repeat(repeat) => self.repeat(repeat, item_of(expected).as_ref()),
            Step::Slice(start, step, loc) => {
                let ((before, start), inside) =
                    (self.start(start), self.step(step, None).contents());
                Code {
                    statements: quote!(#before #inside),
                    value: Some(quote_spanned!(located(*loc)=> __tmg_in.slice(#start))),
                }
            }
            Step::Node(variant, start, step) => self.node(&quote!(close), *variant, start, step),
            Step::TableNode(variant, start, step) => {
                self.node(&quote!(close_table), *variant, start, step)
            }
            Step::Climb(climb) => self.climb(climb, expected),
            Step::Operand(callee, operand) => self.operand(*callee, *operand),
            Step::Application(variant, start, step) => self.application(*variant, start, step),
            Step::SignEnd => Code::of(quote!(__tmg_sign = __tmg_in.span(__tmg_sign_start);)),
            Step::Present(step) => {
                self.step(step, item_of(expected).as_ref()).map(|value| quote!(__tmg::Some(#value)))
            }
            Step::Absent(gives) => {
                let gives = gives
                    .as_ref()
                    .map(|gives| self.type_of(Some(gives)))
                    .map(|gives| quote!(::<#gives>));
                Code::giving(quote!(__tmg::None #gives))
            }
            Step::NoItems => Code::giving(quote!(__tmg::Vec::new())),
            Step::Discard(step) => Code::of(
                self.step(step, None).map(|value| quote!(__tmg::discard(#value);)).contents(),
            ),
            Step::Grow(grow) => self.grow(grow),
            Step::Previous => Code::giving(quote!(__tmg_previous)),
            Step::Branch(callee, previous) => {
                let (previous, name) = (self.step(previous, None), self.fresh("value"));
                let call = self.call(*callee, &quote!(, __tmg_seed, #name), Span::call_site());
                Code { statements: sequence::bind(&quote!(#name), previous), value: Some(call) }
            }
            Step::Stage(stage, step) => {
                let stage = growth::stage_name(*stage);
                self.step(step, None).map(|value| quote!(__TmgStage::#stage(#value)))
            }
            Step::Finish(step) => self.step(step, None).map(|value| quote!(break #value)),
        }
    }

    fn hollow(&mut self, skip: &Leaf, step: &Step<'g>, expected: Option<&TokenStream>) -> Code {
        let (skip, before, skipped, value) =
            (self.leaf(skip), self.fresh("end"), self.fresh("skipped"), self.fresh("value"));
        let code = self.step(step, expected);
        let (value, inside) = if code.value.is_some() {
            (Some(quote!(#value)), sequence::bind(&quote!(#value), code))
        } else {
            (None, code.contents())
        };
        let statements = quote! {
            let #before = __tmg_in.at();
            __tmg_in.read(#skip)?;
            let #skipped = #before..__tmg_in.at();
            #inside
            __tmg_in.trail(#skipped);
        };
        Code { statements, value }
    }

    fn node(
        &mut self,
        close: &TokenStream,
        variant: usize,
        start: &Start,
        step: &Step<'g>,
    ) -> Code {
        let (rule, first) = (self.builders.variants.name(variant), self.fresh("first"));
        let (first, find_first) = match start {
            Start::Seed => (quote!(__tmg_seed.1), None),
            _ => (quote!(#first), Some(quote!(let #first = __tmg_nodes.first();))),
        };
        let ((before, start), inside) = (self.start(start), self.step(step, None).contents());
        Code::of(quote! {
            #before #find_first #inside
            __tmg_nodes.#close(Rule::#rule as u32, #first, __tmg_in.span(#start))?;
        })
    }

    /// The code for a `call` of `callee`.
    fn result_of(&self, callee: FunctionId, call: TokenStream) -> Code {
        if self.builders.plan.functions[callee].gives.is_some() {
            Code::giving(call)
        } else {
            Code::of(quote!(#call;))
        }
    }

    /// `context` is the arguments of a branch of left recursion, or of an operand.
    fn call(&self, callee: FunctionId, context: &TokenStream, span: Span) -> TokenStream {
        let call = self.bare_call(callee, context, span);
        match self.function {
            Some(caller) if self.builders.plan.recursion.nests(caller, callee) => {
                quote_spanned!(span=> __tmg_in.nest(|__tmg_in| #call)?)
            }
            _ => quote_spanned!(span=> #call?),
        }
    }

    fn bare_call(&self, callee: FunctionId, context: &TokenStream, span: Span) -> TokenStream {
        let name = function_name(self.builders.checked, self.builders.plan, callee, span);
        let (generics, arguments) = (self.turbofish(), self.arguments());
        quote_spanned!(span=> #name #generics(__tmg_in #context #arguments))
    }
}

fn count(turns: u32) -> TokenStream {
    number(turns as usize)
}
