//! How the results of a parse are shown. Text from the input is always quoted and escaped.

pub mod precedence;
pub mod recognition;
pub mod trace;
pub mod tree;

use std::fmt::Debug;
use std::ops::{Index, Range};

/// The most levels of indentation. A deeper line shows its depth as a number. Otherwise the output
/// for a deeply nested input would be quadratic in its length.
const MAX_INDENT: usize = 40;
/// The most characters or bytes of input on one line.
const MAX_QUOTED: usize = 50;

/// An input, or a part of one: text or bytes.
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

/// The label of a line that is deeper than [`MAX_INDENT`], such as `[41] `. Other lines have none.
fn depth_label(depth: usize) -> String {
    if depth > MAX_INDENT { format!("[{depth}] ") } else { String::new() }
}
