//! The hooks: the user's Rust that recognition runs.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::sequence::{destructure, evaluate};
use super::{Builders, UserGenerics, Writer, located};
use crate::base::symbols::Alphabet;
use crate::check::clause::{HookId, HookKind, Use};
use crate::emit::{input_type, number};
use crate::passes::plan::Product;
use crate::syntax::ast::{Name, Pattern, Rust};

impl Builders<'_, '_> {
    /// The type that holds the input as the user's Rust sees it, and runs each hook by its number.
    pub fn hooks(&self) -> TokenStream {
        let mut arms = TokenStream::new();
        for &hook in &self.plan.hooks {
            let body = self.writer(None, Product::PureValue).hook(hook);
            let number = number(hook);
            arms.extend(quote!(#number => { #body }));
        }
        let token = (self.block.alphabet == Alphabet::Tokens).then(|| {
            quote! {
                fn token(self, at: usize) -> __tmg::Option<__tmg::String> {
                    #[allow(unused_imports)]
                    use __tmg::support::{ShowDebug as _, ShowNothing as _};
                    #[allow(clippy::needless_borrow)]
                    (&__tmg::Token(self.0.get(at))).show()
                }
            }
        });
        let generics = UserGenerics::of_input(self.block).declarations();
        let input = input_type(self.block);
        quote! {
            pub(super) struct __TmgHooks<'input, I: ?::core::marker::Sized>(pub(super) &'input I);

            impl<#generics> __tmg::Hooks<{ __tmg::SITES }, { __tmg::SCANS }> for &__TmgHooks<'input, #input> {
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn hook<__TmgM: __tmg::Meter>(
                    self,
                    __tmg_run: &mut __tmg::State<__TmgM, Self>,
                    __tmg_input: &[u8],
                    __tmg_number: usize,
                    __tmg_at: usize,
                    __tmg_spans: &[__tmg::Span],
                ) -> __tmg::Outcome {
                    let __tmg_source = self.0;
                    match __tmg_number {
                        #arms
                        _ => __tmg::Err(__tmg::FAIL),
                    }
                }

                #token
            }
        }
    }
}

impl Writer<'_, '_, '_> {
    fn hook(&mut self, id: HookId) -> TokenStream {
        let hook = &self.builders.checked.grammar.hooks[id];
        // In a closure, a `return` in the user's code gives its answer, and no more.
        let answer = |code: &Rust, kind: TokenStream| {
            let value = evaluate(&quote!(__tmg_value), code);
            quote_spanned!(located(code.loc)=> __tmg::answer #kind (|| { #value __tmg_value }))
        };
        let body = match &hook.kind {
            HookKind::BackReference => {
                return quote! {
                    let __tmg_bound = &__tmg_source[__tmg_spans[0].0..__tmg_spans[0].1];
                    let __tmg_holds = __tmg_source[__tmg_at..].starts_with(__tmg_bound);
                    __tmg::match_if(__tmg_holds, __tmg_at, __tmg_bound.len())
                };
            }
            HookKind::Condition { code, is_negated } => {
                let not = is_negated.then(|| quote!(!));
                let holds = answer(code, quote!(::<bool>));
                quote!(__tmg::match_if(#not #holds, __tmg_at, 0))
            }
            HookKind::Take(code) | HookKind::Count(code) => {
                let count = answer(code, TokenStream::new());
                quote_spanned!(located(code.loc)=> __tmg::to_count(#count))
            }
            HookKind::Pattern(pattern) => test_token(pattern),
        };
        let mut statements = TokenStream::new();
        for (index, used) in hook.uses.iter().enumerate() {
            statements.extend(self.variables(index, used));
        }
        quote!(#statements #body)
    }

    /// The statements that declare what a hook has `used` of the binding whose span comes at `index`.
    fn variables(&mut self, index: usize, used: &Use) -> TokenStream {
        let binding = &self.builders.checked.grammar.bindings[used.binding];
        let index = number(index);
        let start = quote!(__tmg_spans[#index].0);
        let range = quote!(#start..__tmg_spans[#index].1);
        let mut statements = TokenStream::new();
        let mut declare = |name: &Name, value: &TokenStream| {
            let name = &name.ident;
            statements.extend(quote!(#[allow(unused_variables)] let #name = #value;));
        };
        if let (Some(name), true) = (&binding.span, used.span) {
            declare(name, &range);
        }
        if let (Some(name), true) = (&binding.value, used.value) {
            let value = match self.builders.plan.rebuilt.get(&used.binding) {
                None => quote!(&__tmg_source[#range]),
                Some(step) => {
                    // The value is `Copy`, so dropping it does not recurse, and it may nest as deep
                    // as recognition does.
                    let contents = self.step(step, None).contents();
                    quote!({
                        let __tmg_in = &mut __tmg::Builder::new(
                            __tmg_run, __tmg_source, __tmg_input, #start, __tmg::LIMITS.depth,
                        );
                        #contents
                    })
                }
            };
            declare(name, &value);
        }
        if let (Some(pattern), true) = (&binding.pattern, used.pattern) {
            statements.extend(destructure(pattern, &quote!(__tmg_source.get(#start))));
        }
        statements
    }
}

/// The body of the hook for a token pattern.
///
/// Variables bind by reference, so a token need not be `Copy`. Without any, the token itself is
/// matched, which lets constants and string literals be patterns.
fn test_token(Pattern { is_negated, pattern, guard }: &Pattern) -> TokenStream {
    let borrow = (!pattern.binders().is_empty()).then(|| quote!(&));
    let holds = !is_negated;
    let pattern = &pattern.tokens;
    let guard = guard.as_ref().map(|Rust { tokens, .. }| quote!(if #tokens));
    quote! {
        #[allow(unused_variables, unreachable_patterns)]
        #[allow(clippy::match_like_matches_macro, clippy::match_wildcard_for_single_variants)]
        let __tmg_holds = __tmg_at < __tmg_source.len() && match #borrow __tmg_source[__tmg_at] {
            #pattern #guard => #holds,
            _ => #is_negated,
        };
        __tmg::match_if(__tmg_holds, __tmg_at, 1)
    }
}
