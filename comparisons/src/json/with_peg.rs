//! rust-peg, on bytes, with error tracking switched off by `quiet!`.

use std::borrow::Cow;

use super::value::{Value, unescape};

peg::parser! {
    grammar json(source: &'input str) for [u8] {
        pub rule text() = quiet! { _ value() _ }

        rule _() = [b' ' | b'\t' | b'\r' | b'\n']*
        rule value() = string() / number() / object() / array() / "true" / "false" / "null"
        rule object() = [b'{'] _ (string() _ [b':'] _ value() _) ** ([b','] _) [b'}']
        rule array() = [b'['] _ (value() _) ** ([b','] _) [b']']

        // The bytes are those of `source`, so a slice of that needs no second check for UTF-8.
        pub rule parse() -> Value<'input> = quiet! { _ value:built() _ { value } }

        rule built() -> Value<'input>
            = text:unescaped() { Value::String(text) }
            / start:position!() number() end:position!() {? source[start..end].parse().map(Value::Number).or(Err("a number")) }
            / [b'{'] _ members:member() ** ([b','] _) [b'}'] { Value::Object(members) }
            / [b'['] _ items:(item:built() _ { item }) ** ([b','] _) [b']'] { Value::Array(items) }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }
            / "null" { Value::Null }
        rule member() -> (Cow<'input, str>, Value<'input>) = key:unescaped() _ [b':'] _ value:built() _ { (key, value) }
        rule unescaped() -> Cow<'input, str> = start:position!() string() end:position!() { unescape(&source[start + 1..end - 1]) }

        rule string() = [b'"'] plain() (escape() plain())* [b'"']
        rule plain() = [^ b'"' | b'\\' | 0..=0x1F]*
        rule escape() = [b'\\'] ([b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't'] / [b'u'] hex()*<4>)
        rule hex() = [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']

        rule number() = [b'-']? ([b'0'] / [b'1'..=b'9'] [b'0'..=b'9']*) fraction()? exponent()?
        rule fraction() = [b'.'] [b'0'..=b'9']+
        rule exponent() = [b'e' | b'E'] [b'+' | b'-']? [b'0'..=b'9']+
    }
}

pub fn accepts(text: &str) -> bool {
    json::text(text.as_bytes(), text).is_ok()
}

pub fn parse(text: &str) -> Option<Value<'_>> {
    json::parse(text.as_bytes(), text).ok()
}
