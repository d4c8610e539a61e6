//! Sets of bytes and of characters as Rust: patterns, and constants that are declared once.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote};

use super::number;
use crate::base::collections::Set;
use crate::base::symbols::Next;

/// A class with no more *flips* than this is written where it is used. A flip is a code at which
/// membership in the class changes, so a range has two.
const SHORT_CLASS: usize = 8;

#[derive(PartialEq, Eq, Hash)]
enum Value {
    Bytes(Next),
    Class(Vec<u32>),
}

struct Constant {
    name: Ident,
    declaration: TokenStream,
}

#[derive(Default)]
pub struct Constants {
    list: Vec<Constant>,
    /// What each constant in `list` stands for, in the same order.
    values: Set<Value>,
    /// The indices of the constants to declare. Declaring an unused one would draw a warning.
    uses: Vec<usize>,
    window_count: usize,
}

impl Constants {
    /// An expression for a `&ByteSet`.
    pub fn byte_set(&mut self, bytes: Next) -> TokenStream {
        if let Some(name) = self.find(Value::Bytes(bytes)) {
            return name;
        }
        let blanks = Next::range(b'\t', b'\r') | Next::range(b' ', b' ');
        let kind = match bytes {
            _ if is_text(bytes) => "TEXT",
            _ if blanks.includes(bytes) => "BLANKS",
            _ if Next::range(b'0', b'9').includes(bytes) => "DIGITS",
            _ => "BYTES",
        };
        let ranges = ranges(bytes);
        let mut value = quote!(&ByteSet::new(#ranges));
        // A scan of text ends at a delimiter, and delimiters come close together. So the set gets a
        // *window*, in which the runtime finds several at once and keeps them for later scans.
        if is_text(bytes) {
            let window = number(self.window_count);
            self.window_count += 1;
            value.extend(quote!(.with_window(#window)));
        }
        self.declare(kind, &quote!(&ByteSet), &value)
    }

    /// An expression for a `&[u32]`: the codes at which membership in a class flips.
    pub fn class(&mut self, class: &[u32]) -> TokenStream {
        let is_short = class.len() <= SHORT_CLASS;
        if !is_short && let Some(name) = self.find(Value::Class(class.to_vec())) {
            return name;
        }
        let flips = class.iter().map(|&flip| number(flip as usize));
        let value = quote!(&[#(#flips),*]);
        if is_short { value } else { self.declare("CLASS", &quote!(&[u32]), &value) }
    }

    /// Removes and gives the uses so far. They belong to a function that may yet turn out to have
    /// no caller, and then must not cause a declaration.
    pub fn take_uses(&mut self) -> Vec<usize> {
        std::mem::take(&mut self.uses)
    }

    /// Puts back what [`Self::take_uses`] gave.
    pub fn keep(&mut self, uses: &[usize]) {
        self.uses.extend_from_slice(uses);
    }

    /// Counts a use of `value`, and gives its name. If it has none, the caller must declare it next.
    fn find(&mut self, value: Value) -> Option<TokenStream> {
        let index = self.values.number(value);
        self.uses.push(index);
        Some(self.list.get(index)?.name.to_token_stream())
    }

    fn declare(&mut self, kind: &str, rust_type: &TokenStream, value: &TokenStream) -> TokenStream {
        let name = Ident::new(&format!("{kind}_{}", self.list.len()), Span::call_site());
        let declaration = quote!(const #name: #rust_type = #value;);
        let tokens = name.to_token_stream();
        self.list.push(Constant { name, declaration });
        tokens
    }
}

impl ToTokens for Constants {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let mut is_used = vec![false; self.list.len()];
        for &index in &self.uses {
            is_used[index] = true;
        }
        for (index, constant) in self.list.iter().enumerate() {
            if is_used[index] {
                constant.declaration.to_tokens(tokens);
            }
        }
    }
}

/// Whether a set holds most bytes, so that a scan over it reads text up to a delimiter.
pub fn is_text(bytes: Next) -> bool {
    bytes.byte_count() > 128
}

pub fn byte(byte: u8) -> TokenStream {
    Literal::byte_character(byte).into_token_stream()
}

/// The bytes of `set`, as a `&[(u8, u8)]` of inclusive ranges.
pub fn ranges(set: Next) -> TokenStream {
    let mut pairs = Vec::new();
    for (low, high) in set.ranges() {
        let (low, high) = (byte(low), byte(high));
        pairs.push(quote!((#low, #high)));
    }
    quote!(&[#(#pairs),*])
}

/// A pattern for the next byte, an `Option<u8>`. The set must not be empty.
pub fn pattern(set: Next) -> TokenStream {
    pattern_in(set, &TokenStream::new())
}

/// The same with a `path` before `Some` and `None`.
pub fn pattern_in(set: Next, path: &TokenStream) -> TokenStream {
    let mut ranges = Vec::new();
    for (low, high) in set.ranges() {
        let (first, last) = (byte(low), byte(high));
        ranges.push(match high - low {
            0 => first,
            1 => quote!(#first | #last),
            _ => quote!(#first..=#last),
        });
    }
    match (set.meets(Next::END), set.byte_count()) {
        (true, 0) => quote!(#path None),
        (true, _) => quote!(#path None | #path Some(#(#ranges)|*)),
        (false, 256) => quote!(#path Some(_)),
        (false, _) => quote!(#path Some(#(#ranges)|*)),
    }
}
