//! The `tmg!` calls of a Rust file.

use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};

/// The contents of each call, in order. One in the definition of a macro is not yet a grammar.
pub fn find(tokens: TokenStream) -> Vec<TokenStream> {
    let (mut calls, mut open) = (Vec::new(), vec![(tokens.into_iter(), Vec::<String>::new())]);
    while let Some((tokens, before)) = open.last_mut() {
        match tokens.next() {
            Some(TokenTree::Group(group)) => match std::mem::take(before).as_slice() {
                [.., name, bang] if name == "tmg" && bang == "!" => calls.push(group.stream()),
                [.., name, bang, _] if name == "macro_rules" && bang == "!" => {}
                _ => open.push((group.stream().into_iter(), Vec::new())),
            },
            Some(token) => before.push(token.to_string()),
            None => _ = open.pop(),
        }
    }
    calls
}

/// Where the imports of a macro call start: at the nearest `Cargo.toml`, or else beside the file.
pub fn package_root(file: &Path) -> PathBuf {
    let file = std::path::absolute(file).unwrap_or_else(|_| file.into());
    let root = file.ancestors().skip(1).find(|folder| folder.join("Cargo.toml").is_file());
    root.or(file.parent()).unwrap_or(&file).into()
}
