//! Interleaved timing. Each round runs every contender, so a slow spell of the machine hits all.

use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 41;
/// A sample repeats its contender until it has taken about this long.
const SAMPLE: Duration = Duration::from_millis(8);

pub type Recognizer = fn(&str) -> bool;

/// For each recognizer, the median time of one run.
pub fn median_seconds(recognizers: &[Recognizer], text: &str) -> Vec<f64> {
    let repeats: Vec<u32> = recognizers
        .iter()
        .map(|&recognizer| (SAMPLE.as_secs_f64() / sample(recognizer, text, 2)).ceil() as u32)
        .collect();
    let mut samples: Vec<Vec<f64>> = vec![Vec::new(); recognizers.len()];
    for round in 0..ROUNDS {
        // Each contender comes first as often as any other.
        for index in (0..recognizers.len()).map(|place| (place + round) % recognizers.len()) {
            samples[index].push(sample(recognizers[index], text, repeats[index]));
        }
    }
    samples.into_iter().map(median).collect()
}

fn sample(recognizer: Recognizer, text: &str, repeats: u32) -> f64 {
    let start = Instant::now();
    for _ in 0..repeats {
        black_box(recognizer(black_box(text)));
    }
    start.elapsed().as_secs_f64().max(1e-9) / f64::from(repeats)
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
