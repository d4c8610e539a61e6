//! The commands on `terms`, `bnf` and `pushdown` blocks.

use crate::Folder;

const BLOCKS: &str = r#"
terms toy { arity 0 = "*" | "0"; arity 1 = "S"; arity 2 = "B"; }
bnf sums { pub e = e "+" e | "1"; }
pushdown anbn {
    start p, Z;
    accept empty;
    p, 'a', Z -> p, [A]; p, 'a', A -> p, [A A]; p, 'b', A -> q, []; q, 'b', A -> q, [];
}
grammar ordered { pub s = "a" / "b"; }"#;

#[test]
fn an_ambiguous_input_shows_two_trees() {
    let run = Folder::new(BLOCKS).run("parse g.tmg - --rule sums --format sexp", "1+1+1");
    run.says(0, "the input is ambiguous");
    let mut trees: Vec<&str> = run.out.lines().collect();
    trees.sort_unstable();
    assert_eq!(trees, [r#"(e (e "1") (e (e "1") (e "1")))"#, r#"(e (e (e "1") (e "1")) (e "1"))"#]);
}

#[test]
fn an_ambiguity_is_shown_where_the_trees_part() {
    let folder = Folder::new(
        r#"bnf b { pub s = "<" h ">"; h = x | y; x = "a"; y = "a"; pub t-u = "a"* "a"*; }"#
            .replace('-', "_")
            .as_str(),
    );
    folder.run("parse g.tmg -", "<a>").says(0, "`h` matches 1..2 in more than one way");
    folder.run("parse g.tmg - --rule t-u", "a").says(0, "differ inside `t_u`");
    folder.run("convert g.tmg --to pushdown", "").says(0, "this is for `b::s`");
    folder.run("diagram g.tmg --rule b -o g.png", "").says(2, "only as .html or .svg");
    assert_eq!(
        Folder::new(BLOCKS).run("parse g.tmg - --rule anbn --format sexp", "ab").yes(),
        "(word \"ab\")\n"
    );
}

#[test]
fn traces_show_items_and_configurations() {
    let trace = |rule: &str, input: &str| {
        Folder::new(BLOCKS)
            .run(&format!("parse g.tmg - --rule {rule} --trace --format none"), input)
            .yes()
    };
    assert_eq!(trace("anbn", "ab"), "(p, ↑ab, [Z])\n(p, a↑b, [A])\n(q, ab↑, [])\n");
    assert!(trace("sums", "1+1").contains(r#"e = e "+" · e, from 0"#));
}

#[test]
fn a_signature_gives_the_automaton_of_the_note() {
    let expected = r#"pub pushdown toy {
    start q0, A;
    accept empty;
    q0, "*", A -> q0, [];
    q0, "0", A -> q0, [];
    q0, "B", A -> q0, [A A];
    q0, "S", A -> q0, [A];
}
"#;
    assert_eq!(Folder::new(BLOCKS).run("convert g.tmg --to pushdown", "").yes(), expected);
}

#[test]
fn a_conversion_that_the_theory_lacks_says_why() {
    let folder = Folder::new(BLOCKS);
    folder.run("convert g.tmg --rule sums --complement", "").says(2, "not LL(1)");
    folder.run("convert g.tmg --rule ordered --to bnf", "").says(2, "no construction");
    folder.run("convert g.tmg --rule sums --to pushdown -o one.tmg", "").yes();
    folder.run("convert one.tmg --complement", "").says(2, "clash");
}

#[test]
fn each_block_is_explained_sampled_and_drawn() {
    let folder = Folder::new(BLOCKS);
    let explained = folder.run("check g.tmg --explain", "").yes();
    for part in
        ["a rank counter, on vectors", "Earley", "can start with itself", "a deterministic table"]
    {
        assert!(explained.contains(part), "{explained}");
    }
    for rule in ["toy", "sums", "anbn"] {
        assert_eq!(
            folder.run(&format!("sample g.tmg -n 4 --rule {rule}"), "").yes().lines().count(),
            4
        );
    }
    assert!(folder.run("diagram g.tmg", "").yes().contains("accept empty"));
}

#[test]
fn import_writes_a_block_that_runs() {
    let folder = Folder::new("")
        .with("3 Dates.abnf", "date = 4DIGIT \"-\" 2DIGIT\r\n")
        .with("prose.abnf", "a = <\x1b[2J>");
    folder.run("import 3~Dates.abnf -o g.tmg", "").yes();
    assert!(folder.read("g.tmg").starts_with("pub bnf abnf_3_dates {"));
    folder.run("parse g.tmg -", "2026-12").yes();
    folder.run("import - --name a.b", "").says(2, "try `a_b`");
    let run = folder.run("import prose.abnf", "");
    run.says(2, "`a` has a prose value");
    assert!(!run.err.contains('\x1b'));
}
