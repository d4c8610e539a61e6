//! A calculator with a prompt: `cargo run --example calculator`
//!
//! Each line is an expression, or an assignment such as `r = 2 ^ 0.5`. `ans` is the latest result.
//! When the lines come from a file or a pipe, the exit status is 1 if one has an error.

mod grammar;

use std::f64::consts::{E, PI};
use std::io::{self, BufRead, IsTerminal, Write};
use std::process::ExitCode;

use grammar::{Variables, calculator};

fn main() -> ExitCode {
    match session(io::stdin().is_terminal()) {
        Ok(has_failed) => ExitCode::from(u8::from(has_failed)),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

/// Tells whether a line that nobody typed has failed.
fn session(is_typed: bool) -> io::Result<bool> {
    let mut variables = Variables::from([("pi".into(), PI), ("e".into(), E)]);
    let (mut lines, mut has_failed) = (io::stdin().lock().split(b'\n'), false);
    if is_typed {
        eprintln!("Try `r = 1 + 2 * 3`, and then `pi * r ^ 2`. End with Ctrl-D.");
    }
    loop {
        if is_typed {
            eprint!("> ");
        }
        let Some(line) = lines.next() else { return Ok(has_failed) };
        match evaluate(&line?, &mut variables) {
            Ok(None) => {}
            Ok(Some(value)) => writeln!(io::stdout(), "{value}")?,
            Err(report) => {
                eprintln!("{report}");
                has_failed = !is_typed;
            }
        }
    }
}

/// A blank line has no value.
fn evaluate(line: &[u8], variables: &mut Variables) -> Result<Option<f64>, String> {
    let text = tmg::decode(line).map_err(|error| error.report("input", line).to_string())?;
    let text = text.trim_end();
    if text.is_empty() {
        return Ok(None);
    }
    let (target, value) = calculator::line(text, variables)
        .map_err(|error| error.report("input", text).to_string())?;
    variables.extend(target.into_iter().chain(["ans"]).map(|name| (name.into(), value)));
    Ok(Some(value))
}
