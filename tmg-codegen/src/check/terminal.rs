//! Turns literals and classes into [`Terminal`]s: sets of symbols of the block's alphabet, with a
//! name for syntax errors. A literal is a row of characters over `str`, and a row of bytes over
//! `[u8]`.

use super::clause::Terminal;
use crate::base::collections::{IntoVec, Map};
use crate::base::diagnostic::{Diagnostics, Loc, did_you_mean};
use crate::base::symbols::{Alphabet, SymbolSet, unicode};
use crate::syntax::ast::{
    ClassItem, ClassSymbol, Expr, ExprKind, Literal, LiteralValue, Name, Spelling,
};

const FOR_BYTES: &str = "to read bytes, put `for [u8]` after the block's name";
const IN_CLASS: &str = "a name in a class is a category, script or property, such as `Lu`, \
    `Greek` or `XID_Start`; characters go in quotes, and rules outside the brackets";

/// Makes terminals. It keeps the Unicode sets that have been looked up, since they are large.
#[derive(Default)]
pub struct Terminals {
    properties: Map<String, Option<SymbolSet>>,
    word_characters: Option<SymbolSet>,
}

/// What syntax errors call `.`.
pub fn any_name(alphabet: Alphabet) -> &'static str {
    match alphabet {
        Alphabet::Text => "any character",
        Alphabet::Bytes => "any byte",
        Alphabet::Tokens => "any token",
    }
}

impl Terminals {
    /// The terminal for a literal, a class or `.`. Gives `None` for any other expression, and after
    /// an error.
    pub fn of(
        &mut self,
        expr: &Expr,
        alphabet: Alphabet,
        diagnostics: &mut Diagnostics,
    ) -> Option<Terminal> {
        match &expr.kind {
            ExprKind::Literal(literal) => self.literal(literal, expr.loc, alphabet, diagnostics),
            ExprKind::Class { is_negated, items } => {
                self.class(*is_negated, items, alphabet, diagnostics)
            }
            ExprKind::Any => {
                let name = any_name(alphabet).into();
                Some(Terminal {
                    name,
                    is_literal: false,
                    letters: vec![alphabet.all()],
                    not_before: None,
                })
            }
            _ => None,
        }
    }

    /// The terminal for `expr`, in a place where the notation allows exactly one symbol.
    pub fn symbol(
        &mut self,
        expr: &Expr,
        alphabet: Alphabet,
        diagnostics: &mut Diagnostics,
    ) -> Option<Terminal> {
        let terminal = match expr.kind {
            ExprKind::Literal(_) | ExprKind::Class { .. } | ExprKind::Any | ExprKind::Invalid => {
                Some(self.of(expr, alphabet, diagnostics)?)
            }
            _ => None,
        };
        let terminal = terminal
            .filter(|terminal| terminal.letters.len() == 1 && terminal.not_before.is_none());
        if terminal.is_none() {
            let help = "write one in quotes as `'a'`, or a class or `.`";
            diagnostics.error(expr.loc, "exactly one symbol is read here").help(help);
        }
        terminal
    }

    /// The terminal for a literal, or `None` after an error if the alphabet cannot hold it.
    fn literal(
        &mut self,
        literal: &Literal,
        loc: Loc,
        alphabet: Alphabet,
        diagnostics: &mut Diagnostics,
    ) -> Option<Terminal> {
        let (bytes, name) = match &literal.value {
            LiteralValue::Text(text) => (text.as_bytes(), format!("{text:?}")),
            LiteralValue::Bytes(bytes) => (bytes.as_slice(), bytes_name(bytes)),
        };
        let letters = match (alphabet, std::str::from_utf8(bytes)) {
            (Alphabet::Bytes, _) => {
                bytes.iter().map(|&byte| byte_cases(byte, literal.any_case)).into_vec()
            }
            (Alphabet::Text, Ok(text)) if literal.any_case => {
                text.chars().map(unicode::cases).into_vec()
            }
            (Alphabet::Text, Ok(text)) => text.chars().map(|c| SymbolSet::one(c.into())).into_vec(),
            (Alphabet::Tokens, _) => {
                let help = "write a pattern in brackets, as in `[Token::Plus]`";
                diagnostics.error(loc, "a literal cannot match a token").help(help);
                return None;
            }
            (Alphabet::Text, Err(_)) => {
                let message = "these bytes are not UTF-8, so they never occur in a `str`";
                diagnostics.error(loc, message).help(FOR_BYTES);
                return None;
            }
        };
        let not_before = literal.whole_word.then(|| match alphabet {
            Alphabet::Text => {
                self.word_characters.get_or_insert_with(unicode::word_characters).clone()
            }
            _ => SymbolSet::of(
                [('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')]
                    .map(|(low, high)| (low.into(), high.into())),
            ),
        });
        Some(Terminal { name, is_literal: true, letters, not_before })
    }

