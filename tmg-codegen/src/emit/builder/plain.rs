//! Builders of trees hold none of the user's Rust and see none of the user's items, so their names need no
//! guard.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};

/// The `code` with no `__tmg` before its names and paths, for a module that imports all of `__tmg`.
pub fn plain(code: TokenStream) -> TokenStream {
    let (mut tokens, mut out) = (code.into_iter(), Vec::new());
    while let Some(token) = tokens.next() {
        out.push(match token {
            TokenTree::Group(group) => Group::new(group.delimiter(), plain(group.stream())).into(),
            TokenTree::Ident(ident) => {
                // Only the name of a rule follows `Rule::`.
                let is_variant = matches!(&out[..], [.., TokenTree::Ident(path), TokenTree::Punct(_), TokenTree::Punct(_)] if path == "Rule");
                let name = ident.to_string();
                match ["__tmg_", "__Tmg", "__TMG_"].iter().find_map(|guard| name.strip_prefix(guard)).filter(|_| !is_variant) {
                    None if name == "__tmg" => {
                        tokens.nth(1);
                        continue;
                    }
                    None => ident.into(),
                    Some("in") => Ident::new("cursor", ident.span()).into(),
                    Some(name) => Ident::new(name, ident.span()).into(),
                }
            }
            other => other,
        });
    }
    out.into_iter().collect()
}
