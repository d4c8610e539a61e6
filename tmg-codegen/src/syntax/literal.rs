//! Literals, messages and counts.

use proc_macro2::TokenTree;
use syn::Lit;

use super::ast::{Literal, LiteralValue};
use super::parser::{Parsed, Parser};

impl Parser<'_> {
    pub fn peek_lit(&self, ahead: usize) -> Option<Lit> {
        match self.peek(ahead)? {
            TokenTree::Literal(literal) => Some(Lit::new(literal.clone())),
            _ => None,
        }
    }

    pub fn literal(&mut self) -> Parsed<Literal> {
        let (loc, lit) = (self.loc(), self.peek_lit(0));
        let text = self.bump().map(|token| token.to_string()).unwrap_or_default();
        if matches!(lit, Some(Lit::Char(_) | Lit::Byte(_) | Lit::Int(_)))
            && self.sees(0, "..")
            && self.is_joint(0)
        {
            let marks = if self.sees(0, "..=") { 3 } else { 2 };
            if let Some(TokenTree::Literal(last)) = self.peek(marks) {
                let help = format!("write `[{text}..={last}]`");
                self.skip(marks + 1);
                return Err(self.refuse(self.since(loc), "a range belongs in a class", help));
            }
        }
        let value = match &lit {
            Some(Lit::Str(lit)) => LiteralValue::Text(lit.value()),
            Some(Lit::Char(lit)) => LiteralValue::Text(lit.value().into()),
            Some(Lit::ByteStr(lit)) => LiteralValue::Bytes(lit.value()),
            Some(Lit::Byte(lit)) => LiteralValue::Bytes(vec![lit.value()]),
            Some(Lit::Int(_) | Lit::Float(_)) => {
                let help = format!(
                    "write `\"{text}\"` for these characters, or `[{text}]` for the symbol with this code"
                );
                return Err(self.refuse(loc, "a number is not an expression", help));
            }
            _ => {
                let help =
                    "write one character as `'a'`, several as `\"ab\"`, and bytes as `b\"ab\"`";
                return Err(self.refuse(
                    loc,
                    "this is not a literal that a grammar can match",
                    help,
                ));
            }
        };
        let suffix = lit.as_ref().map_or("", Lit::suffix);
        if !["", "i", "w", "iw", "wi"].contains(&suffix) {
            let help = format!(
                "the suffixes are `i` (any case) and `w` (whole word); \
                 if `{suffix}` is a rule, put a space before it"
            );
            return Err(self.refuse(loc, format!("unknown suffix `{suffix}`"), help));
        }
        Ok(Literal { value, any_case: suffix.contains('i'), whole_word: suffix.contains('w') })
    }

    /// A string that goes into error messages.
    pub fn message(&mut self) -> Parsed<String> {
        match self.peek_lit(0) {
            Some(Lit::Str(lit)) if lit.suffix().is_empty() => {
                if lit.value().is_empty() {
                    return Err(self.refuse(
                        self.loc(),
                        "this message is empty",
                        "say what a reader of the error should know",
                    ));
                }
                self.bump();
                Ok(lit.value())
            }
            _ => Err(self.expected("a string")),
        }
    }

    pub fn count(&mut self) -> Parsed<u32> {
        let Some(Lit::Int(lit)) = self.peek_lit(0) else {
            return Err(self.expected("a whole number"));
        };
        let loc = self.loc();
        self.bump();
        let out_of_range = |_| {
            self.refuse(
                loc,
                "this number is out of range",
                format!("write one from 0 to {}", u32::MAX),
            )
        };
        lit.base10_digits().parse().map_err(out_of_range)
    }
}
