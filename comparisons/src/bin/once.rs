//! Runs tmg's side of each race once on each input, and prints a line that names the run. The script
//! `instructions` counts what happens inside [`counted`].
//!
//! It takes the same arguments as `speed`, and `RACE` too.

use std::env;
use std::hint::black_box;

use comparisons::timing::Parser;
use comparisons::{RACES, inputs, parallel};

fn main() -> Result<(), String> {
    let filter = env::var("RACE").unwrap_or_default();
    for race in RACES {
        // Threads spin while they wait, so their count differs from run to run. Another race
        // counts the same grammar on one thread.
        if !race.title.contains(&filter) || race.title == parallel::RACE.title {
            continue;
        }
        for input in inputs::from_arguments(race.extension)? {
            if !counted(black_box(race.contenders[0].accepts), &input.text) {
                return Err(format!("tmg rejects {}", input.name));
            }
            println!("{}, {}", race.title, input.name);
        }
    }
    Ok(())
}

#[inline(never)]
fn counted(accepts: Parser, text: &str) -> bool {
    black_box(accepts(text))
}
