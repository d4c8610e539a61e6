//! What the entry points of a rule call, by the kind of its block.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::api::Call;
use super::builder::UserGenerics;
use super::{Generics, items, number};
use crate::base::symbols::Alphabet;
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
    /// The rank counter does all but trees. With a lexer, it streams.
    Terms {
        whole: (Ident, usize),
        tree: Ident,
        has_lexer: bool,
    },
    /// The first dot of the start.
    Earley(usize),
    Pushdown,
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
            Machine::Descent { whole: (whole, node), .. }
            | Machine::Terms { whole: (whole, node), .. } => (whole, number(*node)),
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
                    Call::IsAmbiguous => quote!(recognize(input).map(|()| false)),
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
                let start = quote!(__tmg::schema::SchemaStart(&__tmg::SCHEMA, #variable));
                let (grammar, whole) = (quote!(&__tmg::GRAMMAR), quote!(__tmg::#whole));
                match call {
                    Call::Matches => {
                        quote!(__tmg::schema::SchemaStart::matches(#grammar, #whole, #bytes))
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
            Machine::Terms { tree, .. } => self.of_terms(call, tree, input),
            Machine::Earley(dot) => {
                let (bytes, dot) = (self.bytes(input), number(*dot));
                let start = quote!(__tmg::earley::EarleyStart(&__tmg::EARLEY, #dot));
                match call {
                    Call::Tree => quote!(#start.tree(input, __tmg::RULES)),
                    Call::IsAmbiguous => quote!(#start.is_ambiguous(#bytes)),
                    _ => on_table(call, &start, &bytes),
                }
            }
            Machine::Pushdown => on_table(
                call,
                &quote!(__tmg::pushdown::PushdownRun::new(&__tmg::PUSHDOWN)),
                &self.bytes(input),
            ),
        }
    }

    fn of_terms(&self, call: Call, tree: &Ident, input: &Ident) -> TokenStream {
        let (bytes, entry) = (self.bytes(input), self.entry(input));
        let count =
            |goal: TokenStream| quote!(__tmg::count::<()>(#bytes, __tmg::terms::TermsGoal::#goal));
        let (term, prefix) = (count(quote!(Term)), count(quote!(Prefix)));
        match call {
            Call::Matches => quote!(#term.is_ok()),
            Call::Tree => {
                quote!(recognize(input)?; #entry.tree(input, __tmg::RULES, super::__tmg_tree::#tree))
            }
            Call::Prefix => quote!(#prefix.into_result(#bytes).map(|(_, end)| end)),
            Call::Recover => quote!(__tmg::Tree::or_error(tree(input), input, __tmg::RULES, 0)),
            Call::Profile => {
                quote!(__tmg::count(#bytes, __tmg::terms::TermsGoal::Term).into_profile(__tmg::GRAMMAR.rules))
            }
            Call::ParRecognize
                if matches!(self.entry.machine, Machine::Terms { has_lexer: true, .. }) =>
            {
                quote!(__tmg::terms::Count::in_chunks(&__tmg::SIGNATURE, #bytes, schedule).into_result(#bytes).map(|_| ()))
            }
            Call::ParRecognize => quote!(let _ = schedule; recognize(input)),
            _ => quote!(#term.into_result(#bytes).map(|_| ())),
        }
    }

    /// What the block's module has beside its rules.
    pub fn items(&self) -> TokenStream {
        match self.entry.machine {
            Machine::Floyd { .. } => items::tables(&quote!(__tmg::AUTOMATON.tables)),
            Machine::Terms { has_lexer, .. } => {
                let bytes = self.bytes(&format_ident!("input"));
                let rank = quote!(__tmg::count::<()>(#bytes, __tmg::terms::TermsGoal::Rank).into_result(#bytes).map(|(rank, _)| rank));
                let counter = quote!(__tmg::terms::Counter::new(
                    &__tmg::SIGNATURE,
                    __tmg::terms::TermsGoal::Term
                ));
                let (rank, stream) = (
                    items::rank(self.block, &rank),
                    has_lexer.then(|| items::stream(&quote!(terms::Counter), &counter)),
                );
                quote!(#rank #stream)
            }
            Machine::Pushdown => items::stream(
                &quote!(pushdown::PushdownRun),
                &quote!(__tmg::pushdown::PushdownRun::new(&__tmg::PUSHDOWN)),
            ),
            _ => TokenStream::new(),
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

/// For a `machine` that is all in the runtime.
fn on_table(call: Call, machine: &TokenStream, bytes: &TokenStream) -> TokenStream {
    match call {
        Call::Matches => quote!(#machine.matches(#bytes)),
        Call::Profile => quote!(#machine.profile(#bytes)),
        _ => quote!(#machine.recognize(#bytes)),
    }
}
