//! winnow, on bytes, with `dispatch!` and an error type that holds nothing.

use std::borrow::Cow;

use winnow::ascii::{digit0, digit1, multispace0};
use winnow::combinator::{
    delimited, dispatch, empty, fail, opt, peek, repeat, separated, terminated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::AsChar;
use winnow::token::{any, one_of, take_while};

use super::value::{Value, unescape};

type Outcome<T = ()> = winnow::Result<T, EmptyError>;

pub fn accepts(text: &str) -> bool {
    (multispace0, value, multispace0).parse(text.as_bytes()).is_ok()
}

fn value(input: &mut &[u8]) -> Outcome {
    dispatch! { peek(any);
        b'"' => string,
        b'-' | b'0'..=b'9' => number,
        b'{' => object,
        b'[' => array,
        b't' => b"true".void(),
        b'f' => b"false".void(),
        b'n' => b"null".void(),
        _ => fail,
    }
    .parse_next(input)
}

fn object(input: &mut &[u8]) -> Outcome {
    let member = (string, multispace0, b':', multispace0, value, multispace0).void();
    (b'{', multispace0, separated(0.., member, (b',', multispace0)).map(|()| ()), b'}')
        .void()
        .parse_next(input)
}

fn array(input: &mut &[u8]) -> Outcome {
    let item = (value, multispace0).void();
    (b'[', multispace0, separated(0.., item, (b',', multispace0)).map(|()| ()), b']')
        .void()
        .parse_next(input)
}

fn string(input: &mut &[u8]) -> Outcome {
    (b'"', plain, repeat(0.., (escape, plain).void()).map(|()| ()), b'"').void().parse_next(input)
}

fn plain(input: &mut &[u8]) -> Outcome {
    take_while(0.., |byte: u8| !matches!(byte, b'"' | b'\\' | 0..=0x1F)).void().parse_next(input)
}

fn escape(input: &mut &[u8]) -> Outcome {
    let rest = dispatch! { any;
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        b'u' => take_while(4, AsChar::is_hex_digit).void(),
        _ => fail,
    };
    (b'\\', rest).void().parse_next(input)
}

fn number(input: &mut &[u8]) -> Outcome {
    let integer = dispatch! { any;
        b'0' => empty,
        b'1'..=b'9' => digit0.void(),
        _ => fail,
    };
    let exponent = (one_of([b'e', b'E']), opt(one_of([b'+', b'-'])), digit1);
    (opt(b'-'), integer, opt((b'.', digit1)), opt(exponent)).void().parse_next(input)
}

pub fn parse(text: &str) -> Option<Value<'_>> {
    delimited(multispace0, |input: &mut &[u8]| built(text, input), multispace0)
        .parse(text.as_bytes())
        .ok()
}

fn built<'s>(source: &'s str, input: &mut &[u8]) -> Outcome<Value<'s>> {
    let item = |input: &mut &[u8]| {
        terminated(|input: &mut &[u8]| built(source, input), multispace0).parse_next(input)
    };
    let text = |input: &mut &[u8]| -> Outcome<Cow<'s, str>> {
        matched(source, input, string).map(|quoted| unescape(&quoted[1..quoted.len() - 1]))
    };
    let member =
        (text, multispace0, b':', multispace0, item).map(|(key, _, _, _, value)| (key, value));
    let mut object =
        delimited((b'{', multispace0), separated(0.., member, (b',', multispace0)), b'}')
            .map(Value::Object);
    dispatch! { peek(any);
        b'"' => text.map(Value::String),
        b'-' | b'0'..=b'9' => (|input: &mut &[u8]| matched(source, input, number)).parse_to().map(Value::Number),
        b'{' => object,
        b'[' => delimited((b'[', multispace0), separated(0.., item, (b',', multispace0)), b']').map(Value::Array),
        b't' => b"true".map(|_| Value::Bool(true)),
        b'f' => b"false".map(|_| Value::Bool(false)),
        b'n' => b"null".map(|_| Value::Null),
        _ => fail,
    }
    .parse_next(input)
}

/// The input is the rest of `source`, so a slice of that needs no second check for UTF-8.
fn matched<'s>(
    source: &'s str,
    input: &mut &[u8],
    token: impl Fn(&mut &[u8]) -> Outcome,
) -> Outcome<&'s str> {
    let start = source.len() - input.len();
    token(input).map(|()| &source[start..source.len() - input.len()])
}
