//! The procedural macro behind `tmg::tmg!`. Depend on `tmg`, not on this crate.

use proc_macro::TokenStream;

/// Takes the path of the runtime, a `;`, and the blocks.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: TokenStream) -> TokenStream {
    tmg_codegen::expand_macro(input.into()).into()
}
