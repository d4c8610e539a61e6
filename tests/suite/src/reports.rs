//! The line and the caret, and `decode`.

use tmg::ErrorKind;

tmg::tmg! {
    grammar g {
        pub tab = "\t" "a";
        pub until_mark = [^ '?']*;
        #[allow(greedy_repetition)]
        pub then_semicolon = .* ";";
    }
}

/// The quoted line and the caret's line, without the gutter.
fn shown(error: &tmg::Error, source: &str) -> [String; 2] {
    let report = error.report("input", source).to_string();
    let lines: Vec<&str> = report.split('\n').collect();
    assert_eq!(lines.len(), 5, "{report}");
    [3, 4].map(|index| lines[index].split_once('|').unwrap().1.chars().skip(1).collect())
}

fn at_mark(source: &str) -> [String; 2] {
    shown(&g::until_mark(source).unwrap_err(), source)
}

#[test]
fn the_caret_stands_under_the_character_after_a_tab() {
    let error = g::tab("\tb").unwrap_err();
    assert_eq!((error.line(), error.column()), (1, 2));
    assert_eq!(shown(&error, "\tb"), ["    b", "    ^"]);
}

#[test]
fn wide_and_combining_characters_take_their_columns() {
    assert_eq!(at_mark("文法?"), ["文法?", "    ^"]);
    assert_eq!(at_mark("e\u{301}?"), ["e\u{301}?", " ^"]);
    assert_eq!(shown(&g::tab("\t文").unwrap_err(), "\t文"), ["    文", "    ^^"]);
}

#[test]
fn only_the_line_is_shown_without_its_end() {
    assert_eq!(at_mark("one\r\ntwo?!\r\nthree"), ["two?!", "   ^"]);
    assert_eq!(shown(&g::then_semicolon("one\n").unwrap_err(), "one\n"), ["", "^"]);
}

#[test]
fn nothing_in_a_report_controls_the_terminal() {
    assert_eq!(
        at_mark("\x1B[2J\u{202E}?\r\x07"),
        ["<U+001B>[2J<U+202E>?<U+000D><U+0007>", "                   ^"]
    );
    let report = g::tab("").unwrap_err().report("a\x1B\nb", "").to_string();
    assert!(report.contains("--> a<U+001B><U+000A>b:1:1"), "{report}");
}

#[test]
fn a_megabyte_line_is_cut_around_the_caret() {
    let source = format!("{0}?{0}", "é".repeat(1 << 20));
    let [line, caret] = at_mark(&source);
    assert!(line.starts_with('…') && line.ends_with('…') && line.chars().count() < 100, "{line}");
    assert_eq!(line.chars().position(|c| c == '?'), caret.find('^'));
}

#[test]
fn any_source_at_all_gives_a_report() {
    let mut rng = fastrand::Rng::with_seed(5);
    let error = g::until_mark("aé\nbé?").unwrap_err();
    for _ in 0..2_000 {
        let source: Vec<u8> = (0..rng.usize(..20))
            .map(|_| *rng.choice(b"a\n\r\t\xC3\xA9\xF0\x1B\0").unwrap())
            .collect();
        let report = error.report("input", &source).to_string();
        assert!(
            report.contains("input:2:3") && !report.replace('\n', "").contains(char::is_control),
            "{report:?}"
        );
    }
}

#[test]
fn decode_gives_the_same_text_however_it_was_saved() {
    let text = "é文😀\n";
    let units = || "\u{FEFF}".encode_utf16().chain(text.encode_utf16());
    let files = [
        text.into(),
        format!("\u{FEFF}{text}").into_bytes(),
        units().flat_map(u16::to_le_bytes).collect(),
        units().flat_map(u16::to_be_bytes).collect(),
    ];
    for file in files {
        assert_eq!(tmg::decode(&file).unwrap(), text);
    }
}

#[test]
fn decode_says_where_a_file_stops_being_text() {
    let error = tmg::decode(b"one\ncaf\xE9 two").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Encoding);
    assert_eq!(
        error.to_string(),
        "2:4: the file stops being UTF-8 at byte 7 (0xE9); save it as UTF-8"
    );
    assert_eq!(tmg::decode(b"\xFF\xFEa\0\x00\xD8a\0").unwrap_err().offset(), 4);
    assert!(tmg::decode(b"\xFF\xFEa\0b").unwrap_err().to_string().ends_with("it was cut short"));
}
