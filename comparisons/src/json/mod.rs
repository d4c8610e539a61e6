//! JSON, from `&str`: to a verdict, to a tree, and to a borrowed value.

#[path = "../../../tests/suite/src/json/by_hand.rs"]
mod by_hand;
#[path = "../../../examples/json/grammar.rs"]
mod example;
#[path = "../../../examples/parallel_json/grammar.rs"]
pub mod floyd;
pub mod interpreted;
#[path = "../../../examples/json/value.rs"]
mod value;
mod with_chumsky;
mod with_peg;
mod with_pest;
mod with_winnow;

use std::hint::black_box;

use example::json;
use serde::de::IgnoredAny;

use crate::race::{Contender, Race, Target};

const SAMPLE: &str = include_str!("../../../examples/json/sample.json");

pub const RECOGNITION: Race = Race {
    title: "JSON recognition",
    extension: "json",
    sample: SAMPLE,
    contenders: &[
        Contender::ours(|text| json::value::recognize(text).is_ok()),
        Contender {
            name: "tmg, second grammar",
            accepts: |text| by_hand::json::text(text).is_ok(),
            target: Target::Within { percent: 15.0 },
        },
        Contender {
            name: "serde_json, `IgnoredAny`",
            accepts: |text| serde_json::from_str::<IgnoredAny>(text).is_ok(),
            target: Target::AtLeast { mean: 2.0, each: 1.1 },
        },
        Contender::peer("sonic-rs, `IgnoredAny`", 1.0, |text| {
            sonic_rs::from_str::<IgnoredAny>(text).is_ok()
        }),
        Contender::peer("winnow", 1.7, with_winnow::accepts),
        Contender::peer("rust-peg", 2.0, with_peg::accepts),
        Contender::peer("chumsky", 2.0, with_chumsky::accepts),
        Contender::peer("pest", 20.0, with_pest::accepts),
        Contender {
            name: "a plain read of the bytes",
            accepts: |text| black_box(text.bytes().fold(0, |all, byte| all | byte)) > 0,
            target: Target::Limit,
        },
    ],
};

pub const TREE: Race = Race {
    title: "JSON to a tree",
    extension: "json",
    sample: SAMPLE,
    contenders: &[
        Contender::ours(|text| black_box(json::value::tree(text)).is_ok()),
        Contender::peer("pest", 8.0, |text| black_box(with_pest::pairs(text)).is_some()),
    ],
};

pub const VALUE: Race = Race {
    title: "JSON to a value",
    extension: "json",
    sample: SAMPLE,
    contenders: &[
        Contender::ours(|text| black_box(json::value(text)).is_ok()),
        Contender::peer("winnow", 1.1, |text| black_box(with_winnow::parse(text)).is_some()),
        Contender::peer("rust-peg", 1.1, |text| black_box(with_peg::parse(text)).is_some()),
    ],
};

pub const FLOYD: Race = Race {
    title: "JSON recognition with `floyd`",
    extension: "json",
    sample: SAMPLE,
    contenders: &[
        Contender::ours(|text| floyd::json::value::recognize(text).is_ok()),
        Contender::peer("rust-peg", 1.0, with_peg::accepts),
    ],
};

#[test]
fn all_build_the_same() {
    let text = SAMPLE;
    assert_eq!(
        [with_peg::parse(text), with_winnow::parse(text)],
        [json::value(text).ok(), json::value(text).ok()]
    );
    let spans = with_pest::pairs(text)
        .unwrap()
        .flatten()
        .map(|pair| pair.as_span().start()..pair.as_span().end());
    assert!(
        spans.filter(|span| !span.is_empty()).eq(json::value::tree(text)
            .unwrap()
            .root()
            .descendants()
            .map(tmg::Node::span))
    );
}
