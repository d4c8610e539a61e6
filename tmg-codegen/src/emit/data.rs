//! Writes a table of the runtime as the Rust expression that builds it.
//!
//! A kind of block builds each table once, as a value of the runtime's own type. The `tmg` command
//! runs that value, and generated code gets it through [`Data`], so the two cannot differ.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use tmg_tables::{Alphabet, Classes};

use super::tables::number;

/// A value that can be written as a constant expression of the module `__tmg`.
pub trait Data {
    fn to_rust(&self) -> TokenStream;
}

/// Implements [`Data`] for types of the runtime. Each is given by the path that it has in `__tmg`, and by
/// the names of all its fields or variants, as in a pattern:
///
/// ```text
/// data! {
///     struct floyd::Rename { wanted, built };
///     struct earley::Dot(next, lookahead);
///     enum terms::Step { Go(row), Unknown };
/// }
/// ```
macro_rules! data {
    ($($keyword:ident $($path:ident)::+ $(<$lifetime:lifetime>)? $(($($item:tt)*))? $({$($field:tt)*})?;)*) => {$(
        impl $crate::emit::Data for $($path)::+ $(<$lifetime>)? {
            fn to_rust(&self) -> proc_macro2::TokenStream {
                let path = quote::quote!($($path)::+);
                $crate::emit::data!(@$keyword self path $(($($item)*))? $({$($field)*})?)
            }
        }
    )*};
    (@struct $value:ident $path:ident {$($field:ident),* $(,)?}) => {{
        let Self { $($field),* } = $value;
        $crate::emit::data::record(&$path, &[$((stringify!($field), $field)),*])
    }};
    (@struct $value:ident $path:ident ($($item:ident),*)) => {{
        let Self($($item),*) = $value;
        $crate::emit::data::call($path, "", &[$($item),*])
    }};
    (@enum $value:ident $path:ident {$($variant:ident $(($($item:ident),*))?),* $(,)?}) => {
        match $value {$(
            Self::$variant $(($($item),*))? => {
                $crate::emit::data::call($path, stringify!($variant), &[$($($item),*)?])
            }
        )*}
    };
}
pub(crate) use data;

data! {
    enum Alphabet { Text, Bytes, Tokens };
    struct Classes<'_> { alphabet, count, narrow, wide };
}

/// `path { name: value, … }`.
pub fn record(path: &TokenStream, fields: &[(&str, &dyn Data)]) -> TokenStream {
    let mut inside = TokenStream::new();
    for &(name, value) in fields {
        let name = Ident::new(name, Span::call_site());
        let value = value.to_rust();
        inside.extend(quote!(#name: #value,));
    }
    quote!(#path { #inside })
}

/// `path::variant(item, …)`, without the parts that are empty.
pub fn call(mut path: TokenStream, variant: &str, items: &[&dyn Data]) -> TokenStream {
    if !variant.is_empty() {
        let variant = Ident::new(variant, Span::call_site());
        path.extend(if path.is_empty() { quote!(#variant) } else { quote!(::#variant) });
    }
    if !items.is_empty() {
        let items = list(items.len(), &|index| items[index].to_rust());
        path.extend(quote!((#items)));
    }
    path
}

/// So many items, with commas between them.
fn list(count: usize, item: &dyn Fn(usize) -> TokenStream) -> TokenStream {
    let items = (0..count).map(item);
    quote!(#(#items),*)
}

fn array(count: usize, item: &dyn Fn(usize) -> TokenStream) -> TokenStream {
    let items = list(count, item);
    quote!([#items])
}

impl<T: Data> Data for [T] {
    fn to_rust(&self) -> TokenStream {
        array(self.len(), &|index| self[index].to_rust())
    }
}

impl<T: Data, const N: usize> Data for [T; N] {
    fn to_rust(&self) -> TokenStream {
        self[..].to_rust()
    }
}

impl<T: Data + ?Sized> Data for &T {
    fn to_rust(&self) -> TokenStream {
        reference(&T::to_rust(self))
    }
}

fn reference(value: &TokenStream) -> TokenStream {
    quote!(&#value)
}

impl<T: Data> Data for Option<T> {
    fn to_rust(&self) -> TokenStream {
        match self {
            Some(value) => call(TokenStream::new(), "Some", &[value]),
            None => call(TokenStream::new(), "None", &[]),
        }
    }
}

impl<A: Data, B: Data> Data for (A, B) {
    fn to_rust(&self) -> TokenStream {
        call(TokenStream::new(), "", &[&self.0, &self.1])
    }
}

impl<A: Data, B: Data, C: Data> Data for (A, B, C) {
    fn to_rust(&self) -> TokenStream {
        call(TokenStream::new(), "", &[&self.0, &self.1, &self.2])
    }
}

/// Implements [`Data`] for plain values.
macro_rules! plain {
    ($($($type:ty),+ => |$value:ident| $rust:expr;)*) => {$($(
        impl Data for $type {
            fn to_rust(&self) -> TokenStream {
                let $value = *self;
                $rust
            }
        }
    )+)*};
}

plain! {
    bool, &str => |value| value.to_token_stream();
    u8, u16 => |value| number(value.into());
    usize => |value| number(value);
    u32 => |value| if value == u32::MAX { quote!(u32::MAX) } else { number(value as usize) };
    // These are sets of bits, so they are written as in `0x0000_0000_0000_00ff`.
    u64 => |bits| {
        let group = |index: u32| (bits >> (16 * index)) as u16;
        let literal = format!("0x{:04x}_{:04x}_{:04x}_{:04x}", group(3), group(2), group(1), group(0));
        literal.parse().expect("these are hexadecimal digits")
    };
}
