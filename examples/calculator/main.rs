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
    match run(&mut Variables::from([("pi".into(), PI), ("e".into(), E)])) {
        Ok(is_right) => ExitCode::from(u8::from(!is_right)),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

fn prompt(variables: &mut Variables) -> io::Result<bool> {
    eprint!("Try `r = 1 + 2 * 3`, and then `pi * r ^ 2`. End with Ctrl-D.\n> ");
    for line in io::stdin().lock().lines() {
        let line = line?;
        match evaluate(&line, variables) {
            Ok(value) => print(value)?,
            Err(error) => eprintln!("{}", error.report("input", &line)),
        }
        eprint!("> ");
    }
    Ok(true)
}

/// Tells whether every line is right.
fn batch(variables: &mut Variables) -> io::Result<bool> {
    let (mut bytes, mut is_right) = (Vec::new(), true);
    io::stdin().read_to_end(&mut bytes)?;
    for (number, line) in (1..).zip(tmg::decode(&bytes).map_err(io::Error::other)?.lines()) {
        match evaluate(line, variables) {
            Ok(value) => print(value)?,
            Err(error) => {
                eprintln!("error: {number}:{}: {}", error.column(), error.message());
                is_right = false;
            }
        }
    }
    Ok(is_right)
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
