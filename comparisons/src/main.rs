//! Times JSON recognition against tmg's peers: `cargo run --release -- [FOLDER | FILE…]`
//!
//! With no argument it makes its own inputs. The exit status is 1 if a target is missed.

mod inputs;
mod json;
mod race;

use std::env;
use std::path::PathBuf;
use std::process::ExitCode;

use json::{CONTENDERS, Contender};

fn main() -> ExitCode {
    let paths: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    let inputs = match inputs::load(&paths) {
        Ok(inputs) => inputs,
        Err(message) => {
            eprintln!("error: {message}");
            return ExitCode::from(2);
        }
    };
    let mut seconds: Vec<Vec<f64>> = Vec::new();
    for input in &inputs {
        if let Some(contender) =
            CONTENDERS.iter().find(|contender| !(contender.accepts)(&input.text))
        {
            eprintln!("error: {} rejects {}", contender.name, input.name);
            return ExitCode::from(2);
        }
        seconds.push(race::median_seconds(
            &CONTENDERS.map(|contender| contender.accepts),
            &input.text,
        ));
    }

    println!("Time against tmg's; above 1, tmg is faster.\n");
    let names: Vec<&str> = inputs.iter().map(|input| input.name.as_str()).collect();
    println!("| recognizer | {} | geometric mean | target |", names.join(" | "));
    println!("|---|{}---:|---|", "---:|".repeat(names.len()));
    let speeds: Vec<f64> = inputs
        .iter()
        .zip(&seconds)
        .map(|(input, row)| input.text.len() as f64 / row[0] / 1e6)
        .collect();
    let cells: Vec<String> = speeds
        .iter()
        .chain([&geometric_mean(&speeds)])
        .map(|speed| format!("{speed:.0} MB/s"))
        .collect();
    println!("| {} | {} | |", CONTENDERS[0].name, cells.join(" | "));
    let mut status = ExitCode::SUCCESS;
    for (index, contender) in CONTENDERS.iter().enumerate().skip(1) {
        let ratios: Vec<f64> = seconds.iter().map(|row| row[index] / row[0]).collect();
        if !print_row(contender, &ratios) {
            status = ExitCode::FAILURE;
        }
    }
    status
}

/// Tells whether the contender's target is met.
fn print_row(contender: &Contender, ratios: &[f64]) -> bool {
    let mean = geometric_mean(ratios);
    let cells: Vec<String> =
        ratios.iter().chain([&mean]).map(|ratio| format!("{ratio:.2}×")).collect();
    let is_met = contender.target.is_met(mean, ratios);
    println!(
        "| {} | {} | {}{} |",
        contender.name,
        cells.join(" | "),
        contender.target,
        if is_met { "" } else { ": missed" }
    );
    is_met
}

fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}
