//! Whatever is imported is a block with no fault.

#![no_main]

use tmg_codegen::tools::{Alphabet, Grammars, import, on_large_stack};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let alphabet = [Alphabet::Text, Alphabet::Bytes][bytes.len() % 2];
    match import("g.abnf".as_ref(), bytes, "g", alphabet, false) {
        Err(reports) => assert!(!reports.concat().contains(['\x1B', '\r', '\0'])),
        Ok(block) => on_large_stack(|| {
            let grammars = Grammars::new("g.tmg".as_ref(), block.as_bytes()).expect("it is text");
            let error = grammars.findings().iter().find(|finding| finding.is_error);
            assert!(
                error.is_none(),
                "{block}\n{:?}",
                error.map(|error| grammars.render(error, false))
            );
        }),
    }
});
