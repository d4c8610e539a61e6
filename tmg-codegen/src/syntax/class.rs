//! Parses classes: the contents of `[…]`, such as `'a'..='z' | '_' | Greek`.

use super::ast::{ClassItem, ClassSymbol, ExprKind, Spelling};
use super::parser::{Parsed, Parser, Reported};
use super::token_value::{TokenValue, Value};
use crate::base::collections::IntoVec;
use crate::base::diagnostic::Loc;

impl Parser<'_> {
    /// Parses what stands between the brackets of a class. `whole` is the place of the brackets.
    pub fn class(&mut self, whole: Loc) -> Parsed<ExprKind> {
        let is_negated = self.eat("^");
        if self.is_done() {
            let help = "write `.` for any symbol, or `fail` for none";
            return Err(self.refuse(whole, "this class is empty", help));
        }
        if let Some(items) = self.regex_class() {
            let help = format!("write `[{}{items}]`", if is_negated { "^ " } else { "" });
            return Err(self.refuse(whole, "a class is written like a Rust pattern", help));
        }
        let mut items = vec![self.class_item()?];
        while !self.is_done() {
            if !self.eat("|") {
                self.expected_with("`|`").help("the members of a class are written `['a' | 'b']`");
                return Err(Reported);
            }
            items.push(self.class_item()?);
        }
        Ok(ExprKind::Class { is_negated, items })
    }

    /// If the class is written as in a regular expression, such as `[a-z_]`, gives its items as
    /// this notation spells them: `'a'..='z' | '_'`.
    fn regex_class(&self) -> Option<String> {
        let mut tokens = Vec::new();
        while let Some(token) = self.peek(tokens.len()) {
            tokens.push(token.to_string());
        }
        let text = tokens.join("");
        // Properties and codes are all that this notation writes without quotes.
        let is_ours = |token: &String| {
            token == "|"
                || token.starts_with(|c: char| c.is_ascii_uppercase() || c.is_ascii_digit())
        };
        if text.contains(['\'', '"']) || text.contains("..") || tokens.iter().all(is_ours) {
            return None;
        }
        let chars: Vec<char> = text.chars().into_vec();
        let mut items = Vec::new();
        let mut rest = chars.as_slice();
        loop {
            rest = match rest {
                [low, '-', high, rest @ ..] => {
                    items.push(format!("{low:?}..={high:?}"));
                    rest
                }
                ['|', rest @ ..] => rest,
                [only, rest @ ..] => {
                    items.push(format!("{only:?}"));
                    rest
                }
                [] => break,
            };
        }
        // A long word is more likely a property in the wrong case.
        (text.contains('-') || items.len() <= 4).then(|| items.join(" | "))
    }

    /// Parses a property, a symbol or a range. The spellings `a..b` and `a-b` get a helpful error.
    fn class_item(&mut self) -> Parsed<ClassItem> {
        if self.sees_name(0) {
            return self.name("a property").map(ClassItem::Property);
        }
        let start = self.loc();
        let (low, low_text) = self.symbol()?;
        let is_inclusive = self.eat("..=");
        if !is_inclusive && !self.eat("..") && !self.eat("-") {
            return Ok(ClassItem::Range(low, low));
        }
        let (high, high_text) = self.symbol()?;
        let (message, help) = if !is_inclusive {
            ("a range is written with `..=`", format!("write `{low_text}..={high_text}`"))
        } else if high.code < low.code {
            ("this range is the wrong way round", format!("write `{high_text}..={low_text}`"))
        } else {
            return Ok(ClassItem::Range(low, high));
        };
        Err(self.refuse(self.since(start), message, help))
    }

    /// Parses a character, a byte or a code, and gives its text too.
    fn symbol(&mut self) -> Parsed<(ClassSymbol, String)> {
        let loc = self.loc();
        let TokenValue { value, suffix } =
            self.peek_value().unwrap_or(TokenValue { value: Value::Other, suffix: String::new() });
        let (code, spelling) = match value {
            Value::Char(c) => (c.into(), Spelling::Char),
            Value::Byte(byte) => (byte.into(), Spelling::Byte),
            Value::Integer(code) => {
                let is_hex = self.peek(0).is_some_and(|token| token.to_string().starts_with("0x"));
                // A number that is too large is refused later, like any other code that no symbol
                // has.
                (code.unwrap_or(u32::MAX), if is_hex { Spelling::Hex } else { Spelling::Number })
            }
            Value::String(text) => {
                let chars = text.chars().map(|c| format!("{c:?}")).into_vec();
                let help = format!("write `{}`", chars.join(" | "));
                return Err(self.refuse(loc, "a class holds characters, not strings", help));
            }
            _ => return Err(self.expected("a character, a byte or a Unicode property")),
        };
        if !matches!(suffix.as_str(), "" | "u8") {
            let help = "list each case, as in `['a' | 'A']`";
            return Err(self.refuse(loc, "a member of a class takes no suffix", help));
        }
        Ok((ClassSymbol { code, spelling, loc }, self.take(1).to_string()))
    }
}
