//! The Rust source that `tmg generate` writes, for users who check it in.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;

use super::{Finding, Grammars};
use crate::base::diagnostic::Diagnostics;
use crate::driver::build::translation::{format, runtime_path};
use crate::driver::build::version_check::route_through_imports;
use crate::driver::pipeline;
use crate::passes::Options;

impl Grammars {
    /// The source of all blocks. `runtime` is the path by which it is to reach the runtime crate.
    pub fn generate(mut self, runtime: &str) -> Result<String, String> {
        let runtime = runtime_path(runtime)?;
        let version_check = route_through_imports(self.units.iter_mut().flatten(), &runtime);
        let mut code = TokenStream::new();
        for blocks in &self.units {
            let mut diagnostics = Diagnostics::default();
            let items =
                pipeline::generate(blocks, &runtime, None, Options::default(), &mut diagnostics);
            if let Some(error) = diagnostics.into_sorted().into_iter().find(|found| found.is_error)
            {
                return Err(Finding::from(error).one_line(&self.source.files));
            }
            code.extend(hidden_from_rustfmt(items));
        }
        format(&version_check, code, &self.file(0).name)
    }
}

/// Puts `#[rustfmt::skip]` on each of the `items`, so that the file stays as it was generated. An
/// item is the module of a block, and so ends with its braces.
fn hidden_from_rustfmt(items: TokenStream) -> TokenStream {
    let mut code = TokenStream::new();
    let mut starts_item = true;
    for token in items {
        if starts_item {
            code.extend(quote!(#[rustfmt::skip]));
        }
        starts_item =
            matches!(&token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
        code.extend([token]);
    }
    code
}
