//! Lists the chunks of PNG files: `cargo run --release --example png -- FILE…`

#[path = "../common/mod.rs"]
mod common;
mod grammar;

use std::process::ExitCode;

fn main() -> ExitCode {
    common::run(("examples/png/sample.png", include_bytes!("sample.png")), |name, bytes| {
        // Binary input has no lines, so the offset says more than a report would.
        let chunks = grammar::png::file(bytes).map_err(|error| {
            format!("error: {name}, byte {}: {}", error.offset(), error.message())
        })?;
        let chunks: Vec<String> = chunks
            .iter()
            .map(|chunk| format!("{} ({} bytes)", chunk.kind, chunk.data.len()))
            .collect();
        Ok(chunks.join(", "))
    })
}
