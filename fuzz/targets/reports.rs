//! Any file is decoded or refused, and any error shows as text that is safe for a terminal.

#![no_main]

tmg::tmg! {
    grammar text {
        pub lines = ([^ '!' | '\n' | 'é']* "\n" / "!été"iw)*;
    }
    grammar binary for [u8] {
        pub lines = ([^ 0x21 | 0xC3]+ / "!!")*;
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let decoded = tmg::decode(bytes);
    if let (Ok(text), Ok(plain)) = (&decoded, str::from_utf8(bytes)) {
        assert_eq!(text, plain.strip_prefix('\u{FEFF}').unwrap_or(plain));
    }
    match decoded {
        Ok(text) => text::lines(&text).err().iter().for_each(|error| check(error, text.as_bytes())),
        Err(error) => check(&error, bytes),
    }
    binary::lines(bytes).err().iter().for_each(|error| check(error, bytes));
});

fn check(error: &tmg::Error, source: &[u8]) {
    assert!(error.offset() <= source.len() && error.line() > 0 && error.column() > 0);
    // A caller may give the wrong source.
    for source in [source, &source[source.len() / 2..]] {
        let report = error
            .report(String::from_utf8_lossy(&source[..source.len().min(4)]), source)
            .to_string();
        assert!(
            report.lines().count() <= 5 && !report.contains(|c: char| c.is_control() && c != '\n'),
            "{report:?}"
        );
    }
}
