//! pest. To recognize, one atomic rule stands over the others, so that no pairs are built inside.
//!
//! Its tree is flatter than tmg's: an operator or a call is a pair beside its operands, not above them.

use pest::Parser;
use pest::iterators::Pairs;

#[derive(pest_derive::Parser)]
#[grammar = "lua/grammar.pest"]
struct Lua;

pub fn accepts(text: &str) -> bool {
    Lua::parse(Rule::text, text).is_ok()
}

pub fn pairs(text: &str) -> Option<Pairs<'_, Rule>> {
    Lua::parse(Rule::chunk, text).ok()
}
