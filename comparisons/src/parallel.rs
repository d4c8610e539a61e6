//! The `floyd` JSON grammar on two threads against one, and the part of the work that stays on one.

use std::cell::Cell;
use std::sync::LazyLock;
use std::time::Instant;

use rayon::{ThreadPool, ThreadPoolBuilder};
use tmg::__private::Schedule;

use crate::inputs::Input;
use crate::json::floyd::json::value;
use crate::race::{Contender, Race, Target};
use crate::timing::median;

const CHUNKS: usize = 64;

static TWO_THREADS: LazyLock<ThreadPool> =
    LazyLock::new(|| ThreadPoolBuilder::new().num_threads(2).build().expect("two threads start"));

pub const RACE: Race = Race {
    title: "JSON recognition on two threads",
    extension: "large",
    sample: crate::json::FLOYD.sample,
    contenders: &[
        Contender::ours(|text| TWO_THREADS.install(|| value::par_recognize(text).is_ok())),
        Contender {
            name: "tmg, one thread",
            accepts: |text| value::recognize(text).is_ok(),
            target: Target::AtLeast { mean: 1.6, each: 1.6 },
        },
    ],
};

/// Runs the chunks in turn, and adds up their time.
#[derive(Default)]
struct Stopwatch(Cell<f64>);

impl Schedule for Stopwatch {
    fn cuts(&self, length: usize) -> Vec<usize> {
        (1..CHUNKS).map(|index| index * (length / CHUNKS)).collect()
    }

    fn map<T: Send>(&self, count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
        let start = Instant::now();
        let results = (0..count).map(work).collect();
        self.0.set(self.0.get() + start.elapsed().as_secs_f64());
        results
    }
}

/// Prints the share of the time that is spent outside the chunks, and tells whether it is under 1%.
pub fn print_join_share(inputs: &[Input]) -> bool {
    let share = |input: &Input| {
        let in_chunks = Stopwatch::default();
        let start = Instant::now();
        assert!(value::recognize_on(&input.text, &in_chunks).is_ok());
        100.0 * (1.0 - in_chunks.0.get() / start.elapsed().as_secs_f64())
    };
    let shares: Vec<f64> =
        inputs.iter().map(|input| median((0..9).map(|_| share(input)).collect())).collect();
    let cells: Vec<String> = shares.iter().map(|share| format!("{share:.3}%")).collect();
    let is_met = shares.iter().all(|&share| share < 1.0);
    let verdict = if is_met { "" } else { ": missed" };
    println!(
        "| the join's share, at {CHUNKS} chunks | {} | | under 1%{verdict} |",
        cells.join(" | ")
    );
    is_met
}
