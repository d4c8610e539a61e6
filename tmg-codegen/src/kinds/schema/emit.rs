//! The code of a schema: recognizer functions, and a table from which the runtime explains a rejection
//! and finds a tree.

use proc_macro2::TokenStream;
use quote::quote;

use super::lower::lower;
use super::{Form, Role, Schema, Symbols, Variable};
use crate::base::collections::IntoVec;
use crate::emit::constants::Constants;
use crate::emit::tables::{alphabet, number, numbers};
use crate::emit::{Call, EntrySite, Functions, Module};
use crate::kinds::kind::Job;
use crate::passes::Compiled;

pub fn module<'j>(schema: &Schema, job: &Job<'j>) -> Module<'j> {
    // The table explains rejections and finds trees, so the program as written stays empty.
    let mut lowering = job.lowering(true);
    let plan = job.planner(&mut lowering).finish();
    let mut program = lowering.program.clone();
    lower(schema, job.index, &mut program);
    // The revisit analysis assumes that a rule reads some input before it calls itself.
    // A schema need not, so it is memoized without that analysis.
    let compiled =
        Compiled::from_programs(plan, lowering.program, program, job.options.unanalysed());

    let mut functions = job.functions(&compiled);
    let table = table(schema, &mut functions.recognizer.constants);
    let mut module = job.module();
    functions.add_to(&mut module);
    module.private.extend(table);
    module.add_entry_points(&|_| None, &|site, call| body(schema, &functions, site, call));
    module
}

fn body(
    schema: &Schema,
    functions: &Functions<'_, '_>,
    site: &EntrySite<'_>,
    call: Call,
) -> TokenStream {
    let entry = functions.compiled.optimized.entries[site.entry];
    let whole = functions.recognizer.name(entry.whole);
    let variable = number(schema.starts[site.entry]);
    let start = quote!(__tmg::schema::SchemaStart(&__tmg::SCHEMA, #variable));
    let bytes = site.bytes();
    match call {
        Call::Matches => {
            quote!(__tmg::schema::SchemaStart::matches(&__tmg::GRAMMAR, __tmg::#whole, #bytes))
        }
        Call::Tree => quote!(recognize(input)?; #start.derive(input, __tmg::RULES)),
        Call::Prefix => {
            let prefix = functions.recognizer.name(entry.prefix);
            quote!(#start.recognize(&__tmg::GRAMMAR, __tmg::#prefix, #bytes))
        }
        Call::Recover => {
            let root = number(site.rule);
            quote!(__tmg::Tree::or_error(tree(input), input, __tmg::RULES, #root))
        }
        Call::Profile => {
            quote!(#start.profile(&__tmg::GRAMMAR, (__tmg::#whole, __tmg::#whole), #bytes))
        }
        _ => quote!(#start.recognize(&__tmg::GRAMMAR, __tmg::#whole, #bytes).map(|_| ())),
    }
}

fn table(schema: &Schema, constants: &mut Constants) -> TokenStream {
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
        Form::Either(..) => (quote!(Either), form.callees().into_iter().map(number).into_vec()),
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
