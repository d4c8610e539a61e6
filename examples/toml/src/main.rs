//! Checks the syntax of TOML files: `cargo run --release --package toml-example -- FILE…`

#[path = "../../common/mod.rs"]
mod common;

use std::process::ExitCode;

tmg_runtime::include_grammar!("toml");

fn main() -> ExitCode {
    common::run(("examples/toml/sample.toml", include_bytes!("../sample.toml")), |name, bytes| {
        if bytes.starts_with(b"\xFF\xFE") || bytes.starts_with(b"\xFE\xFF") {
            return Err(format!("error: {name} is UTF-16, and TOML must be UTF-8"));
        }
        let text =
            tmg_runtime::decode(bytes).map_err(|error| error.report(name, bytes).to_string())?;
        // `decode` has dropped one mark, and the grammar would allow another.
        if text.starts_with('\u{FEFF}') {
            return Err(format!("error: {name} starts with two byte-order marks"));
        }
        let tree =
            toml::document::tree(&text).map_err(|error| error.report(name, &*text).to_string())?;
        let count =
            |rule: toml::Rule| tree.root().children().filter(|node| node.rule() == rule).count();
        let tables = count(toml::Rule::table) + count(toml::Rule::array_table);
        Ok(format!(
            "valid TOML syntax; pairs: {}, table headers: {tables}",
            count(toml::Rule::pair)
        ))
    })
}
