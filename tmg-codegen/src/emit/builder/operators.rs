//! Operator tables. `__tmg_ahead` holds the number of the next operator, once that has been found.

use std::collections::BTreeMap;

use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::sequence::bind;
use super::{Code, Writer};
use crate::emit::number;
use crate::passes::plan::{Climb, FunctionId, Start, Step};
use crate::syntax::ast::{Fixity, Operand, Side};

impl<'g> Writer<'_, '_, 'g> {
    pub(super) fn climb(&mut self, climb: &Climb<'g>, expected: Option<&TokenStream>) -> Code {
        let seed = self.seed(&climb.start);
        let operand = self.step(&climb.operand, expected);
        let has_value = operand.value.is_some();
        if climb.operators.is_empty() {
            let statements = operand.statements;
            return Code { statements: quote!(#seed #statements), ..operand };
        }
        let operand = match expected {
            Some(expected) if has_value => bind(&quote!(mut __tmg_previous: #expected), operand),
            _ => operand.contents(),
        };
        let find = self.next_operator(climb);
        // After the last operator comes none at all, which is below every floor.
        let levels =
            climb.operators.iter().map(|(_, operator)| operator.level).chain([0]).map(number);
        let length = number(climb.operators.len() + 1);
        let mut arms: BTreeMap<usize, Vec<(TokenStream, TokenStream)>> = BTreeMap::new();
        for (index, (test, operator)) in climb.operators.iter().enumerate() {
            let catch_up = test.moves.then(|| quote!(__tmg_in.catch_up()?;));
            let body = self.step(&operator.body, expected);
            let body =
                if has_value { body.map(|value| quote!(__tmg_previous = #value;)) } else { body };
            let (body, level) = (body.contents(), number(operator.level));
            let no_chain = (operator.fixity == Fixity::None).then(|| {
                quote! {
                    if __tmg_ahead.is_some_and(|__tmg_next| __TMG_LEVELS[__tmg_next] == #level) {
                        return __tmg::Err(__tmg::STOP);
                    }
                }
            });
            arms.entry(operator.level)
                .or_default()
                .push((number(index), quote!(#catch_up #body #no_chain)));
        }
        // Two small choices become branches, which are predicted better than one jump table.
        let by_level = arms
            .into_iter()
            .map(|(level, arms)| (number(level), dispatch(&quote!(__tmg_operator), arms)));
        let shift = dispatch(&quote!(__tmg_level), by_level.collect());
        let statements = quote! {
            const __TMG_LEVELS: &[u32; #length] = &[#(#levels),*];
            #seed
            #operand
            loop {
                let __tmg_operator = if let __tmg::Some(__tmg_found) = __tmg_ahead.take() { __tmg_found } else { #find };
                let __tmg_level = __TMG_LEVELS[__tmg_operator]; if __tmg_level < __tmg_floor {
                    *__tmg_ahead = __tmg::Some(__tmg_operator);
                    break;
                }
                #shift
            }
        };
        Code { statements, value: has_value.then(|| quote!(__tmg_previous)) }
    }

    /// The contents of a block that gives the number of the next operator.
    fn next_operator(&mut self, Climb { skip, operators, .. }: &Climb<'g>) -> TokenStream {
        let (find_next, next) = self.next(skip.as_ref(), operators.iter().map(|(test, _)| test));
        let branches = operators.iter().enumerate().map(|(index, (test, _))| {
            let (mut conditions, index) =
                (self.conditions(test, &next, &quote!(finds)), number(index));
            conditions.extend(conditions.is_empty().then(|| quote!(!__tmg_in.never())));
            quote!(if #(#conditions)&&* { #index } else)
        });
        let none = number(operators.len());
        quote!(#find_next #(#branches)* { #none })
    }

    pub(super) fn operand(
        &mut self,
        callee: FunctionId,
        Operand { side, floor, nests }: Operand,
    ) -> Code {
        let floor = number(floor);
        let ahead =
            if side == Side::Right { quote!(__tmg_ahead) } else { quote!(&mut __tmg::None) };
        let context = quote!(, #floor, #ahead);
        if self.function != Some(callee) {
            return self.result_of(callee, self.call(callee, &context, Span::call_site()));
        }
        // Otherwise the floor rises, so the number of levels bounds the recursion.
        let enter = if nests { quote!(nest) } else { quote!(with_stack) };
        let call = self.bare_call(callee, &context, Span::call_site());
        self.result_of(callee, quote!(__tmg_in.#enter(|__tmg_in| #call)?))
    }

    pub(super) fn application(&mut self, variant: usize, start: &Start, step: &Step<'g>) -> Code {
        let rule = self.builders.variants.name(variant);
        let ((before, start), inside) = (self.start(start), self.step(step, None).contents());
        Code::of(quote! {
            #before
            let __tmg_sign_start = #start;
            let __tmg_sign;
            #inside
            __tmg_nodes.apply(Rule::#rule as u32, __tmg_seed.1, __tmg_in.span(__tmg_seed.0), __tmg_sign)?;
        })
    }
}

/// The statements of the arm whose number is `subject`, which is one of them.
fn dispatch(subject: &TokenStream, mut arms: Vec<(TokenStream, TokenStream)>) -> TokenStream {
    let (_, last) = arms.pop().unwrap_or_default();
    if arms.is_empty() {
        return last;
    }
    let arms = arms.iter().map(|(number, statements)| quote!(#number => { #statements }));
    quote!(match #subject { #(#arms)* _ => { #last } })
}
