//! Sequences: bindings become variables, and an action a closure that sees them.

use proc_macro2::{Delimiter, Group, Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::{Code, Writer, located};
use crate::check::clause::BindingId;
use crate::passes::plan::{Names, Part, Start, Yield};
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
        let mut deferred = TokenStream::new();
        for (index, Part { step, names }) in parts.iter().enumerate() {
            let is_given = matches!(gives, Yield::Part(given) if *given == index);
            let inner = self.step(step, expected.filter(|_| is_given));
            if is_given && names.is_none() && index + 1 == parts.len() {
                code.statements.extend(inner.statements);
                code.value = inner.value;
                break;
            }
            let mut value = (is_given || names.as_ref().is_some_and(|(names, _)| names.value))
                .then(|| self.fresh("value"));
            let mut inner = match &value {
                Some(value) => bind(&quote!(#value), inner),
                None => inner.contents(),
            };
            if let Some((names, start)) = names {
                let variables;
                (inner, variables) = self.named(*names, start, &inner, &mut value);
                if names.are_deferred {
                    deferred.extend(variables)
                } else {
                    inner.extend(variables)
                }
            }
            code.statements.extend(inner);
            code.value = code.value.or(value.filter(|_| is_given).map(|value| quote!(#value)));
        }
        if let Yield::Action(action, from) = gives {
            code.statements.extend(deferred);
            code.value = Some(self.action(action, from, &start, expected));
        }
        // The user's variables must not outlive their sequence.
        match (parts.iter().any(|part| part.names.is_some()), code.value.is_some()) {
            (false, _) => code,
            (true, true) => Code::giving(code.expression()),
            (true, false) => Code::of(code.expression()),
        }
    }

    /// `inner` with what finds its span, and the statements that make the user's variables.
    /// `value` is the variable that holds the part's value, before and after those.
    fn named(
        &mut self,
        names: Names,
        start: &Start,
        inner: &TokenStream,
        value: &mut Option<Ident>,
    ) -> (TokenStream, TokenStream) {
        let binding = &self.builders.checked.grammar.bindings[names.binding];
        let mut variables = TokenStream::new();
        if let Some(name) = binding
            .value
            .as_ref()
            .map(|name| &name.ident)
            .filter(|&name| names.value && name != "_")
        {
            variables.extend(quote!(let #name = #value;));
            *value = Some(name.clone());
        }
        if !names.span && !names.pattern && !binding.is_early {
            return (inner.clone(), variables);
        }
        let ((before, start), early, range) =
            (self.start(start), span_name(names.binding), self.fresh("range"));
        let mut after: TokenStream = binding
            .is_early
            .then(|| quote!(let #early = (#start, __tmg_in.at());))
            .into_iter()
            .collect();
        if let Some(name) = binding.span.as_ref().map(|name| &name.ident).filter(|_| names.span) {
            after.extend(quote!(let #range = __tmg_in.span(#start);));
            variables.extend(quote!(let #name = #range;));
        }
        let pattern = binding.pattern.as_ref().filter(|_| names.pattern);
        variables.extend(
            pattern.map(|pattern| destructure(pattern, &quote!(__tmg_in.source().get(#start)))),
        );
        (quote!(#before #inner #after), variables)
    }

    /// Only an action that fails needs to know where its sequence's first token stands.
    pub fn action(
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
        quote_spanned! {located(action.loc)=>
            __tmg_in.act(#from, || {
                #value
                #[allow(unreachable_code)]
                __tmg::Ok(__tmg_value)
            })?
        }
    }
}
