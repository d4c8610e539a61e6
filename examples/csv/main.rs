//! Prints the records of CSV files: `cargo run --release --example csv -- FILE…`

#[path = "../common/mod.rs"]
mod common;
mod grammar;

use std::process::ExitCode;

fn main() -> ExitCode {
    common::run(("examples/csv/sample.csv", include_bytes!("sample.csv")), |name, bytes| {
        let text = tmg::decode(bytes).map_err(|error| error.report(name, bytes).to_string())?;
        let records =
            grammar::csv::table(&text).map_err(|error| error.report(name, &*text).to_string())?;
        let lines: Vec<String> = records.iter().map(|record| format!("\n{record:?}")).collect();
        Ok(format!("records: {}{}", records.len(), lines.concat()))
    })
}
