//! The commands on a `schema`.

use crate::Folder;

const EVEN: &str =
    "schema even { pub S = A E / F; A = X A / Y; X = 'a' 'a'; Y = (); E = $; F = fail; }
schema short { pub S = . . .? $; }
schema risky { pub S = $ 'a' / Tt / S; T = (); }";

#[test]
fn the_matrix_has_three_kinds_of_entry() {
    let folder = Folder::new(EVEN);
    let table = folder.run("matrix g.tmg - --rule risky", "a").yes();
    assert_eq!(
        table.lines().nth(2).unwrap().split_whitespace().collect::<Vec<_>>(),
        ["S", "2", "2"]
    );
    assert!(table.contains("2 is another failure: PastEnd or Subroutine"), "{table}");
    let json = folder.run("matrix g.tmg - --format json", "aa").yes();
    assert!(json.starts_with(r#"{"S":[3,null,3],"A":[2,1,2],"X":[2,null,null]"#), "{json}");
    let json = folder.run("matrix g.tmg - --format json --rule risky", "a").yes();
    assert!(json.starts_with(r#"{"S":["Subroutine","PastEnd"]"#), "{json}");
}

#[test]
fn a_trace_shows_each_configuration() {
    let trace = Folder::new(EVEN).run("parse g.tmg - --trace --format none", "").yes();
    let expected = "\
(s, ↑$, (S, 0))
(s, ↑$, ([A] E/F, 0)(A, 0))
(s, ↑$, ([A] E/F, 0)([X] A/Y, 0)(X, 0))
(s, ↑$, ([A] E/F, 0)([X] A/Y, 0)([\"a\"] \"a\"/f, 0)(\"a\", 0))
(r, ↑$, ([A] E/F, 0)([X] A/Y, 0)([\"a\"] \"a\"/f, 0))
(s, ↑$, ([A] E/F, 0)([X] A/Y, 0)(\"a\" \"a\"/[f], 0)(f, 0))
(r, ↑$, ([A] E/F, 0)([X] A/Y, 0)(\"a\" \"a\"/[f], 0))
(r, ↑$, ([A] E/F, 0)([X] A/Y, 0))
(s, ↑$, ([A] E/F, 0)(X A/[Y], 0)(Y, 0))
(s, ↑$, ([A] E/F, 0)(X A/[Y], 0))
(s, ↑$, ([A] E/F, 0))
(s, ↑$, (A [E]/F, 0)(E, 0))
(s, $↑, (A [E]/F, 0))
(s, $↑, ε)
";
    assert_eq!(trace, expected);
}

#[test]
fn check_claims_only_what_it_knows() {
    let run = Folder::new(EVEN).run("check g.tmg", "");
    run.says(0, "`even` is proved to have no subroutine, end or loop failure");
    run.says(0, "`Tt` has no rule, so there may be a subroutine failure");
    run.says(0, "`S` may read past the endmarker");
    run.says(0, "`risky` is proved to have no loop failure");
}

#[test]
fn convert_writes_a_block_that_is_read_back() {
    let folder = Folder::new(EVEN);
    folder.run("convert g.tmg --intersect short --complement --to ts -o other.tmg", "").yes();
    for (input, status) in [("", 0), ("aa", 1), ("aaa", 0), ("aaaa", 0)] {
        assert_eq!(folder.run("parse other.tmg - --format none", input).status, status, "{input}");
    }
    folder.run("convert g.tmg", "").says(2, "required");
    assert_eq!(folder.run("sample g.tmg -n 3", "").yes().lines().count(), 3);
    assert!(folder.run("diagram g.tmg", "").yes().contains("no rule"));
}
