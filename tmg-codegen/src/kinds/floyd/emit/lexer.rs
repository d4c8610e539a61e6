//! Longest match: the next byte picks the tokens to try.

use proc_macro2::TokenStream;
use quote::quote;

use crate::base::symbols::Next;
use crate::emit::constants::pattern;
use crate::emit::recognizer::Recognizer;
use crate::emit::{Generics, number};
use crate::kinds::floyd::plan::FloydPlan;

pub fn language(plan: &FloydPlan<'_>, recognizer: &Recognizer, generics: &Generics) -> TokenStream {
    let call = |&index: &usize| {
        let name = recognizer.name(plan.tokens[index].rule);
        (number(index + 1), quote!(#name(run, input, start)))
    };
    let (by_call, by_table) = rivals(plan);
    let by_table = by_table.into_iter().map(number);
    let arms = by_call.iter().map(|(bytes, tokens)| {
        let (pattern, (numbers, calls)): (_, (Vec<_>, Vec<_>)) =
            (pattern(*bytes), tokens.iter().map(call).unzip());
        match tokens.len() {
            0 => quote!(#pattern => Err(FAIL),),
            1 => quote!(#pattern => Ok(floyd::Lexeme::new(#(#numbers, start, #calls?)*)),),
            _ => quote! {
                #pattern => {
                    let mut lexeme = floyd::Lexeme::none(start);
                    #(lexeme.offer(#numbers, #calls)?;)*
                    lexeme.longest()
                }
            },
        }
    });
    let (parameters, hooks) = if generics.has_hooks {
        (quote!(<H: Hooks<SITES, SCANS>>), quote!(H))
    } else {
        (quote!(), quote!(()))
    };
    let (state, skip) = (generics.in_recognizer().1, recognizer.name(plan.skip.rule));
    let run = if by_call.iter().all(|(_, tokens)| tokens.is_empty()) {
        quote!(_run)
    } else {
        quote!(run)
    };
    let atom = super::programs::atom(plan.floyd);
    let perform = super::programs::perform(plan.floyd).filter(|_| plan.has_values());
    quote! {
        static SINGLE_BYTES: [u16; 256] = [#(#by_table),*];

        #[derive(Clone, Copy)]
        pub(super) struct Lexer;

        impl #parameters floyd::Language<#hooks, SITES, SCANS> for Lexer {
            #[inline(always)]
            fn automaton(&self) -> &floyd::FloydAutomaton<'_> {
                AUTOMATON
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn skip<M: Meter>(self, run: &mut State<#state>, input: &[u8], at: usize) -> Outcome {
                #skip(run, input, at)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn token<M: Meter>(self, #run: &mut State<#state>, input: &[u8], start: usize) -> Result<floyd::Lexeme, Miss> {
                if let Some(lexeme) = floyd::Lexeme::of_byte(&SINGLE_BYTES, input, start) {
                    return Ok(lexeme);
                }
                match input.get(start) {
                    #(#arms)*
                    None => Ok(floyd::Lexeme::new(0, start, start)),
                }
            }

            #atom
            #perform
        }
    }
}

/// All bytes, grouped by the tokens that may start with them. A byte
/// that is a whole token, and starts no other, needs no branch of its own: it has that token's
/// terminal in the second list instead, where other bytes have 0.
fn rivals(plan: &FloydPlan<'_>) -> (Vec<(Next, Vec<usize>)>, Vec<usize>) {
    let (mut groups, mut singles): (Vec<(Next, Vec<usize>)>, Vec<usize>) = Default::default();
    for byte in (0..=u8::MAX).map(|byte| Next::range(byte, byte)) {
        let mut tokens = plan.tokens_at(byte);
        let single = tokens.pop_if(|&mut index| plan.tokens[index].is_one_byte);
        singles.push(single.map_or(0, |index| index + 1));
        match groups.iter_mut().find(|(_, known)| *known == tokens) {
            Some((bytes, _)) => *bytes = *bytes | byte,
            None => groups.push((byte, tokens)),
        }
    }
    (groups, singles)
}
