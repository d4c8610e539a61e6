//! TOML: the example's grammar, and the same in rust-peg, on bytes and with `quiet!`.

use crate::race::{Contender, Race};

tmg::tmg! { import "../examples/toml/src/toml.tmg"; }

pub const RECOGNITION: Race = Race {
    title: "TOML recognition",
    extension: "toml",
    sample: include_str!("../../examples/toml/sample.toml"),
    contenders: &[
        Contender::ours(|text| toml::document(text).is_ok()),
        Contender::peer("rust-peg", 2.0, |text| peer::document(text.as_bytes()).is_ok()),
    ],
};

peg::parser! {
    grammar peer() for [u8] {
        pub rule document() = quiet! { "\u{FEFF}"? (_ (pair() / array_table() / table())? comment()?) ++ newline() }
        rule _() = [b' ' | b'\t']*

        rule array_table() = "[[" _ key() "]]" _
        rule table() = [b'['] _ key() [b']'] _
        rule pair() = key() [b'='] _ value()
        rule key() = (name() _) ++ ([b'.'] _)
        rule name() = [b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'-']+ / basic() / literal()

        rule value() = (string() / "true" / "false" / array() / inline_table() / date_time() / float() / integer()) _
        rule array() = [b'['] gap() ((value() gap()) ++ ([b','] gap()) ([b','] gap())?)? [b']']
        rule inline_table() = [b'{'] _ pair() ** ([b','] _) [b'}']

        rule gap() = _ (comment()? newline() _)*
        rule newline() = [b'\n'] / "\r\n"
        rule comment() = [b'#'] [^ 0..=8 | b'\n'..=0x1F | 0x7F]*

        rule string()
            = "\"\"\"" (basic_char()+ / escape() / [b'\\'] _ newline() / newline() / [b'"'] !"\"\"")* [b'"']*<3,5>
            / "'''" (literal_char()+ / newline() / [b'\''] !"''")* [b'\'']*<3,5>
            / basic()
            / literal()
        rule basic() = [b'"'] basic_char()* (escape() basic_char()*)* [b'"']
        rule literal() = [b'\''] literal_char()* [b'\'']
        rule basic_char() = [^ b'"' | b'\\' | 0..=8 | b'\n'..=0x1F | 0x7F]
        rule literal_char() = [^ b'\'' | 0..=8 | b'\n'..=0x1F | 0x7F]
        rule escape() = [b'\\'] ([b'"' | b'\\' | b'b' | b'f' | b'n' | b'r' | b't'] / [b'u'] short_code() / [b'U'] long_code())
        rule short_code() = !([b'd' | b'D'] [b'8' | b'9' | b'a'..=b'f' | b'A'..=b'F']) hex()*<4>
        rule long_code() = "0000" short_code() / !"0000" &("000" / "0010") hex()*<8>

        rule date_time() = date() ([b'T' | b't' | b' '] time() offset()?)? / time()
        rule date() = digit()*<4> [b'-'] digit()*<2> [b'-'] digit()*<2>
        rule time() = digit()*<2> [b':'] digit()*<2> [b':'] digit()*<2> ([b'.'] digit()+)?
        rule offset() = [b'z' | b'Z'] / sign() digit()*<2> [b':'] digit()*<2>

        rule float() = decimal() ([b'.'] digits() exponent()? / exponent()) / sign()? ("inf" / "nan")
        rule exponent() = [b'e' | b'E'] sign()? digits()
        rule integer() = "0x" (hex()+) ++ [b'_'] / "0o" ([b'0'..=b'7']+) ++ [b'_'] / "0b" ([b'0' | b'1']+) ++ [b'_'] / decimal()
        rule decimal() = sign()? ([b'0'] / digits())
        rule digits() = (digit()+) ++ [b'_']
        rule sign() = [b'+' | b'-']
        rule digit() = [b'0'..=b'9']
        rule hex() = [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']
    }
}

#[test]
fn both_refuse_the_same_escapes() {
    for code in (0..0x12_0000).step_by(0x80).flat_map(|code: u32| [code, code.wrapping_sub(1)]) {
        let short = (code <= 0xFFFF).then(|| format!("a = \"\\u{code:04x}\""));
        for text in short.into_iter().chain([format!("a = \"\\U{code:08X}\"")]) {
            for contender in RECOGNITION.contenders {
                assert_eq!((contender.accepts)(&text), char::from_u32(code).is_some(), "{text}");
            }
        }
    }
}
