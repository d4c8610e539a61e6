//! JSON in chumsky: on bytes, with no errors kept, and run with `check`, which builds nothing.

use chumsky::prelude::*;

fn json<'i>() -> impl Parser<'i, &'i [u8], ()> {
    let byte = |test: fn(&u8) -> bool| any().filter(test);
    let blanks = byte(|byte| matches!(byte, b' ' | b'\n' | b'\t' | b'\r')).repeated();
    let digits = byte(u8::is_ascii_digit).repeated();
    let integer =
        byte(|byte| matches!(byte, b'1'..=b'9')).ignore_then(digits).or(just(b'0').ignored());
    let fraction = just(b'.').then(digits.at_least(1));
    let exponent = one_of(b"eE").then(one_of(b"+-").or_not()).then(digits.at_least(1));
    let number = just(b'-').or_not().then(integer).then(fraction.or_not()).then(exponent.or_not());
    let code = just(b'u').ignore_then(byte(u8::is_ascii_hexdigit).repeated().exactly(4));
    let escape = just(b'\\').then(one_of(b"\"\\/bfnrt").ignored().or(code));
    let plain = byte(|byte| !matches!(byte, b'"' | b'\\' | ..0x20)).repeated();
    let string = plain.then(escape.then(plain).repeated()).delimited_by(just(b'"'), just(b'"'));
    let comma = just(b',').then(blanks);
    let value = recursive(|value| {
        let member = string.then(blanks).then(just(b':')).then(blanks).then(value.clone());
        let object = member.separated_by(comma).delimited_by(just(b'{').then(blanks), just(b'}'));
        let array = value.separated_by(comma).delimited_by(just(b'[').then(blanks), just(b']'));
        let word =
            choice((just(b"true").ignored(), just(b"false").ignored(), just(b"null").ignored()));
        choice((string.ignored(), number.ignored(), object, array, word)).then_ignore(blanks)
    });
    blanks.ignore_then(value)
}

pub fn accepts(text: &str) -> bool {
    !json().check(text.as_bytes()).has_errors()
}
