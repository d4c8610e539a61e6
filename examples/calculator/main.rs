//! A calculator with a prompt: `cargo run --example calculator`
//!
//! Each line is an expression, or an assignment such as `r = 2 ^ 0.5`. `ans` is the latest result.
//! When the lines come from a file or a pipe, the exit status is 1 if one has an error.

mod grammar;

use std::f64::consts::{E, PI};
use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::process::ExitCode;

use grammar::{Variables, calculator};

fn main() -> ExitCode {
    let run = if io::stdin().is_terminal() { prompt } else { batch };
    let mut is_right = true;
    match run(&mut Variables::from([("pi".into(), PI), ("e".into(), E)]), &mut is_right) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
        // A reader such as `head` may have gone; the lines so far still count.
        _ => ExitCode::from(u8::from(!is_right)),
    }
}

/// Somebody who types a faulty line can try again, so that is no failure.
fn prompt(variables: &mut Variables, _is_right: &mut bool) -> io::Result<()> {
    eprint!("Try `r = 1 + 2 * 3`, and then `pi * r ^ 2`. End with Ctrl-D.\n> ");
    for line in io::stdin().lock().lines() {
        let line = line?;
        match evaluate(&line, variables) {
            Ok(value) => print(value)?,
            Err(error) => eprintln!("{}", error.report("input", &line)),
        }
        eprint!("> ");
    }
    Ok(())
}

/// Clears `is_right` at the first line that has an error.
fn batch(variables: &mut Variables, is_right: &mut bool) -> io::Result<()> {
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    for (number, line) in (1..).zip(tmg::decode(&bytes).map_err(io::Error::other)?.lines()) {
        match evaluate(line, variables) {
            Ok(value) => print(value)?,
            Err(error) => {
                eprintln!("error: {number}:{}: {}", error.column(), error.message());
                *is_right = false;
            }
        }
    }
    Ok(())
}

fn print(value: Option<f64>) -> io::Result<()> {
    value.map_or(Ok(()), |value| writeln!(io::stdout(), "{value}"))
}

/// A blank line has no value.
fn evaluate(line: &str, variables: &mut Variables) -> Result<Option<f64>, tmg::Error> {
    if line.trim().is_empty() {
        return Ok(None);
    }
    let (target, value) = calculator::line(line, variables)?;
    variables.extend(target.into_iter().chain(["ans"]).map(|name| (name.into(), value)));
    Ok(Some(value))
}
