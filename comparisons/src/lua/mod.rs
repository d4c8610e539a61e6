//! Lua: to a verdict, and to a tree.

#[path = "../../../examples/lua/grammar.rs"]
mod example;
mod with_peg;
mod with_pest;

use std::hint::black_box;

pub use example::lua;

use crate::race::{Contender, Race};

const SAMPLE: &str = include_str!("../../../examples/lua/sample.lua");

pub const RECOGNITION: Race = Race {
    title: "Lua recognition",
    extension: "lua",
    sample: SAMPLE,
    contenders: &[
        Contender::ours(|text| lua::chunk(text.as_bytes()).is_ok()),
        Contender::peer("rust-peg", 2.0, with_peg::accepts),
        Contender::peer("pest", 10.0, with_pest::accepts),
    ],
};

pub const TREE: Race = Race {
    title: "Lua to a tree",
    extension: "lua",
    sample: SAMPLE,
    contenders: &[
        Contender::ours(|text| black_box(lua::chunk::tree(text.as_bytes())).is_ok()),
        Contender::peer("pest", 4.0, |text| black_box(with_pest::pairs(text)).is_some()),
    ],
};
