//! Parses literals: those that match input, those that hold a message, and counts.

use proc_macro2::TokenTree;

use super::ast::{Literal, LiteralValue};
use super::parser::{Parsed, Parser};
use super::token_value::{TokenValue, Value};

impl Parser<'_> {
    /// The value of the next token, if that is a literal.
    pub(super) fn peek_value(&self) -> Option<TokenValue> {
        match self.peek(0)? {
            TokenTree::Literal(token) => Some(TokenValue::of(token)),
            _ => None,
        }
    }

    /// A literal that matches input, such as `"if"w`.
    pub fn literal(&mut self) -> Parsed<Literal> {
        let loc = self.loc();
        let Some(TokenValue { value, suffix }) = self.peek_value() else {
            return Err(self.expected("a literal"));
        };
        let text = self.bump().map(|token| token.to_string()).unwrap_or_default();
        let is_one_symbol = matches!(value, Value::Char(_) | Value::Byte(_) | Value::Integer(_));
        if is_one_symbol && self.sees(0, "..") && self.is_joint(0) {
            let marks = if self.sees(0, "..=") { 3 } else { 2 };
            if let Some(TokenTree::Literal(last)) = self.peek(marks) {
                let help = format!("write `[{text}..={last}]`");
                self.skip(marks + 1);
                return Err(self.refuse(self.since(loc), "a range belongs in a class", help));
            }
        }
        let value = match value {
            Value::String(text) => LiteralValue::Text(text),
            Value::Char(c) => LiteralValue::Text(c.into()),
            Value::ByteString(bytes) => LiteralValue::Bytes(bytes),
            Value::Byte(byte) => LiteralValue::Bytes(vec![byte]),
            Value::Integer(_) | Value::Float => {
                let help = format!(
                    "write `\"{text}\"` for these characters, \
                     or `[{text}]` for the symbol with this code"
                );
                return Err(self.refuse(loc, "a number is not an expression", help));
            }
            Value::Other => {
                let message = "this is not a literal that a grammar can match";
                let help =
                    "write one character as `'a'`, several as `\"ab\"`, and bytes as `b\"ab\"`";
                return Err(self.refuse(loc, message, help));
            }
        };
        if !matches!(suffix.as_str(), "" | "i" | "w" | "iw" | "wi") {
            let help = format!(
                "the suffixes are `i` (any case) and `w` (whole word); \
                 if `{suffix}` is a rule, put a space before it"
            );
            return Err(self.refuse(loc, format!("unknown suffix `{suffix}`"), help));
        }
        Ok(Literal { value, any_case: suffix.contains('i'), whole_word: suffix.contains('w') })
    }

    /// A plain string that is not empty, such as the message of a `fail("…")`.
    pub fn message(&mut self) -> Parsed<String> {
        let text = match self.peek_value() {
            Some(TokenValue { value: Value::String(text), suffix }) if suffix.is_empty() => text,
            _ => return Err(self.expected("a string")),
        };
        if text.is_empty() {
            let help = "say what a reader of the error should know";
            return Err(self.refuse(self.loc(), "this message is empty", help));
        }
        self.bump();
        Ok(text)
    }

    /// A whole number, such as the bound of a repetition.
    pub fn count(&mut self) -> Parsed<u32> {
        let Some(TokenValue { value: Value::Integer(count), .. }) = self.peek_value() else {
            return Err(self.expected("a whole number"));
        };
        let loc = self.loc();
        self.bump();
        count.ok_or_else(|| {
            let help = format!("write one from 0 to {}", u32::MAX);
            self.refuse(loc, "this number is out of range", help)
        })
    }
}
