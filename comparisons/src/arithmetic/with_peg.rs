//! rust-peg, on bytes and with `quiet!`. Blanks are skipped once, after each token.

use super::number;

peg::parser! {
    grammar arithmetic() for [u8] {
        pub rule text() -> f64 = quiet! { _ value:expression() { value } }
        rule _() = [b' ' | b'\n']*
        rule expression() -> f64 = precedence! {
            a:(@) [b'+'] _ b:@ { a + b }
            a:(@) [b'-'] _ b:@ { a - b }
            --
            a:(@) [b'*'] _ b:@ { a * b }
            a:(@) [b'/'] _ b:@ { a / b }
            --
            [b'-'] _ a:(@) { -a }
            --
            digits:$([b'0'..=b'9']+) _ { number(digits) }
            [b'('] _ value:expression() [b')'] _ { value }
        }
    }
}

pub fn evaluate(text: &str) -> Option<f64> {
    arithmetic::text(text.as_bytes()).ok()
}
