//! rust-peg, on bytes, with error tracking switched off by `quiet!`.

peg::parser! {
    grammar json() for [u8] {
        pub rule text() = quiet! { _ value() _ }

        rule _() = [b' ' | b'\t' | b'\r' | b'\n']*
        rule value() = string() / number() / object() / array() / "true" / "false" / "null"
        rule object() = [b'{'] _ (string() _ [b':'] _ value() _) ** ([b','] _) [b'}']
        rule array() = [b'['] _ (value() _) ** ([b','] _) [b']']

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
    json::text(text.as_bytes()).is_ok()
}
