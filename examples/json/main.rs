//! Checks JSON files: `cargo run --release --example json -- FILE…`
//!
//! With no file it checks a sample. The exit status is 0 if all are valid, 1 if one is not, and 2
//! if one cannot be read.

mod grammar;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fs};

use grammar::json;

const VALID: u8 = 0;
const INVALID: u8 = 1;
const UNREADABLE: u8 = 2;

fn main() -> ExitCode {
    let paths: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    if paths.is_empty() {
        return check("examples/json/sample.json", include_bytes!("sample.json")).into();
    }
    let statuses = paths.iter().map(|path| {
        let name = path.to_string_lossy().replace(char::is_control, "\u{FFFD}");
        match fs::read(path) {
            Ok(bytes) => check(&name, &bytes),
            Err(error) => {
                eprintln!("error: cannot read {name}: {error}");
                UNREADABLE
            }
        }
    });
    statuses.max().unwrap_or(VALID).into()
}

fn check(name: &str, bytes: &[u8]) -> u8 {
    let report = match tmg::decode(bytes) {
        Ok(text) => json::value(&text).err().map(|error| error.report(name, &*text).to_string()),
        Err(error) => Some(error.report(name, bytes).to_string()),
    };
    if let Some(report) = report {
        eprintln!("{report}\n");
        return INVALID;
    }
    // A reader such as `head` may have gone; the exit status still counts.
    let _ = writeln!(io::stdout(), "{name}: valid JSON");
    VALID
}
