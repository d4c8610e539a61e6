//! What the `tmg` command needs of a schema.

use tmg_runtime::__private::Way;
use tmg_runtime::__private::support::schema::SchemaStart;
use tmg_tables::schema as table;

use crate::emit::tables::{borrowed, narrow};
use crate::kinds::kind::Job;
use crate::kinds::kind::tools::{Interpretation, Request, Row};
use crate::kinds::schema::{Form, Schema, Symbols};

pub fn explain(schema: &Schema) -> Vec<Row> {
    let variables = schema.variables.len();
    vec![
        ("machine", format!("recognizer functions for {variables} variables in normal form")),
        ("bound", "linear".into()),
        ("memoized", "every loop and cycle of calls".into()),
    ]
}

pub fn interpret(schema: &Schema, job: &Job<'_>, request: &mut Request<'_>) {
    let labels = schema.trace_labels();
    let labels = borrowed(&labels);
    with_table(schema, |table| {
        let start = SchemaStart(table, schema.starts[request.entry] as u32);
        (request.work)(Interpretation::on_tables(job, Way::Schema(start, &labels), &schema.names));
    });
}

/// Runs `work` on the schema as the runtime reads it.
fn with_table<T>(schema: &Schema, work: impl FnOnce(&table::Schema<'_>) -> T) -> T {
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
        table::Variable(
            form,
            variable.role,
            variable.rule as u32,
            variable.catches.map(|own| own as u32),
        )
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
