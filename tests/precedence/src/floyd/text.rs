//! Tokens written out. The model counts tokens, and a parser counts bytes.

use std::ops::Range;

use fastrand::Rng;

use crate::model::blanks;

pub struct Text {
    pub string: String,
    starts: Vec<usize>,
}

impl Text {
    pub fn compact(tokens: &[char]) -> Self {
        Self { string: tokens.iter().collect(), starts: (0..tokens.len()).collect() }
    }

    pub fn spaced(tokens: &[char], rng: &mut Rng) -> Self {
        let (mut string, mut starts) = (blanks(rng).to_owned(), Vec::new());
        for &token in tokens {
            starts.push(string.len());
            string.push(token);
            string.push_str(blanks(rng));
        }
        Self { string, starts }
    }

    /// Where a token starts, or past the last one the end of the text.
    pub fn offset(&self, token: usize) -> usize {
        self.starts.get(token).copied().unwrap_or(self.string.len())
    }

    /// The tokens in a span of bytes, unless it starts or ends in blanks.
    pub fn tokens(&self, span: &Range<usize>) -> Option<Range<usize>> {
        if span.is_empty() {
            return Some(0..0);
        }
        let token = |offset| self.starts.binary_search(&offset).ok();
        Some(token(span.start)?..token(span.end - 1)? + 1)
    }
}
