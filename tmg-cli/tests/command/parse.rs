//! `tmg parse`.

use crate::{ARITH, Folder, SUMS, finish};

#[test]
fn it_shows_a_tree_in_each_format() {
    let folder = Folder::new(SUMS);
    let show = |format: &str| folder.run(&format!("parse g.tmg - --format {format}"), " 12").yes();
    assert_eq!(show("tree"), "sum  1..3\n└─ atom  1..3\n   └─ number \"12\"  1..3\n");
    assert_eq!(show("sexp"), "(sum (atom (number \"12\")))\n");
    assert!(
        show("json").starts_with(r#"{"rule":"sum","start":1,"end":3,"children":[{"rule":"atom","#)
    );
    assert_eq!(show("none"), "");
}

#[test]
fn it_counts_many_files() {
    let folder = Folder::new(SUMS).with("good", "1+2").with("bad", "1+");
    let run = folder.run("parse g.tmg good bad good --format none", "");
    run.says(1, " --> bad:1:3");
    run.says(1, "3 files: 2 accepted, 1 rejected\n");
    folder
        .run("parse g.tmg none good", "")
        .says(2, "2 files: 1 accepted, 0 rejected, 1 not parsed");
}

#[test]
fn it_lists_every_error_that_it_recovers_from() {
    let grammar = r#"grammar g { pub s = stmt*; #[recover((!";" .)* ";")] stmt = ['a'..='z'] ^ "=" ['0'..='9'] ";"; }"#;
    let run = Folder::new(grammar).run("parse g.tmg -", "a=;b=2;c3;");
    ["<stdin>:1:3", "<stdin>:1:9"].iter().for_each(|place| run.says(1, place));
    assert!(run.out.contains("stmt \"b=2;\""), "{run:?}");
}

#[test]
fn it_traces_and_profiles() {
    let out =
        Folder::new(SUMS).run("parse g.tmg - --trace --profile --format none", "(((1)))").yes();
    for part in ["sum …", "backtrack over \"1\"", "memo hit", "number matches \"1\"", "steps"] {
        assert!(out.contains(part), "{part}: {out}");
    }
    let out = Folder::new(ARITH).run("parse g.tmg - --trace --format none", "1+2*3").yes();
    assert_eq!([out.matches("shift").count(), out.matches("flush").count()], [5, 4], "{out}");
}

#[test]
fn it_says_where_matching_needs_rust() {
    let folder = Folder::new("grammar g { pub s = 'a' => { 1 } / 'b' &{ true }; }");
    folder.run("parse g.tmg -", "a").yes();
    folder.run("parse g.tmg -", "b").says(2, "matching needs this condition");
    Folder::new("grammar g for [Token] { pub s = [Token::A]; }")
        .run("parse g.tmg -", "")
        .says(2, "only Rust can");
}

#[test]
fn control_characters_stay_text() {
    let folder = Folder::new("grammar g { pub s = [^ '!']*; }");
    for input in ["\x1B[2J\u{9B}\x07\u{202E}", "\x1B[2J\u{9B}\x07\u{202E}!"] {
        let run = folder.run("parse g.tmg - --trace", input);
        assert!(!(run.out + &run.err).contains(['\x1B', '\u{9B}', '\x07', '\u{202E}']));
    }
}

#[test]
fn colour_follows_the_terminal_and_the_environment() {
    let folder = Folder::new(SUMS);
    for (variables, has_colour) in
        [(&[][..], false), (&["CLICOLOR_FORCE"], true), (&["CLICOLOR_FORCE", "NO_COLOR"], false)]
    {
        let run = finish(
            folder.command("parse g.tmg - --trace").envs(variables.iter().map(|name| (name, "1"))),
            b"1+",
        );
        assert_eq!(
            [run.out.contains('\x1B'), run.err.contains('\x1B')],
            [has_colour; 2],
            "{variables:?}"
        );
    }
}
