//! What the entry points of a rule call, by the kind of its block.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::api::Call;
use super::builder::UserGenerics;
use super::{Generics, number};
use crate::symbols::Alphabet;
use crate::syntax::ast::Block;

pub struct Entry {
    /// There is no builder of a value where recognizing is all there is to do.
    pub value: Option<Ident>,
    pub machine: Machine,
}

/// `whole` and `prefix` are recognizers, and `start` is a constant.
pub enum Machine {
    /// Each recognizer with its node of the interpreter's table.
    Descent {
        whole: (Ident, usize),
        prefix: (Ident, usize),
        tree: Ident,
    },
    Floyd {
        whole: Ident,
        start: Ident,
    },
    Schema {
        whole: Ident,
        prefix: Ident,
        variable: usize,
    },
}

pub struct Bodies<'b> {
    pub block: &'b Block,
    pub rule: usize,
    pub entry: &'b Entry,
    pub generics: &'b Generics,
}

impl Bodies<'_> {
    /// Of the rule's own function, which calls its input so.
    pub fn value(&self, input: &Ident) -> TokenStream {
        let Some(value) = &self.entry.value else { return self.with_input(Call::Recognize, input) };
        let names = self.block.arguments.iter().map(|(name, _)| &name.ident);
        let generics = UserGenerics::all(self.block).turbofish(self.generics.count());
        let entry = self.entry(input);
        quote!(#entry.value(#input, |__tmg_in| #value #generics(__tmg_in #(, #names)*)))
    }

    pub fn of(&self, call: Call) -> TokenStream {
        self.with_input(call, &format_ident!("input"))
    }

    fn bytes(&self, input: &Ident) -> TokenStream {
        match self.block.alphabet {
            Alphabet::Text => quote!(#input.as_bytes()),
            Alphabet::Bytes => quote!(#input),
            Alphabet::Tokens => quote!(&__tmg::stand_ins(#input)),
        }
    }

    /// The input and the hooks of a run.
    fn run(&self, input: &Ident) -> TokenStream {
        let bytes = self.bytes(input);
        if self.generics.has_hooks {
            quote!(#bytes, &__tmg::Source(#input))
        } else {
            quote!(#bytes, ())
        }
    }

    /// The runtime's way into a recognizer and the run that explains it.
    fn entry(&self, input: &Ident) -> TokenStream {
        let (whole, cold) = match &self.entry.machine {
            Machine::Descent { whole: (whole, node), .. } => (whole, number(*node)),
            Machine::Floyd { whole, start } => (whole, quote!(__tmg::#start)),
            _ => unreachable!("the other machines have their own ways in"),
        };
        let run = self.run(input);
        quote!(__tmg::GRAMMAR.entry(__tmg::#whole, #cold, #run))
    }

    fn with_input(&self, call: Call, input: &Ident) -> TokenStream {
        match &self.entry.machine {
            Machine::Descent { whole: (whole, _), prefix: (prefix, node), tree } => {
                let (entry, tree) = (self.entry(input), quote!(super::__tmg_tree::#tree));
                let (run, node, root) = (self.run(input), number(*node), number(self.rule));
                match call {
                    Call::Tree => quote!(#entry.tree(input, __tmg::RULES, #tree)),
                    Call::Prefix => quote!(__tmg::GRAMMAR.prefix(__tmg::#prefix, #node, #run)),
                    Call::Recover => quote!(#entry.recover(input, __tmg::RULES, #root, #tree)),
                    _ => self.recognition(call, whole, input),
                }
            }
            Machine::Floyd { whole, .. } => {
                let entry = self.entry(input);
                match call {
                    Call::Tree => quote!(#entry.derive(input, __tmg::RULES)),
                    Call::ParRecognize => quote!(#entry.recognize_on(schedule)),
                    Call::ParTree => quote!(#entry.derive_on(input, __tmg::RULES, schedule)),
                    _ => self.recognition(call, whole, input),
                }
            }
            Machine::Schema { whole, prefix, variable } => {
                let (bytes, variable, root) =
                    (self.bytes(input), number(*variable), number(self.rule));
                let start = quote!(__tmg::schema::Start(&__tmg::SCHEMA, #variable));
                let (grammar, whole) = (quote!(&__tmg::GRAMMAR), quote!(__tmg::#whole));
                match call {
                    Call::Matches => {
                        quote!(__tmg::schema::Start::matches(#grammar, #whole, #bytes))
                    }
                    Call::Tree => quote!(recognize(input)?; #start.derive(input, __tmg::RULES)),
                    Call::Prefix => quote!(#start.recognize(#grammar, __tmg::#prefix, #bytes)),
                    Call::Recover => {
                        quote!(__tmg::Tree::or_error(tree(input), input, __tmg::RULES, #root))
                    }
                    Call::Profile => quote!(#start.profile(#grammar, (#whole, #whole), #bytes)),
                    _ => quote!(#start.recognize(#grammar, #whole, #bytes).map(|_| ())),
                }
            }
        }
    }

    /// What needs only the recognizer `whole`.
    fn recognition(&self, call: Call, whole: &Ident, input: &Ident) -> TokenStream {
        let (entry, run) = (self.entry(input), self.run(input));
        match call {
            Call::Matches => quote!(__tmg::LIMITS.matches(__tmg::#whole, #run)),
            Call::Profile => quote!(#entry.profile(__tmg::#whole)),
            _ => quote!(#entry.recognize().map(|_| ())),
        }
    }
}
