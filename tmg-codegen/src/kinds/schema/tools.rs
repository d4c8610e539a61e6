//! What the `tmg` command needs of a schema.

use tmg_runtime::__private::Way;
use tmg_runtime::__private::support::schema::SchemaStart;

use super::Schema;
use super::emit::with_schema;
use crate::emit::tables::borrowed;
use crate::kinds::kind::Job;
use crate::kinds::kind::tools::{Inspect, Interpretation, Request, Row};

impl Inspect for Schema {
    fn explain(&self, _job: &Job<'_>) -> Vec<Row> {
        let variables = self.variables.len();
        vec![
            ("machine", format!("recognizer functions for {variables} variables in normal form")),
            ("bound", "linear".into()),
            ("memoized", "every loop and cycle of calls".into()),
        ]
    }

    fn interpret(&self, job: &Job<'_>, request: &mut Request<'_>) {
        let labels = self.trace_labels();
        let labels = borrowed(&labels);
        with_schema(self, |table| {
            let start = SchemaStart(table, self.starts[request.entry] as u32);
            (request.work)(Interpretation::on_tables(
                job,
                Way::Schema(start, &labels),
                &self.names,
            ));
        });
    }
}
