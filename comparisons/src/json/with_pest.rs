//! pest. To recognize, one atomic rule stands over silent ones, so that no pairs are built inside.
//! For a tree, there is a pair wherever tmg has a node.

use std::sync::LazyLock;

use pest::Parser;
use pest::iterators::Pairs;

#[derive(pest_derive::Parser)]
#[grammar = "json/grammar.pest"]
struct Json;

pub fn accepts(text: &str) -> bool {
    Json::parse(Rule::text, text).is_ok()
}

pub fn pairs(text: &str) -> Option<Pairs<'_, Rule>> {
    Json::parse(Rule::document, text).ok()
}

/// The same rules, interpreted: `text` recognizes, and `document` gives pairs.
pub fn interprets(rule: &str, text: &str) -> bool {
    static VM: LazyLock<pest_vm::Vm> = LazyLock::new(|| {
        let (_, rules) =
            pest_meta::parse_and_optimize(include_str!("grammar.pest")).expect("it compiles");
        pest_vm::Vm::new(rules)
    });
    VM.parse(rule, text).is_ok()
}
