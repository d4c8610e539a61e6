//! The code of a schema: recognizer functions, and a table from which the runtime explains a
//! rejection and finds a tree.

use proc_macro2::TokenStream;
use quote::quote;

use super::lower::lower;
use super::{Form, Role, Schema, Symbols, Variable};
use crate::emit::constants::Constants;
use crate::emit::tables::{alphabet, number, numbers, option, slice};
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

/// The body of the function `call` of an entry.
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

/// The static `SCHEMA`. Its sets of symbols are added to the `constants`.
fn table(schema: &Schema, constants: &mut Constants) -> TokenStream {
    let alphabet = alphabet(schema.alphabet);
    let successes = number(schema.successes);
    let combine = slice(&schema.combine, |row| numbers(row));
    let names = &schema.names;
    let variables = slice(&schema.variables, |written| variable(written, constants));
    quote! {
        pub(super) static SCHEMA: schema::Schema<'_> = {
            use support::schema::{Form, Role, Variable};
            schema::Schema {
                alphabet: #alphabet,
                successes: #successes,
                combine: #combine,
                names: &[#(#names),*],
                variables: #variables,
            }
        };
    }
}

fn variable(variable: &Variable, constants: &mut Constants) -> TokenStream {
    let (form, fields) = match &variable.form {
        Form::Missing => (quote!(Missing), Vec::new()),
        Form::Outcome(outcome) => (quote!(Outcome), vec![number(*outcome)]),
        Form::Read(sets, otherwise) => {
            let sets = slice(sets, |Symbols { name, set, outcome }| {
                let set = constants.class(set.flips());
                let outcome = number(*outcome);
                quote!(schema::Symbols(#name, #set, #outcome))
            });
            (quote!(Read), vec![sets, number(*otherwise)])
        }
        &Form::Either(first, then, otherwise) => {
            (quote!(Either), vec![number(first), number(then), number(otherwise)])
        }
        Form::Branch(first, arms) => (quote!(Branch), vec![number(*first), numbers(arms)]),
    };
    let form = if fields.is_empty() { form } else { quote!(#form(#(#fields),*)) };
    let role = match variable.role {
        Role::Node => quote!(Node),
        Role::Hidden => quote!(Hidden),
        Role::Part => quote!(Part),
        Role::Negation => quote!(Negation),
    };
    let rule = number(variable.rule);
    let catches = option(variable.catches.map(number));
    quote!(Variable(Form::#form, Role::#role, #rule, #catches))
}

/// Runs `work` on the schema as the runtime reads it: the value that [`table`] writes as Rust.
#[cfg(feature = "tools")]
pub fn with_schema<T>(
    schema: &Schema,
    work: impl FnOnce(&tmg_tables::schema::Schema<'_>) -> T,
) -> T {
    use tmg_tables::schema as table;

    use crate::emit::tables::{borrowed, narrow};

    fn symbols(Symbols { name, set, outcome }: &Symbols) -> table::Symbols<'_> {
        table::Symbols(name, set.flips(), *outcome as u32)
    }
    let parts = schema.variables.iter().map(|variable| match &variable.form {
        Form::Read(sets, _) => (sets.iter().map(symbols).collect(), Vec::new()),
        form => (Vec::new(), narrow(&form.callees())),
    });
    let parts: Vec<(Vec<table::Symbols<'_>>, Vec<u32>)> = parts.collect();
    let variables = schema.variables.iter().zip(&parts).map(|(variable, (sets, callees))| {
        let form = match variable.form {
            Form::Missing => table::Form::Missing,
            Form::Outcome(outcome) => table::Form::Outcome(outcome as u32),
            Form::Read(_, otherwise) => table::Form::Read(sets, otherwise as u32),
            Form::Either(..) => table::Form::Either(callees[0], callees[1], callees[2]),
            Form::Branch(..) => table::Form::Branch(callees[0], &callees[1..]),
        };
        let catches = variable.catches.map(|outcome| outcome as u32);
        table::Variable(form, variable.role, variable.rule as u32, catches)
    });
    let rows: Vec<Vec<u32>> = schema.combine.iter().map(|row| narrow(row)).collect();
    work(&table::Schema {
        alphabet: schema.alphabet.into(),
        successes: schema.successes as u32,
        combine: &rows.iter().map(Vec::as_slice).collect::<Vec<&[u32]>>(),
        names: &borrowed(&schema.names),
        variables: &variables.collect::<Vec<table::Variable<'_>>>(),
    })
}
