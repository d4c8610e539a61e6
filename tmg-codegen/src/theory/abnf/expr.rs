//! The right side of a rule, in the notation.

use super::Fault;
use super::lexer::Token;
use crate::base::symbols::{Alphabet, SymbolSet};
use crate::syntax::printing::push_terminal;

/// A level may be two of the notation's.
const MAX_NESTING: usize = 30;

/// How tightly a piece of notation holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Choice,
    Sequence,
    Repetition,
    Atom,
}

struct Piece(String, Level);

impl Piece {
    fn at(self, level: Level) -> String {
        if self.1 < level { format!("({})", self.0) } else { self.0 }
    }

    fn of_atoms(atoms: Vec<String>) -> Self {
        Self::join(
            atoms.into_iter().map(|text| Self(text, Level::Atom)).collect(),
            " ",
            Level::Sequence,
        )
    }

    fn join(mut pieces: Vec<Self>, separator: &str, level: Level) -> Self {
        match pieces.len() {
            0 => Self("()".into(), Level::Atom),
            1 => pieces.remove(0),
            _ => Self(
                pieces
                    .into_iter()
                    .map(|piece| piece.at(level))
                    .collect::<Vec<String>>()
                    .join(separator),
                level,
            ),
        }
    }
}

pub struct Reader<'r, 't> {
    /// From the name of the rule on.
    pub tokens: &'r [Token<'t>],
    pub at: usize,
    pub alphabet: Alphabet,
    /// Gives the name of a rule that is called.
    pub callee: &'r mut dyn FnMut(&Token<'t>) -> String,
}

impl<'r, 't> Reader<'r, 't> {
    pub fn alternatives(&mut self) -> Result<Vec<String>, Fault> {
        let alternatives = self.alternation(0)?;
        match self.tokens.get(self.at) {
            Some(_) => Err(self.unexpected("an element or `/`")),
            None => Ok(alternatives.into_iter().map(|piece| piece.0).collect()),
        }
    }

