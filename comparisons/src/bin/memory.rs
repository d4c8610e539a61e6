//! The peak heap that a JSON tree takes: `cargo run --release --bin memory -- [FOLDER | FILE]…`
//!
//! It is a program of its own, since counting allocations would slow the timed runs. The exit
//! status is 1 unless tmg takes under half of what pest does.

use std::process::ExitCode;

use comparisons::{inputs, json};

fn main() -> Result<ExitCode, String> {
    let mut is_met = true;
    println!("| input | tmg | pest | share |\n|---|---:|---:|---:|");
    for input in inputs::from_arguments("json")? {
        let peak = |index: usize| {
            allocation_counter::measure(|| {
                assert!((json::TREE.contenders[index].accepts)(&input.text))
            })
            .bytes_max
        };
        let (ours, theirs) = (peak(0), peak(1));
        println!(
            "| {} | {} kB | {} kB | {:.0}% |",
            input.name,
            ours / 1000,
            theirs / 1000,
            100.0 * ours as f64 / theirs as f64
        );
        is_met &= 2 * ours < theirs;
    }
    Ok(ExitCode::from(u8::from(!is_met)))
}
