//! Checks JSON files, and says what each holds: `cargo run --release --example json -- FILE…`

#[path = "../common/mod.rs"]
mod common;
mod grammar;
mod value;

use std::process::ExitCode;

use grammar::json;
use value::Value;

fn main() -> ExitCode {
    common::run(("examples/json/sample.json", include_bytes!("sample.json")), |name, bytes| {
        let text = tmg::decode(bytes).map_err(|error| error.report(name, bytes).to_string())?;
        let contents = match json::value(&text) {
            Ok(value) => Ok(describe(&value)),
            // Recognition allows much deeper nesting than values do.
            Err(error) if error.kind() == tmg::ErrorKind::TooDeep => {
                json::value::recognize(&text).map(|()| "deeply nested".into())
            }
            Err(error) => Err(error),
        };
        contents
            .map(|contents| format!("valid JSON, {contents}"))
            .map_err(|error| error.report(name, &*text).to_string())
    })
}

fn describe(value: &Value<'_>) -> String {
    match value {
        Value::Null => "null".into(),
        Value::Bool(truth) => truth.to_string(),
        Value::Number(number) => format!("the number {number:?}"),
        Value::String(text) => format!("a string of length {}", text.chars().count()),
        Value::Array(items) => format!("an array of length {}", items.len()),
        Value::Object(members) => format!("an object of size {}", members.len()),
    }
}
