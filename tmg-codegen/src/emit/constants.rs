//! Sets of bytes and of characters as Rust: patterns, and constants that are written once.

use std::collections::HashMap;
use std::hash::Hash;

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::number;
use crate::base::symbols::Next;

/// A class with no more flips than this is written where it is used.
const SHORT_CLASS: usize = 8;

#[derive(Default)]
pub struct Constants {
    byte_sets: HashMap<Next, usize>,
    classes: HashMap<Vec<u32>, usize>,
    windows: usize,
    items: TokenStream,
}

impl Constants {
    /// A `&ByteSet`.
    pub fn byte_set(&mut self, bytes: Next) -> TokenStream {
        let (index, is_new) = intern(&mut self.byte_sets, bytes);
        let (blanks, digits) =
            (Next::range(b'\t', b'\r') | Next::range(b' ', b' '), Next::range(b'0', b'9'));
        let kind = match bytes.byte_count() {
            129.. => "TEXT",
            _ if blanks.includes(bytes) => "BLANKS",
            _ if digits.includes(bytes) => "DIGITS",
            _ => "BYTES",
        };
        let name = format_ident!("{kind}_{index}");
        if is_new {
            // A set of nearly all bytes runs up to a delimiter, and those come close together.
            let window = (bytes.byte_count() > 128).then(|| {
                let number = number(self.windows);
                self.windows += 1;
                quote!(.with_window(#number))
            });
            let (lows, highs): (Vec<TokenStream>, Vec<TokenStream>) =
                bytes.ranges().into_iter().map(|(low, high)| (byte(low), byte(high))).unzip();
            self.items.extend(
                quote!(const #name: &ByteSet = &ByteSet::new(&[#((#lows, #highs)),*]) #window;),
            );
        }
        name.into_token_stream()
    }

    /// A `&[u32]`: the codes at which membership flips.
    pub fn class(&mut self, class: &[u32]) -> TokenStream {
        let flips = class.iter().map(|&flip| number(flip as usize));
        if class.len() <= SHORT_CLASS {
            return quote!(&[#(#flips),*]);
        }
        let (index, is_new) = intern(&mut self.classes, class.to_vec());
        let name = format_ident!("CLASS_{index}");
        if is_new {
            self.items.extend(quote!(const #name: &[u32] = &[#(#flips),*];));
        }
        name.into_token_stream()
    }
}

impl ToTokens for Constants {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.items.to_tokens(tokens);
    }
}

/// The number of `key`, and whether it has just been given.
fn intern<K: Eq + Hash>(numbers: &mut HashMap<K, usize>, key: K) -> (usize, bool) {
    let next = numbers.len();
    let number = *numbers.entry(key).or_insert(next);
    (number, number == next)
}

pub fn byte(byte: u8) -> TokenStream {
    Literal::byte_character(byte).into_token_stream()
}

/// A pattern for `input.get(at)`. The set must not be empty.
pub fn pattern(set: Next) -> TokenStream {
    pattern_in(set, &TokenStream::new()).unwrap_or_default()
}

/// The same for any set, with a `path` before `Some` and `None`.
pub fn pattern_in(set: Next, path: &TokenStream) -> Option<TokenStream> {
    let ranges =
        set.ranges().into_iter().map(|(low, high)| match (high - low, byte(low), byte(high)) {
            (0, only, _) => only,
            (1, low, high) => quote!(#low | #high),
            (_, low, high) => quote!(#low..=#high),
        });
    Some(match (set.meets(Next::END), set.byte_count()) {
        (false, 0) => return None,
        (true, 0) => quote!(#path None),
        (true, _) => quote!(#path None | #path Some(#(#ranges)|*)),
        (false, 256) => quote!(#path Some(_)),
        (false, _) => quote!(#path Some(#(#ranges)|*)),
    })
}
