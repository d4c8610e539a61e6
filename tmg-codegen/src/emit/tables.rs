//! The pieces that the tables of all machines are made of: as the runtime's own types, which the
//! command runs as they are, and as Rust constants.

use proc_macro2::{Literal, TokenStream, TokenTree};
use tmg_tables::Classes;

use crate::base::collections::IntoVec;
use crate::base::symbols::{Alphabet, Partition};

impl From<Alphabet> for tmg_tables::Alphabet {
    fn from(alphabet: Alphabet) -> Self {
        match alphabet {
            Alphabet::Text => Self::Text,
            Alphabet::Bytes => Self::Bytes,
            Alphabet::Tokens => Self::Tokens,
        }
    }
}

pub fn narrow(numbers: &[usize]) -> Vec<u32> {
    numbers.iter().map(|&number| number as u32).into_vec()
}

pub fn borrowed(names: &[String]) -> Vec<&str> {
    names.iter().map(String::as_str).into_vec()
}

/// Runs `work` on a partition of the alphabet, as the runtime reads it.
pub fn with_classes<T>(
    alphabet: Alphabet,
    partition: &Partition,
    work: impl FnOnce(Classes<'_>) -> T,
) -> T {
    let Partition { starts, classes, .. } = partition;
    let stretch = |symbol: u32| starts.partition_point(|&start| start <= symbol) - 1;
    let limit = if alphabet == Alphabet::Text { 0x80 } else { 0x100 };
    let narrow: Vec<u16> = (0..limit).map(|symbol| classes[stretch(symbol)] as u16).into_vec();
    let mut wide = Vec::new();
    if alphabet == Alphabet::Text {
        for stretch in stretch(limit)..starts.len() {
            wide.push((starts[stretch], classes[stretch] as u16));
        }
    }
    work(Classes {
        alphabet: alphabet.into(),
        count: partition.len(),
        narrow: &narrow,
        wide: &wide,
    })
}

/// An integer with no suffix, and with its digits grouped if there are many.
pub fn number(value: usize) -> TokenStream {
    if value < 100_000 {
        return TokenTree::from(Literal::usize_unsuffixed(value)).into();
    }
    let mut digits = value.to_string();
    for cut in (1..digits.len() - 2).rev().step_by(3) {
        digits.insert(cut, '_');
    }
    digits.parse().expect("digits and underscores are an integer")
}

/// A byte string literal, continued over as many lines as it needs.
pub fn byte_string(bytes: &[u8]) -> TokenStream {
    const LINE_LENGTH: usize = 68;
    const LINE_BREAK: &str = "\\\n                    ";

    let mut literal = String::from("b\"");
    let mut line_start = None;
    for &byte in bytes {
        let is_new_line = line_start.is_none_or(|start| literal.len() - start >= LINE_LENGTH);
        if is_new_line {
            literal.push_str(LINE_BREAK);
            line_start = Some(literal.len());
        }
        match byte {
            // Rust drops the spaces at the start of a continued line.
            b' ' if is_new_line => literal.push_str("\\x20"),
            b'"' | b'\\' | ..b' ' | 0x7F.. => literal.push_str(&byte.escape_ascii().to_string()),
            _ => literal.push(byte.into()),
        }
    }
    literal.push('"');
    literal.parse().expect("every byte is escaped where it must be")
}
