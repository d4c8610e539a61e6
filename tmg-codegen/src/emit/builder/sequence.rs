//! Sequences: bindings become variables, and an action a closure that sees them.

use proc_macro2::{Delimiter, Group, Ident, TokenStream};
use quote::{quote, quote_spanned};

use super::{Code, Writer, located};
use crate::check::clause::BindingId;
use crate::passes::plan::{Names, Part, Start, Yield};
use crate::syntax::ast::Rust;

/// The statements of `code`, and one that gives its value to `pattern`.
pub(super) fn bind(pattern: &TokenStream, Code { statements, value }: Code) -> TokenStream {
    let value = value.unwrap_or_else(|| quote!(()));
    quote!(#statements let #pattern = #value;)
}

/// The statement that gives the value of the user's `code` to `pattern`. Its braces get the span of
/// those that the user wrote.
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
    /// The variable for the span of an early binding.
    fn span_name(&self, binding: BindingId) -> Ident {
        self.local(&format!("span{binding}"))
    }

    /// The variables for the spans of several early bindings, with commas between them.
    pub(super) fn span_names(&self, bindings: &[BindingId]) -> TokenStream {
        let names = bindings.iter().map(|&binding| self.span_name(binding));
        quote!(#(#names),*)
    }

    pub(super) fn sequence(
        &mut self,
        parts: &[Part<'g>],
        gives: &Yield<'g>,
        expected: Option<&TokenStream>,
    ) -> Code {
        let mut code = Code::default();
        let mut start = None;
        if let Yield::Action(_, from) = gives {
            let name = self.fresh("start");
            if !matches!(from, Start::Seed) {
                code.statements.extend(quote!(let #name = __tmg_in.at();));
            }
            start = Some(name);
        }
        // The user's variables that only the action uses are declared just before it.
        let mut deferred = TokenStream::new();
        for (index, Part { step, names }) in parts.iter().enumerate() {
            let is_given = matches!(gives, Yield::Part(given) if *given == index);
            let inner = self.step(step, if is_given { expected } else { None });
            if is_given && names.is_none() && index + 1 == parts.len() {
                code.statements.extend(inner.statements);
                code.value = inner.value;
                break;
            }
            let mut value = None;
            let inner = if is_given || names.as_ref().is_some_and(|(names, _)| names.value) {
                let name = value.insert(self.fresh("value"));
                bind(&quote!(#name), inner)
            } else {
                inner.contents()
            };
            if let Some((names, start)) = names {
                let (inner, variables) = self.named(*names, start, inner, &mut value);
                code.statements.extend(inner);
                let place = if names.are_deferred { &mut deferred } else { &mut code.statements };
                place.extend(variables);
            } else {
                code.statements.extend(inner);
            }
            if is_given {
                code.value = Some(quote!(#value));
            }
        }
        if let (Yield::Action(action, from), Some(start)) = (gives, start) {
            code.statements.extend(deferred);
            code.value = Some(self.action(action, from, &start, expected));
        }
        // The user's variables must not outlive their sequence, so it becomes a block.
        match (parts.iter().any(|part| part.names.is_some()), code.value.is_some()) {
            (false, _) => code,
            (true, true) => Code::giving(code.expression()),
            (true, false) => Code::of(code.expression()),
        }
    }

    /// For a part that binds `names`, gives two lists of statements. The first is the part's own,
    /// `inner`, with those that find its span. The second declares the user's variables. `value`
    /// names the variable that holds the part's value, and becomes the user's variable if the value
    /// moves there.
    fn named(
        &mut self,
        names: Names,
        start: &Start,
        inner: TokenStream,
        value: &mut Option<Ident>,
    ) -> (TokenStream, TokenStream) {
        let binding = &self.builders.checked.grammar.bindings[names.binding];
        let mut variables = TokenStream::new();
        if let Some(name) = &binding.value
            && names.value
            && name.ident != "_"
        {
            let name = &name.ident;
            variables.extend(quote!(let #name = #value;));
            *value = Some(name.clone());
        }
        if !names.span && !names.pattern && !binding.is_early {
            return (inner, variables);
        }
        let (mut statements, start) = self.start(start);
        statements.extend(inner);
        if binding.is_early {
            let span = self.span_name(names.binding);
            let cursor = &self.cursor;
            statements.extend(quote!(let #span = (#start, #cursor.at());));
        }
        if let (Some(name), true) = (&binding.span, names.span) {
            let name = &name.ident;
            let range = self.fresh("range");
            statements.extend(quote!(let #range = __tmg_in.span(#start);));
            variables.extend(quote!(let #name = #range;));
        }
        if let (Some(pattern), true) = (&binding.pattern, names.pattern) {
            variables.extend(destructure(pattern, &quote!(__tmg_in.source().get(#start))));
        }
        (statements, variables)
    }

    /// An expression that runs `action`, whose sequence began at the variable `at`. If the action
    /// fails, the runtime skips from there to place the error at the sequence's first token.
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
