//! CSV: the example's grammar, and the same in rust-peg, on bytes and with `quiet!`.

#[path = "../../examples/csv/grammar.rs"]
mod example;

use crate::race::{Contender, Race};

pub const RECOGNITION: Race = Race {
    title: "CSV recognition",
    extension: "csv",
    sample: include_str!("../../examples/csv/sample.csv"),
    contenders: &[
        Contender::ours(|text| example::csv::table::recognize(text).is_ok()),
        Contender::peer("rust-peg", 2.0, |text| csv::table(text.as_bytes()).is_ok()),
    ],
};

peg::parser! {
    grammar csv() for [u8] {
        pub rule table() = quiet! { record() ++ newline() }
        rule record() = field() ++ [b',']
        rule field() = [b'"'] [^ b'"']* ("\"\"" [^ b'"']*)* [b'"'] / [^ b',' | b'"' | b'\r' | b'\n']*
        rule newline() = [b'\n'] / "\r\n"
    }
}
