//! How one input is cut into chunks, and which threads run them.

use alloc::vec::Vec;
use core::cell::Cell;

/// A way to run one input as chunks. Whatever it chooses, the result is that of a sequential run.
#[diagnostic::on_unimplemented(
    message = "parsing in parallel needs the `rayon` feature",
    label = "not available without it",
    note = "in Cargo.toml, give `tmg` or `tmg-runtime` `features = [\"rayon\"]`"
)]
pub trait Schedule {
    /// The ascending offsets at which to cut an input of this `length`. With none, the input is
    /// parsed on the calling thread, and [`Self::map`] is not called.
    fn cuts(&self, length: usize) -> Vec<usize>;

    /// A cut may fall inside a string or a comment, so a chunk must guess where a token starts. This
    /// is how many tokens must follow one another from a guess before the chunk trusts it.
    fn settling(&self) -> usize {
        32
    }

    /// The results of `work` for each number below `count`, in order.
    fn map<T: Send>(&self, count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
        (0..count).map(work).collect()
    }

    /// Is told how many moves and bytes were left for the *join*, the sequential pass that puts the
    /// chunks together. Tests bound that number.
    fn joined(&self, _steps: usize) {}
}

/// The current rayon pool. The type exists without the `rayon` feature too, but is not a
/// [`Schedule`] then, so that calling a parallel function gives the message above.
pub struct Rayon;

#[cfg(feature = "rayon")]
impl Schedule for &Rayon {
    fn cuts(&self, length: usize) -> Vec<usize> {
        /// Less work than this is not worth waking a thread.
        const LEAST_CHUNK: usize = 64 << 10;
        /// Several chunks for each thread even out the load. A chunk may read far past its end before
        /// it learns that its guess was wrong, so their number must not grow with the input.
        const CHUNKS_PER_THREAD: usize = 8;

        if length < 2 * LEAST_CHUNK || !has_pool() || rayon::current_num_threads() == 1 {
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

/// Whether rayon can be used on this thread.
///
/// Rayon starts its global pool on first use. If the system refuses a thread then, that use and
/// every later one panics. So this starts the pool in a way that reports failure instead.
#[cfg(feature = "rayon")]
fn has_pool() -> bool {
    use core::error::Error;
    use std::io::ErrorKind;
    use std::sync::OnceLock;

    static HAS_GLOBAL_POOL: OnceLock<bool> = OnceLock::new();

    if rayon::current_thread_index().is_some() {
        return true;
    }
    if let Some(&has_global_pool) = HAS_GLOBAL_POOL.get() {
        return has_global_pool;
    }
    // Rayon gets only one try, so a thread of our own finds out first whether it is worth trying.
    match std::thread::Builder::new().spawn(|| ()) {
        Ok(thread) => drop(thread.join()),
        // On a target with no threads, rayon itself falls back to the calling one.
        Err(error) if error.kind() == ErrorKind::Unsupported => return true,
        Err(_) => return false,
    }
    *HAS_GLOBAL_POOL.get_or_init(|| match rayon::ThreadPoolBuilder::new().build_global() {
        Ok(()) => true,
        // The source is the system's refusal of one of the threads.
        Err(error) if error.source().is_some() => false,
        // The program has tried to start the pool before. Only using it shows whether that worked.
        Err(_) => std::panic::catch_unwind(rayon::current_num_threads).is_ok(),
    })
}

/// Cuts at given offsets, and runs all chunks on the calling thread. It is for tests.
pub struct Cuts {
    offsets: Vec<usize>,
    settling: usize,
    join_steps: Cell<usize>,
}

impl Cuts {
    /// See [`Schedule::cuts`] and [`Schedule::settling`].
    #[inline]
    #[must_use]
    pub fn new(offsets: &[usize], settling: usize) -> Self {
        Self { offsets: offsets.into(), settling, join_steps: Cell::new(0) }
    }

    /// What the latest run told [`Schedule::joined`].
    #[inline]
    #[must_use]
    pub fn join_steps(&self) -> usize {
        self.join_steps.get()
    }
}

impl Schedule for Cuts {
    #[inline]
    fn cuts(&self, length: usize) -> Vec<usize> {
        self.offsets.iter().copied().filter(|&offset| offset < length).collect()
    }

    #[inline]
    fn settling(&self) -> usize {
        self.settling
    }

    #[inline]
    fn joined(&self, steps: usize) {
        self.join_steps.set(steps);
    }
}
