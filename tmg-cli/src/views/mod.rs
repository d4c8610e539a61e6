//! How the results of a parse are shown. Text from the input is always quoted and escaped.

pub mod precedence;
pub mod recognition;
pub mod trace;
pub mod tree;

use std::fmt::Debug;
use std::ops::{Index, Range};

/// Deeper levels are numbered and not indented, which keeps the output linear in the input.
const MAX_INDENT: usize = 40;
/// The most characters or bytes of input on one line.
const MAX_QUOTED: usize = 50;

/// Text or bytes.
pub trait Input: AsRef<[u8]> + Index<Range<usize>, Output = Self> + Debug {
    /// As a Rust literal, cut short if it is long.
    fn quoted(&self) -> String;
}

impl Input for str {
    fn quoted(&self) -> String {
        match self.char_indices().nth(MAX_QUOTED) {
            Some((end, _)) => format!("{:?}…", &self[..end]),
            None => format!("{self:?}"),
        }
    }
}

impl Input for [u8] {
    fn quoted(&self) -> String {
        let (shown, rest) = self.split_at(self.len().min(MAX_QUOTED));
        format!("\"{}\"{}", shown.escape_ascii(), if rest.is_empty() { "" } else { "…" })
    }
}

/// What stands for the levels of `depth` that are not indented.
fn overflow(depth: usize) -> String {
    if depth > MAX_INDENT { format!("[{depth}] ") } else { String::new() }
}
