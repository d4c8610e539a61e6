//! pest. To recognize, one atomic rule stands over silent ones, so that no pairs are built inside.
//! For a tree, there is a pair wherever tmg has a node.

use pest::Parser;
use pest::iterators::Pairs;

#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
text = @{ SOI ~ ws ~ value ~ ws ~ EOI }

ws = _{ (" " | "\n" | "\t" | "\r")* }
value = _{ string | number | object | array | "true" | "false" | "null" }
object = _{ "{" ~ ws ~ (member ~ ("," ~ ws ~ member)*)? ~ "}" }
member = _{ string ~ ws ~ ":" ~ ws ~ value ~ ws }
array = _{ "[" ~ ws ~ (value ~ ws ~ ("," ~ ws ~ value ~ ws)*)? ~ "]" }

string = _{ "\"" ~ (']'..'\u{10FFFF}' | '#'..'[' | ' '..'!' | escape)* ~ "\"" }
escape = _{ "\\" ~ ("\"" | "\\" | "/" | "b" | "f" | "n" | "r" | "t" | "u" ~ ASCII_HEX_DIGIT{4}) }

number = _{ "-"? ~ ("0" | '1'..'9' ~ ('0'..'9')*) ~ ("." ~ ('0'..'9')+)? ~ exponent? }
exponent = _{ ("e" | "E") ~ ("+" | "-")? ~ ('0'..'9')+ }

document = _{ SOI ~ ws ~ value_pair ~ ws ~ EOI }
value_pair = { string_pair | number_pair | object_pair | array_pair | "true" | "false" | "null" }
object_pair = { "{" ~ ws ~ (member_pair ~ ws ~ ("," ~ ws ~ member_pair ~ ws)*)? ~ "}" }
member_pair = { string_pair ~ ws ~ ":" ~ ws ~ value_pair }
array_pair = { "[" ~ ws ~ (value_pair ~ ws ~ ("," ~ ws ~ value_pair ~ ws)*)? ~ "]" }
string_pair = @{ string }
number_pair = @{ number }
"#]
struct Json;

pub fn accepts(text: &str) -> bool {
    Json::parse(Rule::text, text).is_ok()
}

pub fn pairs(text: &str) -> Option<Pairs<'_, Rule>> {
    Json::parse(Rule::document, text).ok()
}
