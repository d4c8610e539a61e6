//! Writes the builders of values and trees from their plan, and the hooks.
//!
//! Builders of values and hooks hold the user's Rust, so they stand in a module that sees the user's
//! items. There every name of ours starts with `__tmg`, and the runtime is reached only through the
//! module `__tmg`. Builders of trees hold no such Rust, and use plain names.

mod decision;
mod growth;
mod hooks;
mod nodes;
mod operators;
mod sequence;
mod signature;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::Generics;
use super::recognizer::Recognizer;
use super::rules::Variants;
use crate::base::diagnostic::Loc;
use crate::check::Checked;
use crate::passes::plan::{FunctionId, Leaf, Plan, Product, Start, Step};
use crate::syntax::ast::Block;
pub use signature::{UserGenerics, function_name};

/// What all the builders of a block are written from.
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
    /// The function being written. It is `None` for code outside the plan, such as a hook.
    function: Option<FunctionId>,
    product: Product,
    /// The variable for the runtime's `Builder`.
    cursor: Ident,
    /// What goes before a name of the runtime.
    path: TokenStream,
    /// How many variables have been numbered.
    name_count: usize,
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
        let mut contents = self.statements;
        contents.extend(self.value);
        contents
    }

    pub fn expression(self) -> TokenStream {
        if self.statements.is_empty() {
            return self.value.unwrap_or_else(|| quote!(()));
        }
        let contents = self.contents();
        quote!({ #contents })
    }

    /// The same statements, with `wrap` around the value.
    fn map(self, wrap: &dyn Fn(TokenStream) -> TokenStream) -> Self {
        Self { value: Some(wrap(self.value.unwrap_or_else(|| quote!(())))), ..self }
    }
}

impl<'e, 'g> Builders<'e, 'g> {
    fn writer(&self, function: Option<FunctionId>, product: Product) -> Writer<'_, 'e, 'g> {
        let cursor = cursor_name(product, Span::call_site());
        let path = if product == Product::Tree { TokenStream::new() } else { quote!(__tmg::) };
        Writer { builders: self, function, product, cursor, path, name_count: 0 }
    }

    /// A writer for code that builds values outside the functions of the plan.
    pub fn value_writer(&self) -> Writer<'_, 'e, 'g> {
        self.writer(None, Product::Value)
    }

    /// The functions that build one of the `products`.
    pub fn functions(&self, products: &[Product]) -> TokenStream {
        let mut functions = TokenStream::new();
        for (id, function) in self.plan.functions.iter().enumerate() {
            if products.contains(&function.product) {
                functions.extend(self.writer(Some(id), function.product).function(id));
            }
        }
        functions
    }
}

