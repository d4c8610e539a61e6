//! What the `tmg` command needs of a schema.

use tmg_runtime::__private::Way;
use tmg_runtime::__private::support::schema::SchemaStart;

use super::Schema;
use super::emit::with_schema;
use crate::emit::tables::borrowed;
use crate::kinds::kind::Job;
use crate::kinds::kind::tools::{Interpretation, Request, Row};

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
    with_schema(schema, |table| {
        let start = SchemaStart(table, schema.starts[request.entry] as u32);
        (request.work)(Interpretation::on_tables(job, Way::Schema(start, &labels), &schema.names));
    });
}
