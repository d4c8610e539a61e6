//! The generated code of the examples against the interpreter: verdicts, trees and errors.

#![no_main]

use std::sync::mpsc::{Receiver, Sender, channel};
use std::{fs, thread};

use tmg_codegen::tools::{Grammars, InterpretedParser};

#[path = "../../examples/csv/grammar.rs"]
mod csv;
#[path = "../../examples/parallel_json/grammar.rs"]
mod floyd;
#[path = "../../examples/json/grammar.rs"]
mod json;
#[path = "../../examples/lua/grammar.rs"]
mod lua;
#[path = "../../examples/json/value.rs"]
#[allow(dead_code, reason = "the values are only built")]
mod value;

tmg::tmg! { import "../examples/toml/src/toml.tmg"; }

/// A tree, if there is one, and the errors.
type Verdict = (Option<String>, Vec<String>);

/// Gives what `matches` says too.
type Generated = fn(&str) -> (bool, Verdict);

macro_rules! generated {
    ($($rule:ident)::+) => {
        |text| {
            let tree = $($rule)::+::tree(text.as_ref());
            let errors = Vec::from_iter(tree.as_ref().err().map(ToString::to_string));
            ($($rule)::+::matches(text.as_ref()), (tree.ok().map(|tree| tree.to_string()), errors))
        }
    };
}

const EXAMPLES: [(&str, Generated); 5] = [
    ("csv/grammar.rs", generated!(csv::csv::table)),
    ("json/grammar.rs", generated!(json::json::value)),
    ("parallel_json/grammar.rs", generated!(floyd::json::value)),
    ("toml/src/toml.tmg", generated!(toml::document)),
    ("lua/grammar.rs", |text| {
        let (tree, errors) = lua::lua::chunk::recover(text.as_bytes());
        (
            lua::lua::chunk::matches(text.as_bytes()),
            (Some(tree.to_string()), errors.iter().map(ToString::to_string).collect()),
        )
    }),
];

thread_local! {
    static INTERPRETERS: [(Sender<String>, Receiver<Option<Verdict>>); 5] = EXAMPLES.map(|(file, _)| interpreter(file));
}

/// An interpreter lives only as long as a call, so each gets a thread.
fn interpreter(file: &str) -> (Sender<String>, Receiver<Option<Verdict>>) {
    let path = format!("{}/../examples/{file}", env!("CARGO_MANIFEST_DIR"));
    let ((ask, inputs), (answer, verdicts)) = (channel::<String>(), channel());
    thread::spawn(move || {
        let grammars =
            Grammars::new(path.as_ref(), &fs::read(&path).expect("it exists")).expect("it is text");
        let serve = |parser: &InterpretedParser<'_>| {
            inputs.iter().try_for_each(|text| answer.send(interpret(parser, &text)))
        };
        _ = grammars.with_parser(grammars.entry(None).expect("it has a rule"), false, serve);
    });
    (ask, verdicts)
}

/// The long brackets of Lua need Rust, and so get no verdict.
fn interpret(parser: &InterpretedParser<'_>, text: &str) -> Option<Verdict> {
    let (tree, errors) = match parser.reads_text() {
        true => parser
            .parse(text, true)
            .map(|parse| (parse.tree.map(|tree| tree.to_string()), parse.errors)),
        false => parser
            .parse(text.as_bytes(), true)
            .map(|parse| (parse.tree.map(|tree| tree.to_string()), parse.errors)),
    }
    .ok()?;
    Some((tree, errors.iter().map(ToString::to_string).collect()))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    INTERPRETERS.with(|interpreters| {
        for ((file, generated), (ask, verdicts)) in EXAMPLES.iter().zip(interpreters) {
            ask.send(text.to_string()).expect("it runs");
            let (matches, own) = generated(&text);
            assert_eq!(matches, own.1.is_empty(), "{file}");
            verdicts
                .recv()
                .expect("it runs")
                .inspect(|verdict| assert_eq!(own, *verdict, "{file}"));
        }
    });
    assert!(json::json::value(&text).is_ok() == json::json::value::matches(&text));
});
