//! The pieces that the tables of all machines are made of: as the runtime's own types, which the
//! command runs as they are, and as Rust constants.

use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use tmg_tables::Classes;

use crate::base::symbols::{Alphabet, Partition};
use crate::syntax::ast::Block;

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
    numbers.iter().map(|&number| number as u32).collect()
}

pub fn borrowed(names: &[String]) -> Vec<&str> {
    names.iter().map(String::as_str).collect()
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
    let narrow: Vec<u16> = (0..limit).map(|symbol| classes[stretch(symbol)] as u16).collect();
    let wide =
        starts.iter().zip(classes).skip(stretch(limit)).filter(|_| alphabet == Alphabet::Text);
    let wide: Vec<(u32, u16)> = wide.map(|(&start, &class)| (start, class as u16)).collect();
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

/// A slice of them.
pub fn numbers(values: &[usize]) -> TokenStream {
    let values = values.iter().copied().map(number);
    quote!(&[#(#values),*])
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

pub fn alphabet(alphabet: Alphabet) -> TokenStream {
    match alphabet {
        Alphabet::Text => quote!(Alphabet::Text),
        Alphabet::Bytes => quote!(Alphabet::Bytes),
        Alphabet::Tokens => quote!(Alphabet::Tokens),
    }
}

pub fn index(value: u32) -> TokenStream {
    if value == u32::MAX { quote!(NONE) } else { number(value as usize) }
}

pub fn slice<T>(items: &[T], item: impl FnMut(&T) -> TokenStream) -> TokenStream {
    let items = items.iter().map(item);
    quote!(&[#(#items),*])
}

pub fn indices(values: &[u32]) -> TokenStream {
    slice(values, |&value| index(value))
}

/// `Some(value)` or `None`.
pub fn option(value: Option<TokenStream>) -> TokenStream {
    if let Some(value) = value { quote!(Some(#value)) } else { quote!(None) }
}

pub fn texts(names: &[&str]) -> TokenStream {
    slice(names, ToTokens::to_token_stream)
}

pub fn classes(block: &Block, Classes { count, narrow, wide, .. }: &Classes<'_>) -> TokenStream {
    let (alphabet, count, narrow) =
        (alphabet(block.alphabet), number(*count), slice(narrow, |&class| number(class.into())));
    let wide = slice(wide, |&(start, class)| {
        let (start, class) = (index(start), number(class.into()));
        quote!((#start, #class))
    });
    quote!(Classes { alphabet: #alphabet, count: #count, narrow: #narrow, wide: #wide })
}
