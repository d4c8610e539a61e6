//! What the module of a block has beside its rules: `TABLES`, `rank` and `Stream`.

use proc_macro2::TokenStream;
use quote::quote;

use super::api::errors_section;
use super::input_type;
use crate::syntax::ast::Block;

pub fn tables(tables: &TokenStream) -> TokenStream {
    quote! {
        /// The precedence matrix, and the shift and flush tables.
        #[allow(dead_code)]
        pub static TABLES: __tmg::floyd::FloydTables<'static> = __tmg::floyd::FloydTables(#tables);
    }
}

pub fn rank(block: &Block, body: &TokenStream) -> TokenStream {
    let input = input_type(block);
    quote! {
        /// The tree rank of any string of constructors: 1, plus the arity less 1 of each.
        ///
        /// # Errors
        ///
        /// If the input holds an unknown symbol.
        #[inline]
        #[allow(dead_code)]
        pub fn rank(input: &#input) -> __tmg::Result<i64, __tmg::Error> { #body }
    }
}

/// Over the runtime's `reader`, of the type `kind`.
pub fn stream(kind: &TokenStream, reader: &TokenStream) -> TokenStream {
    let errors = errors_section();
    quote! {
        /// Checks an input that comes in chunks, which may end anywhere.
        #[allow(dead_code)]
        pub struct Stream(__tmg::Stream<__tmg::#kind<'static>>);

        #[allow(dead_code)]
        impl Stream {
            /// At the start of an input.
            #[inline]
            #[must_use]
            pub fn new() -> Self { Self(__tmg::Stream::new(#reader)) }

            /// Reads the next chunk.
            ///
            /// # Errors
            ///
            /// If the input has gone wrong. Every later call gives that error too.
            #[inline]
            pub fn feed(&mut self, chunk: impl ::core::convert::AsRef<[u8]>) -> __tmg::Result<(), __tmg::Error> {
                self.0.feed(chunk.as_ref())
            }

            /// Checks that all that has been fed matches.
            #errors
            #[inline]
            pub fn finish(self) -> __tmg::Result<(), __tmg::Error> { self.0.finish() }
        }

        impl ::core::default::Default for Stream {
            fn default() -> Self { Self::new() }
        }
    }
}
