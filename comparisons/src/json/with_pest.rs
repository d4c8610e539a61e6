//! pest, with one atomic rule over silent ones, so that it builds no pairs inside.

use pest::Parser;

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
"#]
struct Json;

pub fn accepts(text: &str) -> bool {
    Json::parse(Rule::text, text).is_ok()
}
