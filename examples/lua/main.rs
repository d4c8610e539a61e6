//! Lists every syntax error of Lua files: `cargo run --release --example lua -- FILE…`

#[path = "../common/mod.rs"]
mod common;
mod grammar;

use std::process::ExitCode;

use grammar::lua::{self, Rule};

fn main() -> ExitCode {
    common::run(("examples/lua/sample.lua", include_bytes!("sample.lua")), |name, source| {
        let (tree, errors) = lua::chunk::recover(source);
        let functions = tree.root().descendants().filter(|node| node.rule() == Rule::body).count();
        if errors.is_empty() {
            return Ok(format!("valid Lua syntax; functions: {functions}"));
        }
        let reports: Vec<String> =
            errors.iter().map(|error| error.report(name, source).to_string()).collect();
        Err(format!(
            "{}\n\n{name}: errors: {}, functions in the rest: {functions}",
            reports.join("\n\n"),
            errors.len()
        ))
    })
}
