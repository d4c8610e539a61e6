//! What the command makes of a grammar: source, matrices, diagrams and samples.

use crate::{ARITH, Folder, SUMS};

#[test]
fn generated_source_is_checked_for_staleness() {
    let folder = Folder::new(SUMS);
    folder.run("generate g.tmg -o g.rs --check", "").says(1, "is missing");
    folder.run("generate g.tmg -o g.rs", "").yes();
    let code = folder.read("g.rs");
    assert!(code.contains("mod sums {\n") && code.contains("::tmg_runtime"));
    let folder = folder.with("g.rs", code.replace('\n', "\r\n"));
    folder.run("generate g.tmg -o g.rs --check", "").yes();
    folder
        .with("g.tmg", SUMS.replace("\"+\"", "\"-\""))
        .run("generate g.tmg -o g.rs --check", "")
        .says(1, "is stale");
}

#[test]
fn a_floyd_block_has_a_matrix() {
    let folder = Folder::new(ARITH);
    let matrix: serde_json::Value =
        serde_json::from_str(&folder.run("matrix g.tmg --format json", "").yes()).unwrap();
    assert_eq!([&matrix["+"]["*"], &matrix["n"]["+"], &matrix["*"]["n"]], ["<", ">", "="]);
    assert!(folder.run("matrix g.tmg", "").yes().contains("flush to class"));
}

#[test]
fn a_page_has_docs_links_and_matrices() {
    let page = Folder::new(&format!("{SUMS}{ARITH}")).run("diagram g.tmg", "").yes();
    for part in
        ["<p>A sum of numbers.</p>", "href=\"#sums.atom\"", "id=\"sums.atom\"", "Precedence matrix"]
    {
        assert!(page.contains(part), "{part}");
    }
    assert!(!page.contains("<script") && !page.contains("src="));
}

#[test]
fn markup_in_a_grammar_stays_text() {
    let markup = r#"</svg><script a='1'>&amp;"#;
    let folder = Folder::new(&format!(
        "/// {markup}\ngrammar g {{\n/// `{markup}`\npub s = {markup:?} fail({markup:?}); }}\nfloyd f {{ pub s = {markup:?}; }}"
    ));
    for file in ["g.html", "g.svg"] {
        folder.run(&format!("diagram g.tmg -o {file}"), "").yes();
        let text = folder.read(file);
        assert!(
            !text.contains("<script") && text.contains("&lt;script") && text.contains("&amp;amp;"),
            "{file}"
        );
    }
}

#[test]
fn samples_follow_the_seed_and_are_accepted() {
    let folder = Folder::new(SUMS);
    let [first, again, other] =
        [1, 1, 2].map(|seed| folder.run(&format!("sample g.tmg -n 8 --seed {seed}"), "").yes());
    assert!(first == again && first != other && first.lines().count() == 8);
    for line in first.lines() {
        folder.run("parse g.tmg -", serde_json::from_str::<String>(line).unwrap()).yes();
    }
}

#[test]
fn too_few_samples_are_an_error() {
    let run =
        Folder::new("grammar g { pub s = 'a' / 'b' / !'c' 'c'; }").run("sample g.tmg -n 3", "");
    run.says(1, "found only 2 of 3");
    assert_eq!(run.out.lines().count(), 2);
}

#[test]
fn a_condition_that_leaves_too_few_samples_gives_the_same_status() {
    let run = Folder::new("grammar g { pub s = 'a' / 'b' &{ true }; }").run("sample g.tmg", "");
    run.says(1, "found only 1 of 10 different inputs; others need Rust");
}

/// rustc's time on a grammar follows the size of its code, so this guards the time of a build.
#[test]
fn the_code_for_lua_stays_small() {
    let folder = Folder::new("").with("lua.rs", include_str!("../../../examples/lua/grammar.rs"));
    let code = folder.run("generate lua.rs", "").out;
    assert!((1_000..5_900).contains(&code.lines().count()), "{} lines", code.lines().count());
    assert!(code.len() < 250_000, "{} bytes", code.len());
}
