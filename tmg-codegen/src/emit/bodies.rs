//! The pieces that each kind of block makes the bodies of its entry points from.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Generics;
use super::api::Call;
use super::builder::UserGenerics;
use crate::base::symbols::Alphabet;
use crate::syntax::ast::Block;

/// The inside of an entry point of a `pub` rule.
pub struct EntryContext<'s> {
    pub block: &'s Block,
    /// The index of the rule among those of its block.
    pub rule: usize,
    /// The index of the rule among those that are `pub`.
    pub entry: usize,
    pub(super) generics: Generics,
    /// The parameter that holds the input.
    pub(super) input: Ident,
}

/// The bytes that a recognizer reads for `input`.
pub fn bytes(block: &Block, input: &Ident) -> TokenStream {
    match block.alphabet {
        Alphabet::Text => quote!(#input.as_bytes()),
        Alphabet::Bytes => quote!(#input),
        Alphabet::Tokens => quote!(&__tmg::stand_ins(#input)),
    }
}

impl EntryContext<'_> {
    pub fn bytes(&self) -> TokenStream {
        bytes(self.block, &self.input)
    }

    /// The two arguments that a run takes: the bytes, and the hooks.
    pub fn run_arguments(&self) -> TokenStream {
        let bytes = self.bytes();
        let input = &self.input;
        if self.generics.has_hooks {
            quote!(#bytes, &__tmg::Source(#input))
        } else {
            quote!(#bytes, ())
        }
    }

    /// The runtime's handle on the recognizer function `whole`, and on what explains its rejections.
    pub fn handle(&self, whole: &Ident, explainer: &TokenStream) -> TokenStream {
        let arguments = self.run_arguments();
        quote!(__tmg::GRAMMAR.entry(__tmg::#whole, #explainer, #arguments))
    }

    /// Runs the `builder` of the rule's value on a [`Self::handle`].
    pub fn value(&self, handle: &TokenStream, builder: &Ident) -> TokenStream {
        let names = self.block.arguments.iter().map(|(name, _)| &name.ident);
        let generics = UserGenerics::all(self.block).turbofish();
        let input = &self.input;
        quote!(#handle.value(#input, |__tmg_in| #builder #generics(__tmg_in #(, #names)*)))
    }

    /// `matches`, `profile` or `recognize`, by the recognizer function `whole` and its handle.
    pub fn recognition(&self, call: Call, whole: &Ident, handle: &TokenStream) -> TokenStream {
        let arguments = self.run_arguments();
        match call {
            Call::Matches => quote!(__tmg::LIMITS.matches(__tmg::#whole, #arguments)),
            Call::Profile => quote!(#handle.profile(__tmg::#whole)),
            _ => quote!(#handle.recognize().map(|_| ())),
        }
    }

    /// The body of `matches`, `profile` or `recognize`, for a `machine` of the runtime that reads a
    /// table.
    pub fn recognition_on_table(&self, call: Call, machine: &TokenStream) -> TokenStream {
        let bytes = self.bytes();
        match call {
            Call::Matches => quote!(#machine.matches(#bytes)),
            Call::Profile => quote!(#machine.profile(#bytes)),
            _ => quote!(#machine.recognize(#bytes)),
        }
    }
}
