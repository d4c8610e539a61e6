//! Interleaved timing. Each round runs every contender, so a slow spell of the machine hits all.

use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 41;
/// A sample repeats its contender until it has taken about this long.
const SAMPLE: Duration = Duration::from_millis(8);

pub type Parser = fn(&str) -> bool;

/// For each parser, the median time of one run.
pub fn median_seconds(parsers: &[Parser], text: &str) -> Vec<f64> {
    let repeats: Vec<u32> = parsers
        .iter()
        .map(|&parser| (SAMPLE.as_secs_f64() / sample(parser, text, 2)).ceil() as u32)
        .collect();
    let mut samples: Vec<Vec<f64>> = vec![Vec::new(); parsers.len()];
    for round in 0..ROUNDS {
        // Each contender comes first as often as any other.
        for index in (0..parsers.len()).map(|place| (place + round) % parsers.len()) {
            samples[index].push(sample(parsers[index], text, repeats[index]));
        }
    }
    samples.into_iter().map(median).collect()
}

fn sample(parser: Parser, text: &str, repeats: u32) -> f64 {
    let start = Instant::now();
    for _ in 0..repeats {
        black_box(parser(black_box(text)));
    }
    start.elapsed().as_secs_f64().max(1e-9) / f64::from(repeats)
}

pub(crate) fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