/// The type of the items, where an `Option` or a `Vec` is expected.
pub fn item_of(expected: Option<&TokenStream>) -> Option<TokenStream> {
    expected.map(|expected| quote!(<#expected as ::core::iter::IntoIterator>::Item))
}

/// The span for generated tokens that a type error should show as the user's, at `loc`.
pub fn located(loc: Loc) -> Span {
    Span::call_site().located_at(loc.first)
}

/// What the names of our functions and variables start with, in the builders of `product`.
fn prefix(product: Product) -> &'static str {
    if product == Product::Tree { "" } else { "__tmg_" }
}

fn cursor_name(product: Product, span: Span) -> Ident {
    Ident::new(if product == Product::Tree { "cursor" } else { "__tmg_in" }, span)
}

impl<'g> Writer<'_, '_, 'g> {
    /// Our variable of this name.
    fn local(&self, name: &str) -> Ident {
        Ident::new(&format!("{}{name}", prefix(self.product)), Span::call_site())
    }

    /// A new variable, with a name that is unique in the function.
    pub fn fresh(&mut self, stem: &str) -> Ident {
        self.name_count += 1;
        self.local(&format!("{stem}{}", self.name_count))
    }

    /// An expression for a function of the run, the input and a position, which runs `leaf`.
    pub fn leaf(&self, leaf: &Leaf) -> TokenStream {
        let path = &self.path;
        let name = self.builders.recognizer.name(leaf.rule);
        if leaf.spans.is_empty() {
            return quote!(#path #name);
        }
        let [run, input, at] = self.leaf_parameters();
        let spans = self.span_names(&leaf.spans);
        quote!(|#run, #input, #at| #path #name(#run, #input, #at, #spans))
    }

    fn leaf_parameters(&self) -> [Ident; 3] {
        [self.local("run"), self.local("input"), self.local("at")]
    }

    /// The statement that moves over `leaf`.
    fn read(&self, leaf: &Leaf) -> TokenStream {
        let cursor = &self.cursor;
        let read = if leaf.spans.is_empty() { quote!(read) } else { quote!(read_with) };
        let leaf = self.leaf(leaf);
        quote!(#cursor.#read(#leaf)?;)
    }

    /// The statements that find where a span starts, and then an expression for that position.
    fn start(&mut self, start: &Start) -> (TokenStream, TokenStream) {
        let name = self.fresh("start");
        let cursor = &self.cursor;
        let statements = match start {
            Start::Seed => {
                let seed = self.local("seed");
                return (TokenStream::new(), quote!(#seed.0));
            }
            Start::Here => quote!(let #name = #cursor.at();),
            Start::Skipped { skip, moves: true } => {
                let skip = self.read(skip);
                quote!(#skip let #name = #cursor.at();)
            }
            Start::Skipped { skip, moves: false } => {
                let skip = self.leaf(skip);
                quote!(let #name = #cursor.start(#skip);)
            }
        };
        (statements, name.into_token_stream())
    }

    /// `expected` is the type that the value must have, where the user has written it. Passing it
    /// down lets rustc show a mismatch at the value.
    pub fn step(&mut self, step: &Step<'g>, expected: Option<&TokenStream>) -> Code {
        match step {
            Step::Nothing => Code::default(),
            Step::Read(leaf) => Code::of(self.read(leaf)),
            Step::Hollow(skip, step) => self.hollow(skip, step, expected),
            Step::Call(callee, loc) => self.call(*callee, &TokenStream::new(), located(*loc)),
            Step::Fail => {
                let cursor = &self.cursor;
                Code::giving(quote!(#cursor.fail()?))
            }
            Step::Sequence(parts, gives) => self.sequence(parts, gives, expected),
            Step::Choice { skip, arms, last } => self.choice(skip.as_ref(), arms, last, expected),
            Step::Repeat(repeat) => self.repeat(repeat, item_of(expected).as_ref()),
            Step::Slice(start, step, loc) => {
                let (mut statements, start) = self.start(start);
                statements.extend(self.step(step, None).contents());
                let slice = quote_spanned!(located(*loc)=> __tmg_in.slice(#start));
                Code { statements, value: Some(slice) }
            }
            Step::Present(step) => self
                .step(step, item_of(expected).as_ref())
                .map(&|value| quote!(__tmg::Some(#value))),
            Step::Absent(None) => Code::giving(quote!(__tmg::None)),
            Step::Absent(gives) => {
                let gives = self.type_of(gives.as_ref());
                Code::giving(quote!(__tmg::None::<#gives>))
            }
            Step::NoItems => Code::giving(quote!(__tmg::Vec::new())),
            Step::Discard(step) => Code::of(
                self.step(step, None).map(&|value| quote!(__tmg::discard(#value);)).contents(),
            ),
            Step::Node(variant, start, step) => self.node(*variant, start, step, false),
            Step::TableNode(variant, start, step) => self.node(*variant, start, step, true),
            Step::Application(variant, start, step) => self.application(*variant, start, step),
            Step::SignEnd => Code::of(quote!(sign = cursor.span(sign_start);)),
            Step::Climb(climb) => self.climb(climb, expected),
            Step::Operand(callee, operand) => self.operand(*callee, *operand),
            Step::Grow(grow) => self.grow(grow),
            Step::Previous => Code::giving(self.local("previous").into_token_stream()),
            Step::Branch(callee, previous) => self.branch(*callee, previous),
            Step::Stage(stage, step) => self.stage(*stage, step),
            Step::Finish(step) => {
                let Code { statements, value } = self.step(step, None);
                Code { statements, value: Some(quote!(break #value)) }
            }
        }
    }

    /// Writes [`Step::Hollow`].
    fn hollow(&mut self, skip: &Leaf, step: &Step<'g>, expected: Option<&TokenStream>) -> Code {
        let skip = self.read(skip);
        let before = self.fresh("end");
        let skipped = self.fresh("skipped");
        let code = self.step(step, expected);
        let (inside, value) = if code.value.is_some() {
            let value = self.fresh("value").into_token_stream();
            (sequence::bind(&value, code), Some(value))
        } else {
            (code.statements, None)
        };
        let cursor = &self.cursor;
        let statements = quote! {
            let #before = #cursor.at();
            #skip
            let #skipped = #before..#cursor.at();
            #inside
            #cursor.trail(#skipped);
        };
        Code { statements, value }
    }

    /// A call that counts as a level of nesting if the plan says so. `context` is the arguments of a
    /// branch of left recursion or of an operand, each after a comma.
    fn call(&self, callee: FunctionId, context: &TokenStream, span: Span) -> Code {
        let recursion = &self.builders.plan.recursion;
        let nests = self.function.is_some_and(|caller| recursion.nests(caller, callee));
        self.call_through(nests.then_some("nest"), callee, context, span)
    }

    /// A call, which the cursor's `method` makes if there is one.
    fn call_through(
        &self,
        method: Option<&str>,
        callee: FunctionId,
        context: &TokenStream,
        span: Span,
    ) -> Code {
        let Builders { checked, plan, .. } = self.builders;
        let name = function_name(checked, plan, callee, span);
        let cursor = cursor_name(self.product, span);
        let generics = self.turbofish();
        let arguments = self.arguments();
        let mut call = quote_spanned!(span=> #name #generics(#cursor #context #arguments));
        if let Some(method) = method {
            let method = Ident::new(method, span);
            call = quote_spanned!(span=> #cursor.#method(|#cursor| #call));
        }
        call.extend(quote_spanned!(span=> ?));
        if plan.functions[callee].gives.is_some() {
            Code::giving(call)
        } else {
            Code::of(quote!(#call;))
        }
    }
}
