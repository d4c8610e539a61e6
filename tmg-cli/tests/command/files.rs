//! Files as people save them, and files that are not there.

use crate::{Folder, Run, SUMS, finish};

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

/// Runs a command whose standard output nobody reads.
fn into_closed_pipe(folder: &Folder, arguments: &str) -> Run {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    finish(folder.command(arguments).stdout(writer), b"")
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
        let run = into_closed_pipe(&folder, command);
        assert_eq!((run.status, &*run.err), (0, ""), "{command}");
    }
}

#[test]
fn a_closed_pipe_keeps_the_worst_status_so_far() {
    let long = ["1"; 20_000].join("+");
    let unused: String = (0..90).map(|number| format!("unused{number} = 'a';")).collect();
    let folder = Folder::new(SUMS)
        .with("long", &long)
        .with("rejected", long + "+")
        .with("few.tmg", "grammar g { pub s = 'a'; }")
        .with("faulty.tmg", format!("grammar g {{ {unused} pub s = missing; }}"));
    for (command, status) in [
        ("parse g.tmg rejected long", 1),
        ("parse g.tmg rejected --trace", 1),
        ("parse g.tmg rejected --profile", 1),
        ("parse g.tmg missing rejected long", 2),
        ("check faulty.tmg --format json", 2),
        ("check missing --format json", 2),
        ("check faulty.tmg g.tmg --explain", 2),
        ("sample few.tmg -n 2", 1),
    ] {
        assert_eq!(into_closed_pipe(&folder, command).status, status, "{command}");
    }
}