    fn peek(&self) -> &'t str {
        self.tokens.get(self.at).map_or("", |token| token.text)
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.peek() == text;
        self.at += usize::from(is_there);
        is_there
    }

    fn unexpected(&self, expected: &str) -> Fault {
        let help = match self.peek() {
            "|" => "ABNF has `/` between alternatives",
            "#" => "the lists of HTTP are no part of ABNF; write `1#a` as `a *( OWS \",\" OWS a )`",
            "'" | "“" | "”" => "a string stands between two `\"`",
            "=" | "=/" => "a rule starts a line",
            _ => "see section 4 of RFC 5234; a comment starts with `;`",
        };
        let (rule, token) = (self.tokens[0].text, &self.tokens[self.at.min(self.tokens.len() - 1)]);
        let found = if self.peek().is_empty() {
            "its end".into()
        } else {
            format!("`{}`", crate::base::files::printable(token.text))
        };
        Fault::new(&token.span, format!("expected {expected} in `{rule}`, found {found}"), help)
    }

    fn alternation(&mut self, depth: usize) -> Result<Vec<Piece>, Fault> {
        let mut alternatives = Vec::new();
        loop {
            let mut parts = vec![self.repetition(depth)?];
            while !matches!(self.peek(), "" | "/" | ")" | "]") {
                parts.push(self.repetition(depth)?);
            }
            alternatives.push(Piece::join(parts, " ", Level::Sequence));
            if !self.eat("/") {
                return Ok(alternatives);
            }
        }
    }

    fn repetition(&mut self, depth: usize) -> Result<Piece, Fault> {
        if !self.peek().starts_with(|c: char| c.is_ascii_digit() || c == '*') {
            return self.element(depth);
        }
        let token = &self.tokens[self.at];
        let (min, max) = token.text.split_once('*').unwrap_or((token.text, token.text));
        let bound = |text: &str| (!text.is_empty()).then(|| text.parse::<u32>()).transpose();
        let suffix = match (bound(min).map(Option::unwrap_or_default), bound(max)) {
            (Ok(0), Ok(None)) => "*".into(),
            (Ok(1), Ok(None)) => "+".into(),
            (Ok(0), Ok(Some(1))) => "?".into(),
            (Ok(min), Ok(None)) => format!("{{{min},}}"),
            (Ok(min), Ok(Some(max))) if min == max => format!("{{{min}}}"),
            (Ok(min), Ok(Some(max))) if min < max => format!("{{{min},{max}}}"),
            _ => {
                return Err(Fault::new(
                    &token.span,
                    "this is no count",
                    "write `least*most`, with the least first, and both below 2³²",
                ));
            }
        };
        self.at += 1;
        // RFC 3986 spells the empty path `0<pchar>`.
        if suffix == "{0}" && self.peek().starts_with('<') {
            self.at += 1;
            return Ok(Piece("()".into(), Level::Atom));
        }
        Ok(Piece(self.element(depth)?.at(Level::Atom) + &suffix, Level::Repetition))
    }

    fn element(&mut self, depth: usize) -> Result<Piece, Fault> {
        let tokens = self.tokens;
        let Some(token) = tokens
            .get(self.at)
            .filter(|token| token.is_name() || token.text.starts_with(['(', '[', '"', '%', '<']))
        else {
            return Err(self.unexpected("an element"));
        };
        self.at += 1;
        match token.text.as_bytes() {
            b"(" | b"[" if depth == MAX_NESTING => Err(Fault::new(
                &token.span,
                format!("groups nest more than {MAX_NESTING} deep here"),
                "move the inner ones into a rule",
            )),
            b"(" => self.group(")", depth),
            b"[" => Ok(Piece(self.group("]", depth)?.at(Level::Atom) + "?", Level::Repetition)),
            [b'<', ..] => {
                let message =
                    format!("`{}` has a prose value, which only a person can read", tokens[0].text);
                let is_core = super::rules::core(tokens[0].text).is_some();
                Err(Fault::new(
                    &token.span,
                    message,
                    if is_core {
                        "remove the rule, since it is a core rule"
                    } else {
                        "replace it with the rule that it describes"
                    },
                ))
            }
            [b'"', ..] | [b'%', b's' | b'S' | b'i' | b'I', b'"', ..] => self.string(token),
            [b'%', ..] => self.numeric(token),
            _ => Ok(Piece((self.callee)(token), Level::Atom)),
        }
    }

    fn group(&mut self, close: &str, depth: usize) -> Result<Piece, Fault> {
        let inside = Piece::join(self.alternation(depth + 1)?, " | ", Level::Choice);
        if self.eat(close) { Ok(inside) } else { Err(self.unexpected(&format!("`{close}`"))) }
    }

    fn string(&self, token: &Token<'_>) -> Result<Piece, Fault> {
        let (prefix, rest) = token.text.split_once('"').unwrap_or_default();
        let text = rest.strip_suffix('"').ok_or_else(|| {
            Fault::new(&token.span, "this string does not end on its line", "add its `\"`")
        })?;
        if let Some(c) = text.chars().find(|c| !matches!(c, ' '..='~')) {
            return Err(Fault::new(
                &token.span,
                "a string of ABNF holds only printable ASCII",
                format!("write `%x{:02X}`", u32::from(c)),
            ));
        }
        let any_case = !prefix.eq_ignore_ascii_case("%s");
        // In text, the suffix `i` would let in the Kelvin sign and the long s.
        let is_wider = |c: char| any_case && self.alphabet == Alphabet::Text && "kKsS".contains(c);
        let mut pieces = Vec::new();
        for part in text.split_inclusive(is_wider) {
            let (plain, last) = part.split_at(part.strip_suffix(is_wider).unwrap_or(part).len());
            let suffix = if any_case && plain.contains(char::is_alphabetic) { "i" } else { "" };
            pieces.extend((!plain.is_empty()).then(|| format!("{plain:?}{suffix}")));
            pieces.extend(
                (!last.is_empty())
                    .then(|| format!("['{}' | '{}']", last.to_lowercase(), last.to_uppercase())),
            );
        }
        Ok(Piece::of_atoms(pieces))
    }

    fn numeric(&self, token: &Token<'_>) -> Result<Piece, Fault> {
        let malformed = || {
            Fault::new(
                &token.span,
                "this is no numeric value",
                "write `%x41`, `%d13.10` or, with the least first, `%x30-39`",
            )
        };
        let (radix, digits) = match token.text.as_bytes().get(1).map(u8::to_ascii_lowercase) {
            Some(b'x') => (16, &token.text[2..]),
            Some(b'd') => (10, &token.text[2..]),
            Some(b'b') => (2, &token.text[2..]),
            _ => return Err(malformed()),
        };
        let (all, value) = (self.alphabet.all(), |digits: &str| {
            u32::from_str_radix(digits, radix).map_err(|_| malformed())
        });
        let ranges: Vec<(u32, u32)> = match digits.split_once('-') {
            Some((low, high)) => vec![
                Some((value(low)?, value(high)?))
                    .filter(|(low, high)| low <= high)
                    .ok_or_else(malformed)?,
            ],
            None => digits
                .split('.')
                .map(|own| value(own).map(|own| (own, own)))
                .collect::<Result<_, Fault>>()?,
        };
        if ranges.iter().any(|&(_, high)| Some(high) > all.last()) {
            return Err(match self.alphabet {
                Alphabet::Text => Fault::new(
                    &token.span,
                    "this goes past the last character",
                    "stop at `%x10FFFF`",
                ),
                _ => Fault::new(
                    &token.span,
                    "this goes past the last byte",
                    "import it as text, without `--bytes`",
                ),
            });
        }
        let mut words = Vec::new();
        for set in ranges.into_iter().map(|range| SymbolSet::of([range]).intersection(&all)) {
            // No text holds a surrogate.
            push_terminal(
                &mut words,
                if set.is_empty() { "(fail)".into() } else { self.alphabet.spell(&set) },
            );
        }
        Ok(Piece::of_atoms(words))
    }
}
