//! Any text is either refused with a report, or becomes Rust and can be run.

#![no_main]

use tmg_codegen::tools::{Grammars, on_large_stack};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // It would read other files.
    if !bytes.windows(6).any(|word| word == b"import") {
        on_large_stack(|| check(bytes));
    }
});

fn check(bytes: &[u8]) {
    let Ok(grammars) = Grammars::new("g.tmg".as_ref(), bytes) else { return };
    for finding in grammars.findings() {
        assert!(!grammars.render(finding, false).contains(['\x1B', '\r', '\0']));
    }
    if grammars.has_errors() {
        return;
    }
    if let Ok(entry) = grammars.entry(None) {
        _ = grammars.with_parser(entry, false, |parser| {
            ["", "a", "(a b)+1"].map(|input| parser.parse(input, true).is_ok())
        });
    }
    // A visibility or a name may still be no Rust.
    _ = grammars.generate("::tmg");
}
