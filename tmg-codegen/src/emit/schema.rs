//! The table of a schema, from which the runtime explains a rejection and finds a tree.

use proc_macro2::TokenStream;
use quote::quote;

use super::bodies::{Entry, Machine};
use super::constants::Constants;
use super::recognizer::Recognizer;
use super::{alphabet, number, numbers};
use crate::ir::Program;
use crate::kinds::schema::{Form, Role, Schema, Symbols, Variable};

pub fn entries(schema: &Schema, program: &Program, recognizer: &Recognizer) -> Vec<Entry> {
    let entry = |(entry, &variable): (&crate::ir::Entry, &usize)| {
        let (whole, prefix) = (recognizer.name(entry.whole), recognizer.name(entry.prefix));
        Entry { value: None, machine: Machine::Schema { whole, prefix, variable } }
    };
    program.entries.iter().zip(&schema.starts).map(entry).collect()
}

pub fn table(schema: &Schema, constants: &mut Constants) -> TokenStream {
    let (alphabet, successes, names) =
        (alphabet(schema.alphabet), number(schema.successes), &schema.names);
    let rows = schema.combine.iter().map(|row| numbers(row));
    let variables = schema.variables.iter().map(|own| variable(own, constants));
    quote! {
        pub(super) static SCHEMA: schema::Schema<'_> = {
            use support::schema::{Form, Role, Variable};
            schema::Schema {
                alphabet: #alphabet,
                successes: #successes,
                combine: &[#(#rows),*],
                names: &[#(#names),*],
                variables: &[#(#variables),*],
            }
        };
    }
}

fn variable(
    Variable { form, role, rule, catches }: &Variable,
    constants: &mut Constants,
) -> TokenStream {
    let mut symbols = |Symbols { name, set, outcome }: &Symbols| {
        let (set, outcome) = (constants.class(set.flips()), number(*outcome));
        quote!(schema::Symbols(#name, #set, #outcome))
    };
    let (form, fields) = match form {
        Form::Missing => (quote!(Missing), Vec::new()),
        Form::Outcome(outcome) => (quote!(Outcome), vec![number(*outcome)]),
        Form::Read(sets, otherwise) => {
            let sets = sets.iter().map(&mut symbols);
            (quote!(Read), vec![quote!(&[#(#sets),*]), number(*otherwise)])
        }
        Form::Either(..) => (quote!(Either), form.callees().into_iter().map(number).collect()),
        Form::Branch(first, arms) => (quote!(Branch), vec![number(*first), numbers(arms)]),
    };
    let fields = (!fields.is_empty()).then(|| quote!((#(#fields),*)));
    let role = match role {
        Role::Node => quote!(Node),
        Role::Hidden => quote!(Hidden),
        Role::Part => quote!(Part),
        Role::Negation => quote!(Negation),
    };
    let (rule, catches) =
        (number(*rule), catches.map(number).map_or(quote!(None), |own| quote!(Some(#own))));
    quote!(Variable(Form::#form #fields, Role::#role, #rule, #catches))
}
