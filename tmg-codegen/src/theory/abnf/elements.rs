//! Translates the right side of a definition, by recursive descent after section 4 of RFC 5234.

use super::core_rules::CoreRule;
use super::helpers::Helpers;
use super::lexer::{Definition, Token};
use super::notation::Expression;
use super::{fault, terminals};
use crate::base::files::printable;
use crate::base::symbols::Alphabet;
use crate::driver::build::report::Finding;

/// A group of ABNF may become two levels of tmg's notation, whose nesting is limited too.
const MAX_NESTING: usize = 30;

/// The alternatives of a definition. `callee` gives the block's name for a rule that is called.
pub fn alternatives<'t>(
    definition: &Definition<'t>,
    alphabet: Alphabet,
    helpers: &mut Helpers,
    callee: &mut dyn FnMut(&Token<'t>) -> String,
) -> Result<Vec<Expression>, Finding> {
    // The first two tokens are the name and the sign.
    let mut reader = Reader { tokens: &definition.tokens, at: 2, alphabet, helpers, callee };
    let alternatives = reader.alternation(0)?;
    match reader.peek() {
        "" => Ok(alternatives),
        _ => Err(reader.unexpected("an element or `/`")),
    }
}

struct Reader<'r, 't> {
    /// All those of the definition, from its name on.
    tokens: &'r [Token<'t>],
    at: usize,
    alphabet: Alphabet,
    helpers: &'r mut Helpers,
    callee: &'r mut dyn FnMut(&Token<'t>) -> String,
}

impl<'t> Reader<'_, 't> {
    fn rule_name(&self) -> &'t str {
        self.tokens[0].text
    }

    /// The text of the next token, which is empty at the end.
    fn peek(&self) -> &'t str {
        self.tokens.get(self.at).map_or("", |token| token.text)
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.peek() == text;
        self.at += usize::from(is_there);
        is_there
    }

    fn unexpected(&self, expected: &str) -> Finding {
        let help = match self.peek() {
            "|" => "ABNF has `/` between alternatives",
            "'" | "“" | "”" => "a string stands between two `\"`",
            "=" | "=/" => "a rule starts a line",
            _ => "see section 4 of RFC 5234; a comment starts with `;`",
        };
        let found = match self.peek() {
            "" => "its end".into(),
            text => format!("`{}`", printable(text)),
        };
        let token = &self.tokens[self.at.min(self.tokens.len() - 1)];
        let message = format!("expected {expected} in `{}`, found {found}", self.rule_name());
        fault(&token.span, message, help)
    }

    fn alternation(&mut self, depth: usize) -> Result<Vec<Expression>, Finding> {
        let mut alternatives = Vec::new();
        loop {
            let mut parts = vec![self.repetition(depth)?];
            while !matches!(self.peek(), "" | "/" | ")" | "]") {
                parts.push(self.repetition(depth)?);
            }
            alternatives.push(Expression::sequence(parts));
            if !self.eat("/") {
                return Ok(alternatives);
            }
        }
    }

    /// An element, with any count before it: `3`, `1*2`, or for a list `1#2`.
    fn repetition(&mut self, depth: usize) -> Result<Expression, Finding> {
        let count = self.peek();
        if !count.starts_with(|c: char| c.is_ascii_digit() || c == '*' || c == '#') {
            return self.element(depth);
        }
        let (min, max) = bounds(count).ok_or_else(|| {
            let help = "write `least*most`, with the least first, and both below 2³²";
            fault(&self.tokens[self.at].span, "this is no count", help)
        })?;
        self.at += 1;
        if count.contains('#') {
            let element = self.element(depth)?;
            return Ok(self.helpers.list(element, min, max));
        }
        // RFC 3986 spells the empty path `0<pchar>`, and nobody needs to read that prose.
        if max == Some(0) && self.peek().starts_with('<') && self.peek().ends_with('>') {
            self.at += 1;
            return Ok(Expression::sequence([]));
        }
        Ok(self.element(depth)?.repeated(min, max))
    }

    fn element(&mut self, depth: usize) -> Result<Expression, Finding> {
        let starts_element = |token: &&Token<'_>| {
            token.is_name() || token.text.starts_with(['(', '[', '"', '%', '<'])
        };
        let Some(token) = self.tokens.get(self.at).filter(starts_element) else {
            return Err(self.unexpected("an element"));
        };
        self.at += 1;
        match token.text.as_bytes() {
            b"(" | b"[" if depth == MAX_NESTING => Err(fault(
                &token.span,
                format!("groups nest more than {MAX_NESTING} deep here"),
                "move the inner ones into a rule",
            )),
            b"(" => self.group(")", depth),
            b"[" => self.group("]", depth).map(Expression::optional),
            [b'<', ..] => Err(self.prose(token)),
            [b'"', ..] | [b'%', b's' | b'S' | b'i' | b'I', b'"', ..] => {
                terminals::string(token, self.alphabet)
            }
            [b'%', ..] => terminals::numeric(token, self.alphabet),
            _ => Ok(Expression::atom((self.callee)(token))),
        }
    }

    fn group(&mut self, close: &str, depth: usize) -> Result<Expression, Finding> {
        let inside = Expression::choice(self.alternation(depth + 1)?);
        if self.eat(close) { Ok(inside) } else { Err(self.unexpected(&format!("`{close}`"))) }
    }

    /// The fault of a prose value, such as `<any printable character>`.
    fn prose(&self, token: &Token<'_>) -> Finding {
        if !token.text.ends_with('>') {
            let message = "this prose value does not end on its line";
            return fault(&token.span, message, "add its `>`");
        }
        let rule = self.rule_name();
        let help = match CoreRule::named(rule) {
            Some(_) => "remove the rule, since it is a core rule",
            None => "replace it with the rule that it describes",
        };
        let message = format!("`{rule}` has a prose value, which only a person can read");
        fault(&token.span, message, help)
    }
}

/// The least and any greatest number that a count allows, if it is well formed.
fn bounds(count: &str) -> Option<(u32, Option<u32>)> {
    let (min, max) = count.split_once(['*', '#']).unwrap_or((count, count));
    let min = if min.is_empty() { 0 } else { min.parse().ok()? };
    let max = if max.is_empty() { None } else { Some(max.parse().ok()?) };
    max.is_none_or(|max| min <= max).then_some((min, max))
}
