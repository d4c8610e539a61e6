//! Makes a generated file fail with one clear error if the runtime is of another version.
//!
//! Generated code calls private items of the runtime, which change from version to version. So the
//! blocks of a file do not name the runtime directly. The file starts with one import of a module
//! that only the runtime of this very version has, and the blocks go through that import:
//!
//! ```text
//! use ::tmg_runtime::__private::version_1_2_3_or_run_tmg_generate_again::{self as __tmg_for_json, *};
//! ```
//!
//! With any other runtime, older or newer, that import fails, and rustc shows its name and its line.
//! No other error follows, for two reasons. rustc keeps quiet about a path that goes through a failed
//! import. And once a glob import has failed, it reports no unknown names in the whole crate, which
//! is all that the `*` is for. The blocks' own items still exist, so the user's calls resolve.
//!
//! The macro needs none of this, since `tmg` pins the generator and the runtime to one version.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::syntax::ast::Block;

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Points each of the `blocks` at an import of its runtime, and gives the source of those imports.
/// There is one, unless blocks name different runtimes with `#[tmg(crate = …)]`.
pub fn route_through_imports<'b>(
    blocks: impl Iterator<Item = &'b mut Block>,
    default_runtime: &TokenStream,
) -> String {
    let module =
        format!("version_{}_or_run_tmg_generate_again", VERSION.replace(['.', '-', '+'], "_"));
    let mut aliases = BTreeMap::new();
    // A block with no entry point becomes an empty module, which needs no runtime.
    for block in blocks.filter(|block| block.has_entries()) {
        let runtime = block.attributes.runtime.as_ref().unwrap_or(default_runtime);
        // The block's name keeps the alias apart from that of another file in the same module.
        let alias = aliases
            .entry(runtime.to_string().replace(' ', ""))
            .or_insert_with(|| format_ident!("__tmg_for_{}", block.name.ident));
        block.attributes.runtime = Some(quote!(self::#alias::__tmg_runtime));
    }
    // This is text because tokens cannot hold a comment, and rustc shows the one on the failing line.
    let import = |(runtime, alias)| {
        format!(
            "#[rustfmt::skip]\n\
             #[allow(unused_imports)]\n\
             use {runtime}::__private::\n    \
                 {module}:: // Not tmg {VERSION}? Generate it again: `tmg generate`.\n    \
                 {{self as {alias}, *}};\n\n"
        )
    };
    aliases.into_iter().map(import).collect()
}
