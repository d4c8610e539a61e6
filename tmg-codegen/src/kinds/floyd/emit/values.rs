//! The code that builds the values of a `floyd` block.
//!
//! One function, `__tmg_floyd`, has all the stacks and registers as its local variables. It runs
//! the automaton with a closure that has an arm for each step. A value that one step both pushes
//! and pops never reaches its stack, but stays in a variable.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::{start_name, value_name};
use crate::base::collections::{Bits, IntoVec, sort_by_key};
use crate::emit::builder::{Builders, Writer, item_of, located};
use crate::emit::number;
use crate::kinds::floyd::operations::{MarkAt, Operation, Operations, StoreId, StoreType};
use crate::kinds::floyd::plan::FloydPlan;
use crate::passes::plan::Start;

/// `__tmg_floyd`, and for each entry that has a value a function that calls it.
pub fn functions<'g>(builders: &Builders<'_, 'g>, plan: &FloydPlan<'g>) -> TokenStream {
    let mut steps = StepWriter {
        writer: builders.value_writer(),
        plan,
        stacks: Bits::default(),
        registers: Bits::default(),
        pending: Vec::new(),
        code: TokenStream::new(),
        span: Span::call_site(),
    };
    let arms = steps.arms();
    // `__tmg_floyd` serves all entries, so it returns a tuple of all their registers.
    let network = &plan.floyd.network;
    let register_of =
        |entry: usize| plan.floyd.operations.registers[&network.rules[network.goals[entry]]];
    let mut returned = Bits::default();
    for (index, entry) in plan.entries.iter().enumerate() {
        if entry.gives.is_some() {
            returned.insert(register_of(index));
        }
    }
    steps.registers.insert_all(&returned);
    let returned = returned.members();
    let mut functions = steps.function(&arms, &returned);

    let writer = &steps.writer;
    let generics = writer.turbofish();
    let arguments = writer.arguments();
    for (index, entry) in plan.entries.iter().enumerate() {
        if !entry.has_value {
            continue;
        }
        let start = start_name(index);
        let run = quote!(__tmg_floyd #generics(__tmg_in, __tmg::#start #arguments)?);
        let body = if entry.gives.is_some() {
            let field = number(returned.partition_point(|&other| other < register_of(index)));
            quote!(__tmg::floyd::take(&mut #run.#field))
        } else {
            quote!(__tmg::discard(#run); __tmg::Ok(()))
        };
        let gives = writer.type_of(entry.gives.as_ref());
        functions.extend(writer.declare(&value_name(index), &TokenStream::new(), &gives, &body));
    }
    functions
}

/// Turns steps into Rust.
struct StepWriter<'w, 'e, 'g> {
    writer: Writer<'w, 'e, 'g>,
    plan: &'w FloydPlan<'g>,
    /// The stores whose stacks some step uses.
    stacks: Bits,
    /// The stores whose registers some step uses.
    registers: Bits,
    /// The values that the current step has pushed, with the latest last. They stay in variables
    /// until [`Self::spill`] moves them to their stacks.
    pending: Vec<(StoreId, Ident)>,
    /// The code of the current step so far.
    code: TokenStream,
    /// Where rustc shows a type error in the current operation.
    span: Span,
}

fn stack_name(store: StoreId) -> Ident {
    format_ident!("__tmg_stack{store}")
}

fn register_name(store: StoreId) -> Ident {
    format_ident!("__tmg_register{store}")
}

impl StepWriter<'_, '_, '_> {
    /// `__tmg_floyd`, which gives the registers of the `returned` stores.
    fn function(&self, arms: &TokenStream, returned: &[StoreId]) -> TokenStream {
        let mut body = TokenStream::new();
        for store in self.stacks.members() {
            let stack = stack_name(store);
            let item = self.type_of(store);
            body.extend(quote!(let mut #stack: __tmg::Vec<#item> = __tmg::Vec::new();));
        }
        let mut drops = Vec::new();
        for store in self.registers.members() {
            let register = register_name(store);
            let item = self.type_of(store);
            body.extend(quote! {
                #[allow(unused_mut)]
                let mut #register: __tmg::Option<#item> = __tmg::None;
            });
            drops.push(quote!(__tmg::floyd::drops(#register.as_ref())));
        }
        let returned_types = returned.iter().map(|&store| self.type_of(store));
        let returned = returned.iter().map(|&store| register_name(store));
        body.extend(quote! {
            let __tmg_drops = [#(#drops),*].contains(&true);
            __tmg_start.build(
                __tmg_in,
                __tmg_drops,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |__tmg_in, __tmg_step, __tmg_places| {
                    match __tmg_step {
                        #arms
                        _ => __tmg::Err(__tmg::FAIL),
                    }
                }
            )?;
            __tmg::Ok((#(#returned,)*))
        });
        let start = quote!(, __tmg_start: __tmg::floyd::FloydStart<'_, __tmg::Lexer>);
        let gives = quote!((#(__tmg::Option<#returned_types>,)*));
        self.writer.declare(&format_ident!("__tmg_floyd"), &start, &gives, &body)
    }

    /// An arm for each step. They stand in the order that the grammar first needs them, so rustc
    /// meets the code that builds a value, and can infer its type, before the code that uses it.
    fn arms(&mut self) -> TokenStream {
        let steps = self.plan.floyd.programs.steps.items();
        let origins = &self.plan.floyd.operations.origins;
        let mut order = (0..steps.len()).into_vec();
        sort_by_key(&mut order, |&step| origins.place_of(&steps[step][0]));
        let mut arms = TokenStream::new();
        for step in order {
            for operation in &steps[step] {
                self.span = origins.get(operation).map_or(Span::call_site(), |&loc| located(loc));
                self.operation(*operation);
            }
            self.spill(&|_| true);
            let step = number(step);
            let code = std::mem::take(&mut self.code);
            arms.extend(quote!(#step => { #code __tmg::Ok(()) }));
        }
        arms
    }

    fn type_of(&self, store: StoreId) -> TokenStream {
        match &self.plan.floyd.operations.types[store] {
            StoreType::Of(gives) => self.writer.type_of(Some(gives)),
            StoreType::ItemOf(outer) => item_of(Some(&self.type_of(*outer))).unwrap_or_default(),
            StoreType::Position => quote!(usize),
            StoreType::Span => quote!(::core::ops::Range<usize>),
            StoreType::Inferred => quote!(_),
        }
    }

    fn operation(&mut self, operation: Operation) {
        let span = self.span;
        match operation {
            Operation::Mark(at) => {
                let start = match at {
                    MarkAt::Operand => quote!(__tmg_places.operand),
                    MarkAt::NextToken => quote!(__tmg_places.next),
                    MarkAt::AfterBlanks => {
                        let skip = self.writer.leaf(&self.plan.skip);
                        quote!(__tmg_in.start(#skip))
                    }
                };
                self.push(Operations::MARKS, &start);
            }
            Operation::Slice { to, is_empty } => {
                let start = self.pop(Operations::MARKS);
                let slice = if is_empty {
                    quote_spanned!(span=> &__tmg_in.source()[#start..#start])
                } else {
                    quote_spanned!(span=> __tmg_in.slice(#start))
                };
                self.push(to, &slice);
            }
            Operation::Span { to, is_empty } => {
                let start = self.pop(Operations::MARKS);
                let range =
                    if is_empty { quote!(#start..#start) } else { quote!(__tmg_in.span(#start)) };
                self.push(to, &range);
            }
            Operation::TokenSlice(to) => {
                self.push(to, &quote_spanned!(span=> __tmg_in.slice(__tmg_places.last)))
            }
            Operation::Token(call) => self.token(call),
            Operation::Action(action) => self.action(action),
            Operation::Take { register, to } => {
                self.registers.insert(register);
                let register = register_name(register);
                let value = self.hold(&quote!(__tmg::floyd::take(&mut #register)?));
                self.push(to, &value);
            }
            Operation::Give(store) => {
                self.registers.insert(store);
                let register = register_name(store);
                let value = self.pop(store);
                self.code.extend(quote!(#register = __tmg::Some(#value);));
            }
            Operation::Present { from, to } => {
                let value = self.pop(from);
                self.push(to, &quote_spanned!(span=> __tmg::Some(#value)));
            }
            Operation::Append { from, to } => {
                let item = self.pop(from);
                let lists = stack_name(to);
                self.spill(&|store| store == to);
                self.stacks.insert(to);
                self.code.extend(quote_spanned!(span=> __tmg::floyd::append(&mut #lists, #item)?;));
            }
            Operation::Absent(to) => self.push(to, &quote_spanned!(span=> __tmg::None)),
            Operation::NoItems(to) => self.push(to, &quote_spanned!(span=> __tmg::Vec::new())),
            Operation::Unit(to) => self.push(to, &quote!(())),
        }
    }

    /// Builds the token before the cursor, by reading it again with its builder.
    fn token(&mut self, call: usize) {
        let to = self.plan.floyd.operations.tokens[call].to;
        let expected = self.expected(to);
        let builder = self.plan.token_builders[call].as_ref().expect("each call has been planned");
        let code = self.writer.step(builder, expected.as_ref());
        self.code.extend(quote!(__tmg_in.seek(__tmg_places.last);));
        match to {
            Some(to) => {
                let value = self.hold(&code.expression());
                self.push(to, &value);
            }
            None => self.code.extend(code.contents()),
        }
    }

    fn action(&mut self, index: usize) {
        let action = &self.plan.floyd.operations.actions[index];
        let mut variables: Vec<TokenStream> = Vec::new();
        for (name, store) in action.variables.iter().rev() {
            let value = self.pop(*store);
            variables.insert(0, quote!(let #name = #value;));
        }
        let from =
            if action.is_marked { self.pop(Operations::MARKS) } else { quote!(__tmg_places.last) };
        let start = self.writer.fresh("start");
        let expected = self.expected(action.to);
        let value = self.writer.action(&action.code, &Start::Here, &start, expected.as_ref());
        let value = quote!({ let #start = #from; #(#variables)* #value });
        match action.to {
            Some(to) => self.push(to, &value),
            None => self.code.extend(quote!(__tmg::discard(#value);)),
        }
    }

    /// The type of the store `to`, if there is one and its type is known.
    fn expected(&self, to: Option<StoreId>) -> Option<TokenStream> {
        to.filter(|&to| !self.plan.floyd.operations.is_inferred(to)).map(|to| self.type_of(to))
    }

    /// Puts `value` into a new variable, and gives that.
    fn hold(&mut self, value: &TokenStream) -> TokenStream {
        let name = self.writer.fresh("value");
        self.code.extend(quote!(let #name = #value;));
        self.used(name)
    }

    /// A use of `variable`, at which rustc points to the current operation.
    fn used(&self, mut variable: Ident) -> TokenStream {
        variable.set_span(self.span);
        quote!(#variable)
    }

    fn push(&mut self, store: StoreId, value: &TokenStream) {
        let name = self.writer.fresh("value");
        let annotation = self.expected(Some(store)).map(|expected| quote!(: #expected));
        self.code.extend(quote!(let #name #annotation = #value;));
        self.pending.push((store, name));
    }

    fn pop(&mut self, store: StoreId) -> TokenStream {
        if let Some(index) = self.pending.iter().rposition(|(other, _)| *other == store) {
            let (_, name) = self.pending.remove(index);
            return self.used(name);
        }
        self.stacks.insert(store);
        let stack = stack_name(store);
        self.hold(&quote!(__tmg::floyd::pop(&mut #stack)?))
    }

    /// Moves the pending values to their stacks, for each store that `is_due`.
    fn spill(&mut self, is_due: &dyn Fn(StoreId) -> bool) {
        for (store, name) in std::mem::take(&mut self.pending) {
            if is_due(store) {
                self.stacks.insert(store);
                let stack = stack_name(store);
                self.code.extend(quote!(#stack.push(#name);));
            } else {
                self.pending.push((store, name));
            }
        }
    }
}
