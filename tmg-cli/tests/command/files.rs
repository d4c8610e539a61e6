//! Files as people save them, and files that are not there.

use crate::{Folder, SUMS};

fn as_saved(text: &str) -> [Vec<u8>; 5] {
    let marked = format!("\u{FEFF}{text}");
    [
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
        text.replace('\n', "\r\n").into(),
        text.trim_end().into(),
    ]
}

#[test]
fn each_way_of_saving_gives_the_clean_result() {
    let clean = Folder::new(SUMS).run("parse g.tmg - --format sexp", "1 +\n2\n").yes();
    for (grammar, input) in as_saved(SUMS).into_iter().zip(as_saved("1 +\n2\n")) {
        let folder = Folder::new("").with("mes règles.tmg", grammar).with("entrée 1", input);
        assert_eq!(folder.run("parse mes~règles.tmg entrée~1 --format sexp", "").yes(), clean);
    }
}

#[test]
fn another_encoding_is_named() {
    let folder = Folder::new(SUMS).with("latin.tmg", b"// caf\xE9\n");
    folder.run("check latin.tmg", "").says(2, "UTF-8");
    folder.run("parse g.tmg -", b"1+\xE9").says(1, "UTF-8");
    folder.run("parse g.tmg -", b"1\0+\x002\0").says(1, "UTF-16 with no byte-order mark");
}

#[test]
fn a_grammar_of_bytes_gets_them_untouched() {
    Folder::new(r#"grammar g for [u8] { pub s = b"\xFF\xFE\r\n\xE9"; }"#)
        .run("parse g.tmg -", b"\xFF\xFE\r\n\xE9")
        .yes();
}

#[test]
fn what_cannot_be_read_gets_a_plain_message() {
    let folder = Folder::new("// Nothing yet.\n");
    for command in ["check {}", "parse {} -", "generate {}", "matrix {}", "diagram {}", "sample {}"]
    {
        for (file, message) in [
            ("none", "there is no such file"),
            (".", "it is a directory"),
            ("g.tmg", "holds no grammar"),
        ] {
            folder.run(&command.replace("{}", file), "").says(2, message);
        }
    }
    Folder::new("grammar g {}").run("parse g.tmg -", "").says(2, "no `pub` rule");
    Folder::new(SUMS).run("generate g.tmg -o g.tmg", "").says(2, "is the grammar itself");
}

#[test]
fn a_closed_pipe_is_a_quiet_exit() {
    let folder = Folder::new(SUMS).with("long", ["1"; 20_000].join("+"));
    for command in [
        "parse g.tmg long",
        "parse g.tmg long --trace",
        "parse g.tmg long --format json",
        "sample g.tmg -n 100000",
    ] {
        let mut child = folder.command(command).spawn().unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]), "{command}");
    }
}
