//! Checks large JSON files on all cores:
//! `cargo run --release --features rayon --example parallel_json -- FILE…`

#[path = "../common/mod.rs"]
mod common;
mod grammar;

use std::process::ExitCode;
use std::time::Instant;

use grammar::json;

fn main() -> ExitCode {
    common::run(
        ("examples/json/sample.json", include_bytes!("../json/sample.json")),
        |name, bytes| {
            let text = tmg::decode(bytes).map_err(|error| error.report(name, bytes).to_string())?;
            let start = Instant::now();
            json::value::par_recognize(&text)
                .map_err(|error| error.report(name, &*text).to_string())?;
            Ok(format!("valid JSON, {} bytes checked in {:.1?}", text.len(), start.elapsed()))
        },
    )
}
