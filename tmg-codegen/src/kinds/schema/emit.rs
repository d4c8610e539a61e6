//! The code of a schema: recognizer functions, and a table from which the runtime explains a
//! rejection and finds a tree.

use proc_macro2::TokenStream;
use quote::quote;
use tmg_tables::schema;

use super::lower::lower;
use super::{Form, Schema, Symbols};
use crate::base::collections::IntoVec;
use crate::emit::tables::{borrowed, narrow, number};
use crate::emit::{Call, Data, EntryContext, Functions, Module, data};
use crate::kinds::kind::Job;
use crate::passes::Compiled;

pub fn module<'j>(schema: &Schema, job: &Job<'j>) -> Module<'j> {
    // The table explains rejections and finds trees, so the program as written stays empty.
    let mut lowering = job.lowering(true);
    let plan = job.planner(&mut lowering).finish();
    let mut program = lowering.program.clone();
    lower(schema, job.index, &mut program);
    // The analysis that decides what to memoize assumes that a rule reads some input before it
    // calls itself. A schema need not, so it is memoized without that analysis.
    let compiled =
        Compiled::from_programs(plan, lowering.program, program, job.options.unanalysed());

    let functions = job.functions(&compiled);
    let table = with_schema(schema, |table| table.to_rust());
    let mut module = job.module();
    functions.add_to(&mut module);
    module.private.extend(quote!(pub(super) static SCHEMA: schema::Schema<'_> = #table;));
    module.add_entry_points(&|_| None, &|context, call| body(schema, &functions, context, call));
    module
}

/// The body of the function `call` of an entry.
fn body(
    schema: &Schema,
    functions: &Functions<'_, '_>,
    context: &EntryContext<'_>,
    call: Call,
) -> TokenStream {
    let entry = functions.compiled.optimized.entries[context.entry];
    let whole = functions.recognizer.name(entry.whole);
    let variable = number(schema.starts[context.entry]);
    let start = quote!(__tmg::schema::SchemaStart(&__tmg::SCHEMA, #variable));
    let bytes = context.bytes();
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
            let root = number(context.rule);
            quote!(__tmg::Tree::or_error(tree(input), input, __tmg::RULES, #root))
        }
        Call::Profile => {
            quote!(#start.profile(&__tmg::GRAMMAR, (__tmg::#whole, __tmg::#whole), #bytes))
        }
        _ => quote!(#start.recognize(&__tmg::GRAMMAR, __tmg::#whole, #bytes).map(|_| ())),
    }
}

/// Runs `work` on the schema as the runtime reads it.
pub fn with_schema<T>(written: &Schema, work: impl FnOnce(&schema::Schema<'_>) -> T) -> T {
    // The variables of the table borrow these two lists.
    let callees =
        written.variables.iter().map(|variable| narrow(&variable.form.callees())).into_vec();
    let mut sets = vec![Vec::new(); written.variables.len()];
    let mut variables = Vec::new();
    for (id, sets) in sets.iter_mut().enumerate() {
        let variable = &written.variables[id];
        let callees = &callees[id];
        let form = match variable.form {
            Form::Missing => schema::Form::Missing,
            Form::Outcome(outcome) => schema::Form::Outcome(outcome as u32),
            Form::Read(ref read, otherwise) => {
                for Symbols { name, set, outcome } in read {
                    sets.push(schema::Symbols(name, set.flips(), *outcome as u32));
                }
                schema::Form::Read(sets, otherwise as u32)
            }
            Form::Either(..) => schema::Form::Either(callees[0], callees[1], callees[2]),
            Form::Branch(..) => schema::Form::Branch(callees[0], &callees[1..]),
        };
        let catches = variable.catches.map(|outcome| outcome as u32);
        variables.push(schema::Variable(form, variable.role, variable.rule as u32, catches));
    }
    let rows = written.combine.iter().map(|row| narrow(row)).into_vec();
    work(&schema::Schema {
        alphabet: written.alphabet.into(),
        successes: written.successes as u32,
        combine: &rows.iter().map(Vec::as_slice).into_vec(),
        names: &borrowed(&written.names),
        variables: &variables,
    })
}

data! {
    struct schema::Schema<'_> { alphabet, successes, combine, names, variables };
    struct schema::Variable<'_>(form, role, rule, catches);
    struct schema::Symbols<'_>(name, set, outcome);
    enum schema::Role { Node, Hidden, Part, Negation };
    enum schema::Form<'_> {
        Missing, Outcome(outcome), Read(sets, otherwise), Either(b, c, d), Branch(first, arms),
    };
}
