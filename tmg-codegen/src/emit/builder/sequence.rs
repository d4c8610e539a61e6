//! Sequences: bindings become variables, and an action a closure that sees them.

use proc_macro2::{Delimiter, Group, Ident, TokenStream};
use quote::{format_ident, quote};

use super::{Code, Writer};
use crate::check::term::BindingId;
use crate::plan::{Names, Part, Start, Yield};
use crate::syntax::ast::Rust;

/// The variable for the span of an early binding.
pub(super) fn span_name(binding: BindingId) -> Ident {
    format_ident!("__tmg_span{binding}")
}

/// The statements of `code`, and one that gives its value to `pattern`.
pub(super) fn bind(pattern: &TokenStream, Code { statements, value }: Code) -> TokenStream {
    let value = value.unwrap_or_else(|| quote!(()));
    quote!(#statements let #pattern = #value;)
}

/// Gives the value of the user's `code` to `pattern`. The braces are the user's own.
pub(super) fn evaluate(pattern: &TokenStream, code: &Rust) -> TokenStream {
    let mut block = Group::new(Delimiter::Brace, code.tokens.clone());
    block.set_span(code.loc.first);
    quote!(#[allow(unused_braces, clippy::diverging_sub_expression)] let #pattern = #block;)
}

/// Binds the variables of a `pattern` that `token` is known to match.
pub(super) fn destructure(pattern: &Rust, token: &TokenStream) -> TokenStream {
    let pattern = &pattern.tokens;
    quote! {
        #[allow(unused_variables)]
        let __tmg::Some(#pattern) = #token else { return __tmg::Err(__tmg::FAIL) };
    }
}

impl<'g> Writer<'_, '_, 'g> {
    pub(super) fn sequence(
        &mut self,
        parts: &[Part<'g>],
        gives: &Yield<'g>,
        expected: Option<&TokenStream>,
    ) -> Code {
        let (mut code, start) = (Code::default(), self.fresh("start"));
        if let Yield::Action(_, Start::Here | Start::Skipped { .. }) = gives {
            code.statements.extend(quote!(let #start = __tmg_in.at();));
        }
        for (index, Part { step, names }) in parts.iter().enumerate() {
            let is_given = matches!(gives, Yield::Part(given) if *given == index);
            let inner = self.step(step, expected.filter(|_| is_given));
            if is_given && names.is_none() && index + 1 == parts.len() {
                code.statements.extend(inner.statements);
                code.value = inner.value;
                break;
            }
            let name = names.as_ref().filter(|(names, _)| names.value).and_then(|(names, _)| {
                self.builders.checked.grammar.bindings[names.binding].value.as_ref()
            });
            let variable = name
                .map(|name| name.ident.clone())
                .filter(|name| !is_given || name != "_")
                .or_else(|| is_given.then(|| self.fresh("value")));
            let inner = match &variable {
                Some(variable) => bind(&quote!(#variable), inner),
                None => inner.contents(),
            };
            code.statements.extend(match names {
                Some((names, start)) => self.named(*names, start, &inner),
                None => inner,
            });
            code.value =
                code.value.or(variable.filter(|_| is_given).map(|variable| quote!(#variable)));
        }
        if let Yield::Action(action, from) = gives {
            code.value = Some(self.action(action, from, &start, expected));
        }
        // The user's variables must not outlive their sequence.
        match (parts.iter().any(|part| part.names.is_some()), code.value.is_some()) {
            (false, _) => code,
            (true, true) => Code::giving(code.expression()),
            (true, false) => Code::of(code.expression()),
        }
    }

    /// `inner`, with the variables that need its span.
    fn named(&mut self, names: Names, start: &Start, inner: &TokenStream) -> TokenStream {
        let binding = &self.builders.checked.grammar.bindings[names.binding];
        if !names.span && !names.pattern && !binding.is_early {
            return inner.clone();
        }
        let ((before, start), early) = (self.start(start), span_name(names.binding));
        let early = binding.is_early.then(|| quote!(let #early = (#start, __tmg_in.at());));
        let span = binding
            .span
            .as_ref()
            .filter(|_| names.span)
            .map(|name| &name.ident)
            .map(|name| quote!(let #name = __tmg_in.span(#start);));
        let pattern = binding
            .pattern
            .as_ref()
            .filter(|_| names.pattern)
            .map(|pattern| destructure(pattern, &quote!(__tmg_in.source().get(#start))));
        quote!(#before #inner #early #span #pattern)
    }

    /// Only an action that fails needs to know where its sequence's first token stands.
    fn action(
        &mut self,
        action: &Rust,
        from: &Start,
        at: &Ident,
        expected: Option<&TokenStream>,
    ) -> TokenStream {
        let from = match from {
            Start::Seed => quote!(__tmg_seed.0, __tmg::stay),
            Start::Here => quote!(#at, __tmg::stay),
            Start::Skipped { skip, .. } => {
                let skip = self.leaf(skip);
                quote!(#at, #skip)
            }
        };
        let expected = expected.map(|expected| quote!(: #expected));
        let value = evaluate(&quote!(__tmg_value #expected), action);
        quote! {
            __tmg_in.act(#from, || {
                #value
                #[allow(unreachable_code)]
                __tmg::Ok(__tmg_value)
            })?
        }
    }
}
