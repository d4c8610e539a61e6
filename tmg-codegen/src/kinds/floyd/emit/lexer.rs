//! The lexer, as an implementation of the runtime's trait `Language`.
//!
//! The longest token wins. The next byte picks the tokens to try, so that mostly there is one.

use proc_macro2::TokenStream;
use quote::quote;

use super::programs;
use crate::base::symbols::Next;
use crate::emit::constants::pattern;
use crate::emit::recognizer::Recognizer;
use crate::emit::{Generics, number};
use crate::kinds::floyd::plan::FloydPlan;

pub fn language(plan: &FloydPlan<'_>, recognizer: &Recognizer, generics: &Generics) -> TokenStream {
    // A byte that is a whole token, and starts no other, needs no branch. The table of single bytes
    // gives its terminal, and 0 for any other byte. The other bytes are grouped by the tokens that
    // they can start, and each group gets an arm.
    let mut single_bytes = Vec::new();
    let mut groups: Vec<(Next, Vec<usize>)> = Vec::new();
    for byte in 0..=u8::MAX {
        let mut tokens = plan.tokens_at(byte);
        let single = tokens.pop_if(|&mut index| plan.tokens[index].is_one_byte);
        single_bytes.push(number(single.map_or(0, |index| index + 1)));
        let byte = Next::range(byte, byte);
        match groups.iter_mut().find(|(_, known)| *known == tokens) {
            Some((bytes, _)) => *bytes = *bytes | byte,
            None => groups.push((byte, tokens)),
        }
    }
    let mut arms = TokenStream::new();
    let mut run = quote!(_run);
    for (bytes, tokens) in &groups {
        arms.extend(arm(plan, recognizer, *bytes, tokens));
        if !tokens.is_empty() {
            run = quote!(run);
        }
    }
    let (parameters, hooks) = if generics.has_hooks {
        (quote!(<H: Hooks<SITES, SCANS>>), quote!(H))
    } else {
        (quote!(), quote!(()))
    };
    let (_, state) = generics.in_recognizer();
    let skip = recognizer.name(plan.skip.rule);
    let atom = programs::atom(plan.floyd);
    let perform = if plan.has_values() { programs::perform(plan.floyd) } else { quote!() };
    quote! {
        static SINGLE_BYTES: [u16; 256] = [#(#single_bytes),*];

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
            fn token<M: Meter>(
                self,
                #run: &mut State<#state>,
                input: &[u8],
                start: usize,
            ) -> Result<floyd::Lexeme, Miss> {
                if let Some(lexeme) = floyd::Lexeme::of_byte(&SINGLE_BYTES, input, start) {
                    return Ok(lexeme);
                }
                match input.get(start) {
                    #arms
                    None => Ok(floyd::Lexeme::new(0, start, start)),
                }
            }

            #atom
            #perform
        }
    }
}

/// The arm of the `match` that tries the `tokens` with these indices, on any of the `bytes`.
fn arm(
    plan: &FloydPlan<'_>,
    recognizer: &Recognizer,
    bytes: Next,
    tokens: &[usize],
) -> TokenStream {
    let pattern = pattern(bytes);
    let mut offers = TokenStream::new();
    for &index in tokens {
        let terminal = number(index + 1);
        let function = recognizer.name(plan.tokens[index].rule);
        let end = quote!(#function(run, input, start));
        if tokens.len() == 1 {
            return quote!(#pattern => Ok(floyd::Lexeme::new(#terminal, start, #end?)),);
        }
        offers.extend(quote!(lexeme.offer(#terminal, #end)?;));
    }
    if tokens.is_empty() {
        return quote!(#pattern => Err(FAIL),);
    }
    quote! {
        #pattern => {
            let mut lexeme = floyd::Lexeme::none(start);
            #offers
            lexeme.longest()
        }
    }
}
