//! Where an input is cut, and what runs the chunks.

use alloc::vec::Vec;

/// A way to run one input as chunks. Whatever it does, the result is that of one run.
#[diagnostic::on_unimplemented(
    message = "parsing in parallel needs the `rayon` feature",
    label = "not available without it",
    note = "in Cargo.toml, give `tmg` or `tmg-runtime` `features = [\"rayon\"]`"
)]
pub trait Schedule {
    /// Ascending offsets. With none, the input is one chunk.
    fn cuts(&self, length: usize) -> Vec<usize>;

    /// How many tokens must follow one another from a guess before a chunk trusts it.
    fn settling(&self) -> usize {
        32
    }

    /// The result of `work` for each number below `count`, in order.
    fn map<T: Send>(&self, count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
        (0..count).map(work).collect()
    }

    /// Hears how many moves and bytes the join took on itself.
    fn joined(&self, _steps: usize) {}
}

/// The current rayon pool. Without the feature it is no [`Schedule`], and a call says so.
pub struct Rayon;

#[cfg(feature = "rayon")]
impl Schedule for &Rayon {
    fn cuts(&self, length: usize) -> Vec<usize> {
        /// Less work than this is not worth waking a thread.
        const LEAST_CHUNK: usize = 64 << 10;
        /// Several for each thread even out the load. Each may have to read far past its end to learn
        /// that its guess was wrong, so their number must not grow with the input.
        const CHUNKS_PER_THREAD: usize = 8;

        if length < 2 * LEAST_CHUNK || rayon::current_num_threads() == 1 {
            return Vec::new();
        }
        let chunks = (length / LEAST_CHUNK).min(CHUNKS_PER_THREAD * rayon::current_num_threads());
        (1..chunks).map(|index| index * (length / chunks)).collect()
    }

    fn map<T: Send>(&self, count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
        use rayon::prelude::*;
        (0..count).into_par_iter().with_max_len(1).map(&work).collect()
    }
}

/// Given cuts, run on this thread. It is for tests.
pub struct Cuts {
    offsets: Vec<usize>,
    settling: usize,
    joined: core::cell::Cell<usize>,
}

impl Cuts {
    /// See [`Schedule::cuts`] and [`Schedule::settling`].
    #[must_use]
    pub fn new(offsets: &[usize], settling: usize) -> Self {
        Self { offsets: offsets.into(), settling, joined: 0.into() }
    }

    /// What the latest run told [`Schedule::joined`].
    #[must_use]
    pub fn join_steps(&self) -> usize {
        self.joined.get()
    }
}

impl Schedule for Cuts {
    fn cuts(&self, length: usize) -> Vec<usize> {
        self.offsets.iter().copied().filter(|&offset| offset < length).collect()
    }

    fn settling(&self) -> usize {
        self.settling
    }

    fn joined(&self, steps: usize) {
        self.joined.set(steps);
    }
}
