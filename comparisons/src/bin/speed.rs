//! Times tmg against its peers: `cargo run --release -- [FOLDER | FILE]…`
//!
//! For a language with no file among the arguments, it makes its own inputs. With `RACE` set, it
//! runs only the races whose titles hold that text. With `CHART` set, it draws JSON
//! recognition into that file. The exit status is 1 if a target is missed.

use std::process::ExitCode;
use std::{env, fs};

use comparisons::inputs::{self, Input};
use comparisons::race::{Contender, Race, Target};
use comparisons::{RACES, chart, json, parallel, timing};

fn main() -> ExitCode {
    let filter = env::var("RACE").unwrap_or_default();
    println!("Each cell is a time divided by tmg's; above 1, tmg is faster.");
    let mut races = RACES.iter().filter(|race| race.title.contains(&filter));
    match races.try_fold(true, |are_met, race| {
        let inputs = inputs::from_arguments(race.extension)?;
        let is_met = run(race, &inputs)?;
        let join_is_small =
            race.title != parallel::RACE.title || parallel::print_join_share(&inputs);
        Ok::<bool, String>(are_met && is_met && join_is_small)
    }) {
        Ok(are_met) => ExitCode::from(u8::from(!are_met)),
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::from(2)
        }
    }
}

/// Tells whether every target is met.
fn run(race: &Race, inputs: &[Input]) -> Result<bool, String> {
    let parsers: Vec<timing::Parser> =
        race.contenders.iter().map(|contender| contender.accepts).collect();
    let mut seconds: Vec<Vec<f64>> = Vec::new();
    for input in inputs {
        if let Some(contender) =
            race.contenders.iter().find(|contender| !(contender.accepts)(&input.text))
        {
            return Err(format!("{} rejects {}", contender.name, input.name));
        }
        seconds.push(timing::median_seconds(&parsers, &input.text));
    }
    let names: Vec<&str> = inputs.iter().map(|input| input.name.as_str()).collect();
    println!("\n| {} | {} | geometric mean | target |", race.title, names.join(" | "));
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
    println!("| {} | {} | |", race.contenders[0].name, cells.join(" | "));
    let ratios =
        |index: usize| -> Vec<f64> { seconds.iter().map(|row| row[index] / row[0]).collect() };
    if let Some(path) = env::var_os("CHART").filter(|_| race.title == json::RECOGNITION.title) {
        let is_drawn = |(_, contender): &(usize, &Contender)| {
            matches!(contender.target, Target::AtLeast { .. })
        };
        let bar = |(index, contender): (usize, &Contender)| {
            (
                contender.name.split(',').next().unwrap_or(contender.name),
                geometric_mean(&speeds) / geometric_mean(&ratios(index)),
            )
        };
        let bars: Vec<(&str, f64)> =
            race.contenders.iter().enumerate().filter(is_drawn).map(bar).collect();
        fs::write(path, chart::bars(race.title, &bars))
            .map_err(|error| format!("cannot write the chart: {error}"))?;
    }
    let missed = race
        .contenders
        .iter()
        .enumerate()
        .skip(1)
        .filter(|&(index, contender)| !print_row(contender, &ratios(index)));
    Ok(missed.count() == 0)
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
