//! The `Stream` of a block whose machine reads from left to right, and so can take its input in chunks.

use proc_macro2::TokenStream;
use quote::quote;

use super::api::errors_section;

/// The `Stream` of a block that has errors.
pub fn stub(reader_type: &TokenStream) -> TokenStream {
    stream(reader_type, &quote!((|| -> __tmg::#reader_type<'static> { loop {} })()))
}

/// A `Stream` that feeds the runtime's `reader`.
pub fn stream(reader_type: &TokenStream, reader: &TokenStream) -> TokenStream {
    let errors = errors_section();
    quote! {
        /// Checks an input that comes in chunks, which may end anywhere.
        #[allow(dead_code)]
        pub struct Stream(__tmg::Stream<__tmg::#reader_type<'static>>);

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
