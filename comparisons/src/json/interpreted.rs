//! The interpreter of `tmg parse`. Its time includes making the tables.

use std::hint::black_box;
use std::path::Path;

use tmg_codegen::tools::Grammars;

use super::{SAMPLE, with_pest};
use crate::race::{Contender, Race};

pub const RECOGNITION: Race = Race {
    title: "JSON recognition, interpreted",
    extension: "json",
    sample: SAMPLE,
    contenders: &[
        Contender::ours(|text| accepts(text, false)),
        Contender::peer("pest_vm", 1.0, |text| with_pest::interprets("text", text)),
        Contender::peer("pest, compiled", 0.5, with_pest::accepts),
    ],
};

pub const TREE: Race = Race {
    title: "JSON to a tree, interpreted",
    extension: "json",
    sample: SAMPLE,
    contenders: &[
        Contender::ours(|text| accepts(text, true)),
        Contender::peer("pest_vm", 1.0, |text| with_pest::interprets("document", text)),
        Contender::peer("pest, compiled", 0.5, |text| black_box(with_pest::pairs(text)).is_some()),
    ],
};

fn accepts(text: &str, wants_tree: bool) -> bool {
    thread_local! {
        static JSON: Grammars = Grammars::new(Path::new("grammar.rs"), include_bytes!("../../../examples/json/grammar.rs")).expect("it is text");
    }
    let parse = |grammars: &Grammars| {
        grammars.with_parser(grammars.entry(None)?, false, |parser| {
            black_box(parser.parse(text, wants_tree)).is_ok_and(|parse| parse.errors.is_empty())
        })
    };
    JSON.with(parse).expect("it has a `pub` rule")
}
