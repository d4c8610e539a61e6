//! Longest match: the next byte picks the tokens to try.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::constants::pattern;
use crate::emit::recognizer::Recognizer;
use crate::emit::{Generics, number};
use crate::plan::FloydPlan;
use crate::symbols::Next;

pub fn language(plan: &FloydPlan<'_>, recognizer: &Recognizer, generics: &Generics) -> TokenStream {
    let call = |&index: &usize| {
        let name = recognizer.name(plan.tokens[index].rule);
        (number(index + 1), quote!(#name(run, input, start)))
    };
    let arms = rivals(plan).into_iter().map(|(bytes, tokens)| {
        let (pattern, (numbers, calls)): (_, (Vec<_>, Vec<_>)) =
            (pattern(bytes), tokens.iter().map(call).unzip());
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
    let run = if plan.tokens.is_empty() { quote!(_run) } else { quote!(run) };
    quote! {
        #[derive(Clone, Copy)]
        pub(super) struct Lexer;

        impl #parameters floyd::Language<#hooks, SITES, SCANS> for Lexer {
            #[inline(always)]
            fn automaton(&self) -> &floyd::Automaton<'_> {
                AUTOMATON
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn skip<M: Meter>(self, run: &mut State<#state>, input: &[u8], at: usize) -> Outcome {
                #skip(run, input, at)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn token<M: Meter>(self, #run: &mut State<#state>, input: &[u8], start: usize) -> Result<floyd::Lexeme, Miss> {
                match input.get(start) {
                    #(#arms)*
                    None => Ok(floyd::Lexeme::new(0, start, start)),
                }
            }
        }
    }
}

/// All bytes, grouped by the tokens that may start with them, of which the first wins a tie.
fn rivals(plan: &FloydPlan<'_>) -> Vec<(Next, Vec<usize>)> {
    let mut ranked: Vec<usize> = (0..plan.tokens.len()).collect();
    ranked.sort_by_key(|&index| plan.tokens[index].rank);
    let mut groups: Vec<(Next, Vec<usize>)> = Vec::new();
    for byte in (0..=u8::MAX).map(|byte| Next::range(byte, byte)) {
        let tokens: Vec<usize> =
            ranked.iter().copied().filter(|&index| plan.tokens[index].firsts.meets(byte)).collect();
        match groups.iter_mut().find(|(_, known)| *known == tokens) {
            Some((bytes, _)) => *bytes = *bytes | byte,
            None => groups.push((byte, tokens)),
        }
    }
    groups
}
