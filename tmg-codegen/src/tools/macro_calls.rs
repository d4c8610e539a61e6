//! Finds the `tmg!` calls of a Rust file, so that the command can work on their grammars.

use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};

/// The contents of each call, in order. Calls inside a `macro_rules!` are passed over, since they
/// may hold metavariables.
pub fn find(tokens: TokenStream) -> Vec<TokenStream> {
    let mut calls = Vec::new();
    // For each group that is being read: the rest of it, and its tokens since the last inner group.
    let mut open = vec![(tokens.into_iter(), Vec::<String>::new())];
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

/// The folder that the imports of a macro call in `file` are relative to: the nearest one with a
/// `Cargo.toml`, or else that of the file.
pub fn package_root(file: &Path) -> PathBuf {
    let file = std::path::absolute(file).unwrap_or_else(|_| file.into());
    let root = file.ancestors().skip(1).find(|folder| folder.join("Cargo.toml").is_file());
    root.or(file.parent()).unwrap_or(&file).into()
}
