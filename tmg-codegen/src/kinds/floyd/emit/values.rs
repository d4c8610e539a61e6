//! The values of a `floyd` block: one function holds the stacks and registers, and runs each step
//! when the automaton asks for it. A value that one step both pushes and pops stays in a variable.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::{start_name, value_name};
use crate::base::collections::IntoVec;
use crate::emit::builder::{Builders, Writer, item_of, located};
use crate::emit::number;
use crate::kinds::floyd::plan::FloydPlan;
use crate::kinds::floyd::{Operation, Operations, Place, StoreId, Type};
use crate::passes::plan::Start;

/// That function, and one for each entry that has a value.
pub fn functions<'g>(builders: &Builders<'_, 'g>, plan: &FloydPlan<'g>) -> TokenStream {
    let writer = builders.value_writer();
    let (stacks, registers, pending) = Default::default();
    let mut machine = Machine {
        writer,
        plan,
        stacks,
        registers,
        pending,
        code: TokenStream::new(),
        span: Span::call_site(),
    };
    let arms = machine.arms();
    let (network, operations) = (&plan.floyd.network, &plan.floyd.operations);
    let results: Vec<Option<StoreId>> = (plan.entries.iter().zip(&network.goals))
        .map(|(entry, &goal)| {
            entry.gives.as_ref().map(|_| operations.registers[&network.rules[goal]])
        })
        .into_vec();
    let returned: BTreeSet<StoreId> = results.iter().flatten().copied().collect();
    machine.registers.extend(&returned);
    let shared = machine.function(&arms, &returned);
    let Machine { writer, .. } = &machine;
    let (generics, arguments) = (writer.turbofish(), writer.arguments());
    let entries =
        results.iter().enumerate().filter(|&(index, _)| plan.entries[index].has_value).map(
            |(index, result)| {
                let start = start_name(index);
                let run = quote!(__tmg_floyd #generics(__tmg_in, __tmg::#start #arguments)?);
                let body = match result {
                    Some(result) => {
                        let field = number(returned.range(..result).count());
                        quote!(__tmg::floyd::take(&mut #run.#field))
                    }
                    None => quote!(__tmg::discard(#run); __tmg::Ok(())),
                };
                writer.declare(
                    &value_name(index),
                    &TokenStream::new(),
                    &writer.type_of(plan.entries[index].gives.as_ref()),
                    &body,
                )
            },
        );
    quote!(#shared #(#entries)*)
}

struct Machine<'w, 'e, 'g> {
    writer: Writer<'w, 'e, 'g>,
    plan: &'w FloydPlan<'g>,
    /// Those that some step uses.
    stacks: BTreeSet<StoreId>,
    registers: BTreeSet<StoreId>,
    /// Of the step being written: the variables that count as pushed, and its code so far.
    pending: Vec<(StoreId, Ident)>,
    code: TokenStream,
    /// Where a type error in the current operation is shown.
    span: Span,
}

fn stack_name(store: StoreId) -> Ident {
    format_ident!("__tmg_stack{store}")
}

fn register_name(store: StoreId) -> Ident {
    format_ident!("__tmg_register{store}")
}

impl Machine<'_, '_, '_> {
    fn function(&self, arms: &TokenStream, returned: &BTreeSet<StoreId>) -> TokenStream {
        let [stacks, registers] =
            [(&self.stacks, stack_name as fn(_) -> _), (&self.registers, register_name)]
                .map(|(stores, name)| stores.iter().map(move |&store| name(store)).into_vec());
        let [stack_types, register_types, returned_types] =
            [&self.stacks, &self.registers, returned]
                .map(|stores| stores.iter().map(|&store| self.type_of(store)));
        let returned = returned.iter().map(|&store| register_name(store));
        let body = quote! {
            #(let mut #stacks: __tmg::Vec<#stack_types> = __tmg::Vec::new();)*
            #(#[allow(unused_mut)] let mut #registers: __tmg::Option<#register_types> = __tmg::None;)*
            let __tmg_drops = [#(__tmg::floyd::drops(#registers.as_ref())),*].contains(&true);
            __tmg_start.build(__tmg_in, __tmg_drops, #[cfg_attr(not(debug_assertions), inline(always))] |__tmg_in, __tmg_step, __tmg_places| {
                match __tmg_step {
                    #arms
                    _ => __tmg::Err(__tmg::FAIL),
                }
            })?;
            __tmg::Ok((#(#returned,)*))
        };
        let start = quote!(, __tmg_start: __tmg::floyd::FloydStart<'_, __tmg::Lexer>);
        self.writer.declare(
            &format_ident!("__tmg_floyd"),
            &start,
            &quote!((#(__tmg::Option<#returned_types>,)*)),
            &body,
        )
    }

    /// In the order that the grammar needs them, which is the one in which rustc can infer types.
    fn arms(&mut self) -> TokenStream {
        let (steps, origins) =
            (&self.plan.floyd.programs.steps, &self.plan.floyd.operations.origins);
        let mut order: Vec<usize> = (0..steps.len()).into_vec();
        order.sort_by_key(|&step| origins.get(&steps[step][0]).map(|&(order, _)| order));
        let arms = order.into_iter().map(|step| {
            for &operation in &steps[step] {
                self.span =
                    origins.get(&operation).map_or_else(Span::call_site, |&(_, loc)| located(loc));
                self.operation(operation);
            }
            self.spill(|_| true);
            let (step, code) = (number(step), std::mem::take(&mut self.code));
            quote!(#step => { #code __tmg::Ok(()) })
        });
        arms.collect()
    }

    fn type_of(&self, store: StoreId) -> TokenStream {
        match &self.plan.floyd.operations.types[store] {
            Type::Of(gives) => self.writer.type_of(Some(gives)),
            Type::ItemOf(outer) => item_of(Some(&self.type_of(*outer))).unwrap_or_default(),
            Type::Position => quote!(usize),
            Type::Span => quote!(::core::ops::Range<usize>),
            Type::Inferred => quote!(_),
        }
    }

    fn operation(&mut self, operation: Operation) {
        let span = self.span;
        match operation {
            Operation::Mark(place) => {
                let start = match place {
                    Place::Operand => quote!(__tmg_places.operand),
                    Place::NextToken => quote!(__tmg_places.next),
                    Place::AfterBlanks => {
                        let skip = self.writer.leaf(&self.plan.skip);
                        quote!(__tmg_in.start(#skip))
                    }
                };
                self.push(Operations::MARKS, &start);
            }
            Operation::Slice { to, is_empty } => {
                let start = self.pop(Operations::MARKS);
                self.push(
                    to,
                    &if is_empty {
                        quote_spanned!(span=> &__tmg_in.source()[#start..#start])
                    } else {
                        quote_spanned!(span=> __tmg_in.slice(#start))
                    },
                );
            }
            Operation::Span { to, is_empty } => {
                let start = self.pop(Operations::MARKS);
                self.push(
                    to,
                    &if is_empty { quote!(#start..#start) } else { quote!(__tmg_in.span(#start)) },
                );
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
                let (register, value) = (register_name(store), self.pop(store));
                self.code.extend(quote!(#register = __tmg::Some(#value);));
            }
            Operation::Present { from, to } => {
                let value = self.pop(from);
                self.push(to, &quote_spanned!(span=> __tmg::Some(#value)));
            }
            Operation::Append { from, to } => {
                let (item, lists) = (self.pop(from), stack_name(to));
                self.spill(|store| store == to);
                self.stacks.insert(to);
                self.code.extend(quote_spanned!(span=> __tmg::floyd::append(&mut #lists, #item)?;));
            }
            Operation::Absent(to) => self.push(to, &quote_spanned!(span=> __tmg::None)),
            Operation::NoItems(to) => self.push(to, &quote_spanned!(span=> __tmg::Vec::new())),
            Operation::Unit(to) => self.push(to, &quote!(())),
        }
    }

    /// Reads the token before the cursor again, with its builder.
    fn token(&mut self, call: usize) {
        let to = self.plan.floyd.operations.tokens[call].to;
        let expected = self.expected(to);
        let code = self.writer.step(&self.plan.builds[&call], expected.as_ref());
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
        let (start, expected) = (self.writer.fresh("start"), self.expected(action.to));
        let value = self.writer.action(&action.code, &Start::Here, &start, expected.as_ref());
        let value = quote!({ let #start = #from; #(#variables)* #value });
        match action.to {
            Some(to) => self.push(to, &value),
            None => self.code.extend(quote!(__tmg::discard(#value);)),
        }
    }

    fn expected(&self, to: Option<StoreId>) -> Option<TokenStream> {
        to.filter(|&to| !self.plan.floyd.operations.is_inferred(to)).map(|to| self.type_of(to))
    }

    /// A new variable for `value`.
    fn hold(&mut self, value: &TokenStream) -> TokenStream {
        let name = self.writer.fresh("value");
        self.code.extend(quote!(let #name = #value;));
        self.used(name)
    }

    fn used(&self, mut variable: Ident) -> TokenStream {
        variable.set_span(self.span);
        quote!(#variable)
    }

    fn push(&mut self, store: StoreId, value: &TokenStream) {
        let (name, expected) = (self.writer.fresh("value"), self.expected(Some(store)).into_iter());
        self.code.extend(quote!(let #name #(: #expected)* = #value;));
        self.pending.push((store, name));
    }

    fn pop(&mut self, store: StoreId) -> TokenStream {
        if let Some(index) = self.pending.iter().rposition(|&(own, _)| own == store) {
            let (_, name) = self.pending.remove(index);
            return self.used(name);
        }
        self.stacks.insert(store);
        let stack = stack_name(store);
        self.hold(&quote!(__tmg::floyd::pop(&mut #stack)?))
    }

    /// Really pushes the pending variables of some stores.
    fn spill(&mut self, is_due: impl Fn(StoreId) -> bool) {
        for (store, name) in self.pending.extract_if(.., |&mut (store, _)| is_due(store)) {
            self.stacks.insert(store);
            let stack = stack_name(store);
            self.code.extend(quote!(#stack.push(#name);));
        }
    }
}
