//! `tmg check`.

use crate::{ARITH, Folder, SUMS};

#[test]
fn it_reports_with_a_snippet() {
    let run = Folder::new("grammar g {\n    pub s = nubmer;\n    number = '1';\n}")
        .run("check g.tmg", "");
    run.says(2, " --> g.tmg:2:13");
    run.says(2, "did you mean `number`?");
    Folder::new("grammar g { pub s = 'a'* 'a'; }")
        .run("check g.tmg", "")
        .says(0, "1 file: 0 errors, 1 warning");
}

#[test]
fn it_reports_to_editors_as_json() {
    let out = Folder::new("grammar g {\n pub s = 'é'; t = 'b';\n}")
        .run("check g.tmg --format json", "")
        .yes();
    let finding: serde_json::Value = serde_json::from_str(&out).unwrap();
    let fields = ["file", "line", "column", "end_column", "severity", "lint"]
        .map(|field| finding[field].to_string());
    assert_eq!(fields.join(" "), r#""g.tmg" 2 15 16 "warning" "unused_rule""#);
}

#[test]
fn it_explains_each_block() {
    let rereads = SUMS.replace(r#"atom "+" sum /"#, r#"atom "+" sum / "(" sum "]" /"#);
    let out = Folder::new(&format!("{rereads}{ARITH}")).run("check g.tmg --explain", "").yes();
    for part in
        ["grammar sums", "bound     linear", "`sum` may backtrack over it", "a Floyd automaton of"]
    {
        assert!(out.contains(part), "{part}: {out}");
    }
}

#[test]
fn it_reads_the_macro_calls_of_a_rust_file() {
    let rust = format!(
        "fn f<'a>() {{}}\nmod inner {{ tmg::tmg! {{ {SUMS} }} }}\ntmg!(grammar other {{ pub s = 'x'; }});"
    );
    let folder = Folder::new("").with("lib.rs", &rust).with("bad.rs", rust.replace("'x'", "y"));
    assert_eq!(
        folder.run("parse lib.rs - --rule other::s --format sexp", "x").yes(),
        "(s \"x\")\n"
    );
    folder.run("check bad.rs", "").says(2, "bad.rs:10:30");
    folder.run("parse lib.rs - --rule sums::sun", "").says(2, "did you mean `sums::sum`?");
}
