//! The generator and the runtime are built in layers, and each layer uses only those before it.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};

/// Each folder that has layers, and their order.
const LAYERS: &[(&str, &[&str])] = &[
    (
        "tmg-codegen/src",
        &["base", "syntax", "check", "ir", "passes", "emit", "kinds", "driver", "theory", "tools"],
    ),
    ("tmg-codegen/src/passes", &["analysis", "optimize", "plan"]),
    ("tmg-codegen/src/kinds", &["kind", "grammar", "floyd", "schema", "terms", "bnf", "pushdown"]),
    ("tmg-codegen/src/theory", &["abnf", "constructions"]),
    (
        "tmg-runtime/src",
        &[
            "base",
            "scan",
            "memo",
            "error",
            "tree",
            "run",
            "explain",
            "entry",
            "machines",
            "interpreter",
        ],
    ),
    ("tmg-runtime/src/machines", &["floyd", "schema", "terms", "earley"]),
];

#[test]
fn each_layer_uses_only_those_before_it() {
    let mut checked = 0;
    for (folder, order) in LAYERS {
        let listed: BTreeSet<String> = order.iter().map(|&layer| layer.into()).collect();
        let present = entries(&checkout().join(folder)).into_iter().filter(|path| path.is_dir());
        assert_eq!(present.map(|path| name(&path)).collect::<BTreeSet<_>>(), listed, "in {folder}");

        let parent = module_of(Path::new(folder));
        for (rank, layer) in order.iter().enumerate() {
            for file in sources(&checkout().join(folder).join(layer)) {
                for path in paths_in(&module_of(&file), &fs::read_to_string(&file).unwrap()) {
                    let Some([used, ..]) = path.strip_prefix(&parent[..]) else { continue };
                    let used_rank = order.iter().position(|layer| layer == used);
                    // A name at the crate's root that is no layer may be a re-export from any.
                    let is_free = !parent.is_empty() || rank == order.len() - 1;
                    let is_allowed = used_rank.map_or(is_free, |used| used <= rank);
                    assert!(is_allowed, "{} uses crate::{}", file.display(), path.join("::"));
                    checked += 1;
                }
            }
        }
    }
    assert!(checked > 1_000, "only {checked} paths were found");
}

#[test]
fn paths_are_read_as_rustc_reads_them() {
    let source = "
        use crate::{a::b, c::{self, d}};
        use super::e; // crate::comment
        fn f() { super::super::g(quote!(super::h)); }
        mod tests { use super::j; }";
    let module = ["x", "y", "z"].map(String::from);
    let paths: Vec<String> = paths_in(&module, source).iter().map(|path| path.join("::")).collect();
    assert_eq!(paths, ["a::b", "c::self", "c::d", "x::y::e", "x::g", "x::y::z::j"]);
}

fn checkout() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn name(path: &Path) -> String {
    path.file_stem().unwrap().to_string_lossy().into()
}

/// The Rust files in and below a folder.
fn sources(path: &Path) -> Vec<PathBuf> {
    if path.is_dir() {
        return entries(path).iter().flat_map(|entry| sources(entry)).collect();
    }
    Vec::from_iter(path.extension().is_some_and(|extension| extension == "rs").then(|| path.into()))
}

/// The path from the crate's root to the module of a file or folder.
fn module_of(path: &Path) -> Vec<String> {
    let names = path.ancestors().map(name).take_while(|name| name != "src");
    let mut module: Vec<String> = names.filter(|name| name != "mod").collect();
    module.reverse();
    module
}

/// The paths in the `source` of a module that start with `crate` or `super`, each from the crate's root.
fn paths_in(module: &[String], source: &str) -> Vec<Vec<String>> {
    let mut paths = Vec::new();
    search(module, source.parse().unwrap(), &mut paths);
    paths
}

fn search(module: &[String], code: TokenStream, paths: &mut Vec<Vec<String>>) {
    let tokens: Vec<TokenTree> = code.into_iter().collect();
    let before = |index: usize, distance: usize| {
        index.checked_sub(distance).map_or_else(String::new, |index| tokens[index].to_string())
    };
    for (index, token) in tokens.iter().enumerate() {
        match token {
            // The paths in generated code are not the generator's.
            TokenTree::Group(_) if before(index, 2).starts_with("quote") => {}
            TokenTree::Group(group) if before(index, 2) == "mod" => {
                search(&[module, &[before(index, 1)]].concat(), group.stream(), paths);
            }
            TokenTree::Group(group) => search(module, group.stream(), paths),
            TokenTree::Ident(first)
                if (first == "crate" || first == "super") && before(index, 1) != ":" =>
            {
                follow(module.to_vec(), &tokens[index..], paths);
            }
            _ => {}
        }
    }
}

/// Adds the path that the `tokens` start with, from the module `path`; or each path of a list in braces.
fn follow(mut path: Vec<String>, tokens: &[TokenTree], paths: &mut Vec<Vec<String>>) {
    let is = |token: &TokenTree, mark: char| matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark);
    match tokens.first() {
        Some(TokenTree::Ident(name)) if name == "crate" => path.clear(),
        Some(TokenTree::Ident(name)) if name == "super" => _ = path.pop(),
        Some(TokenTree::Ident(name)) => path.push(name.to_string()),
        Some(TokenTree::Group(list)) => {
            let list: Vec<TokenTree> = list.stream().into_iter().collect();
            for item in list.split(|token| is(token, ',')) {
                follow(path.clone(), item, paths);
            }
            return;
        }
        _ => {}
    }
    match tokens {
        [_, a, b, rest @ ..] if is(a, ':') && is(b, ':') => follow(path, rest, paths),
        _ => paths.push(path),
    }
}