    /// The terminal for a class, or `None` after an error if the alphabet cannot hold one of its
    /// items.
    fn class(
        &mut self,
        is_negated: bool,
        items: &[ClassItem],
        alphabet: Alphabet,
        diagnostics: &mut Diagnostics,
    ) -> Option<Terminal> {
        let mut ranges = Vec::new();
        let mut names = Vec::new();
        let mut is_valid = true;
        for item in items {
            match item {
                ClassItem::Range(low, high) => {
                    is_valid &= is_in_alphabet(low, alphabet, diagnostics)
                        && is_in_alphabet(high, alphabet, diagnostics);
                    ranges.push((low.code, high.code));
                    names.push(if low.code == high.code {
                        spell(low)
                    } else {
                        format!("{}..={}", spell(low), spell(high))
                    });
                }
                ClassItem::Property(name) => {
                    let members = self.property(name, alphabet, diagnostics);
                    is_valid &= members.is_some();
                    ranges.append(&mut members.unwrap_or_default().ranges().into_vec());
                    names.push(name.text.clone());
                }
            }
        }
        if !is_valid {
            return None;
        }
        let listed = SymbolSet::of(ranges);
        let members = if is_negated {
            alphabet.all().without(&listed)
        } else {
            alphabet.all().intersection(&listed)
        };
        let name = format!("[{}{}]", if is_negated { "^ " } else { "" }, names.join(" | "));
        Some(Terminal { name, is_literal: false, letters: vec![members], not_before: None })
    }

    /// The characters that have a Unicode property. Over bytes, they must all be ASCII.
    fn property(
        &mut self,
        name: &Name,
        alphabet: Alphabet,
        diagnostics: &mut Diagnostics,
    ) -> Option<SymbolSet> {
        let text = &name.text;
        // Unicode ignores case in these names. A capital is required here, or else forgotten
        // quotes, as in `[c | z]`, would silently mean whole categories.
        let is_capitalized = text.starts_with(|c: char| c.is_ascii_uppercase());
        let lookup = || if is_capitalized { unicode::property(text) } else { None };
        let Some(members) = self.properties.get_or_insert_with(text.clone(), lookup) else {
            let help = did_you_mean(text, unicode::property_names()).unwrap_or(IN_CLASS.into());
            diagnostics.error(name.loc, format!("unknown Unicode property `{text}`")).help(help);
            return None;
        };
        if alphabet == Alphabet::Bytes && members.last() > Some(0x7F) {
            let message =
                format!("`{text}` is a property of characters, and this block reads bytes");
            diagnostics.error(name.loc, message).help("list the bytes, as in `[b'a'..=b'z']`");
            return None;
        }
        Some(members.clone())
    }
}

/// Whether a symbol, as it is spelled, belongs to the alphabet. If not, reports why.
fn is_in_alphabet(symbol: &ClassSymbol, alphabet: Alphabet, diagnostics: &mut Diagnostics) -> bool {
    let (message, help): (&str, &str) = match (alphabet, symbol.spelling, symbol.code) {
        (Alphabet::Text, Spelling::Byte, 0x80..) => ("this byte is not a character", FOR_BYTES),
        (Alphabet::Text, Spelling::Number, _) => (
            "a class of characters holds no decimal numbers",
            "put digits in quotes, as in `['0'..='9']`, or give a code in hexadecimal",
        ),
        (Alphabet::Text, _, code) if char::from_u32(code).is_none() => {
            ("no character has this code", "codes go up to 0x10FFFF, without 0xD800 to 0xDFFF")
        }
        (Alphabet::Bytes, Spelling::Char, 0x80..) => (
            "this character is several bytes long",
            &format!(
                "match it outside the class, as {}, or give one byte by its code",
                spell(symbol)
            ),
        ),
        (Alphabet::Bytes, _, 0x100..) => ("this number is not a byte", "bytes go up to 0xFF"),
        _ => return true,
    };
    diagnostics.error(symbol.loc, message).help(help);
    false
}

/// The set of one byte, with its other ASCII case if `any_case` is set.
fn byte_cases(byte: u8, any_case: bool) -> SymbolSet {
    let cases =
        if any_case { [byte.to_ascii_lowercase(), byte.to_ascii_uppercase()] } else { [byte; 2] };
    SymbolSet::of(cases.map(|case| (case.into(), case.into())))
}

/// What syntax errors call a byte string: plain text if it is printable, and else `b"…"`.
fn bytes_name(bytes: &[u8]) -> String {
    let is_plain = bytes.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\t' | b'\n' | b'\r'));
    if is_plain {
        format!("{:?}", String::from_utf8_lossy(bytes))
    } else {
        format!("b\"{}\"", bytes.escape_ascii())
    }
}

/// What messages call a symbol: a quoted character if it was written as one, and else its code.
fn spell(symbol: &ClassSymbol) -> String {
    match (symbol.spelling, char::from_u32(symbol.code)) {
        (Spelling::Char, Some(c)) | (Spelling::Byte, Some(c @ ..='\x7F')) => format!("{c:?}"),
        _ => format!("0x{:02X}", symbol.code),
    }
}
