//! A cursor over token trees, on which the other files of this folder build.

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};

use super::ast::{Name, Operand};
use super::dialect::Dialect;
use super::{FrontEnd, MAX_NESTING};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Loc};

/// An error has been reported, and the caller should find a place to go on from.
pub struct Reported;

pub type Parsed<T> = Result<T, Reported>;

pub struct Parser<'d> {
    file: usize,
    level: Level,
    /// How many tokens have been passed, at any level.
    rank: usize,
    previous: Span,
    nesting: usize,
    /// Those of all kinds of block.
    pub dialects: &'d [&'static Dialect],
    /// That of the current block.
    pub dialect: &'static Dialect,
    /// Whether the current block reads tokens.
    pub reads_tokens: bool,
    /// What a `_` stands for, inside an operator.
    pub operand: Option<Operand>,
    /// The names bound so far in the current rule.
    pub bound: Vec<String>,
    pub front_end: &'d dyn FrontEnd,
    pub diagnostics: &'d mut Diagnostics,
}

/// The tokens of the file, or of one group.
struct Level {
    tokens: Vec<TokenTree>,
    next: usize,
    group: Option<Group>,
}

impl Level {
    fn new(stream: TokenStream, group: Option<Group>) -> Self {
        let (mut tokens, mut streams) = (Vec::new(), vec![stream.into_iter()]);
        while let Some(stream) = streams.last_mut() {
            match stream.next() {
                // `macro_rules!` wraps what it substitutes in an invisible group.
                Some(TokenTree::Group(inner)) if inner.delimiter() == Delimiter::None => {
                    streams.push(inner.stream().into_iter());
                }
                Some(token) => tokens.push(token),
                None => drop(streams.pop()),
            }
        }
        Self { tokens, next: 0, group }
    }
}

impl<'d> Parser<'d> {
    pub fn new(
        file: usize,
        tokens: TokenStream,
        dialects: &'d [&'static Dialect],
        front_end: &'d dyn FrontEnd,
        diagnostics: &'d mut Diagnostics,
    ) -> Self {
        let (level, previous) = (Level::new(tokens, None), Span::call_site());
        Self {
            file,
            level,
            rank: 0,
            previous,
            nesting: 0,
            dialects,
            dialect: &Dialect::FULL,
            reads_tokens: false,
            operand: None,
            bound: Vec::new(),
            front_end,
            diagnostics,
        }
    }

    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        self.level.tokens.get(self.level.next + ahead)
    }

    pub fn is_done(&self) -> bool {
        self.peek(0).is_none()
    }

    pub fn bump(&mut self) -> Option<TokenTree> {
        let token = self.peek(0)?.clone();
        self.level.next += 1;
        self.rank += 1;
        self.previous = token.span();
        Some(token)
    }

    pub fn skip(&mut self, count: usize) {
        for _ in 0..count {
            self.bump();
        }
    }

    /// Takes the tokens before the first one where `is_end` holds.
    pub fn take_until(&mut self, is_end: impl Fn(&Self) -> bool) -> TokenStream {
        std::iter::from_fn(|| if is_end(self) { None } else { self.bump() }).collect()
    }

    /// Runs `parse`, and gives the text of the tokens that it took too.
    pub fn with_text<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<(T, String)> {
        let start = self.level.next;
        let parsed = parse(self)?;
        let tokens: TokenStream =
            self.level.tokens[start..self.level.next].iter().cloned().collect();
        Ok((parsed, tokens.to_string()))
    }

    /// The next token, or else the closing delimiter, or else the last token of the file.
    pub fn loc(&self) -> Loc {
        let closing = || self.level.group.as_ref().map(Group::span_close);
        let span = self.peek(0).map(TokenTree::span).or_else(closing).unwrap_or(self.previous);
        Loc { file: self.file, rank: self.rank, first: span, last: span }
    }

    /// From `start` to the last token taken.
    pub fn since(&self, start: Loc) -> Loc {
        Loc { last: self.previous, ..start }
    }

    pub fn previous(&self) -> Loc {
        Loc {
            file: self.file,
            rank: self.rank.saturating_sub(1),
            first: self.previous,
            last: self.previous,
        }
    }

    /// Whether these punctuation characters stand `ahead` tokens on.
    pub fn sees(&self, ahead: usize, marks: &str) -> bool {
        marks.chars().enumerate().all(|(index, mark)| {
            matches!(self.peek(ahead + index), Some(TokenTree::Punct(punct)) if punct.as_char() == mark)
        })
    }

    pub fn is_joint(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Punct(punct)) if punct.spacing() == Spacing::Joint)
    }

    pub fn eat(&mut self, marks: &str) -> bool {
        let found = self.sees(0, marks);
        if found {
            self.skip(marks.len());
        }
        found
    }

    pub fn expect(&mut self, marks: &str) -> Parsed<()> {
        if self.eat(marks) { Ok(()) } else { Err(self.expected(&format!("`{marks}`"))) }
    }

    /// The items of a group, with commas between them.
    pub fn listed<T>(
        &mut self,
        delimiter: Delimiter,
        item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.inside(delimiter, |parser| parser.separated(Self::is_done, item))
    }

    /// A raw identifier is never a keyword.
    pub fn sees_word(&self, ahead: usize, word: &str) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Ident(ident)) if ident == word)
    }

    pub fn sees_name(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Ident(_)))
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.sees_word(0, word) && self.bump().is_some()
    }

    pub fn name(&mut self, what: &str) -> Parsed<Name> {
        let Some(TokenTree::Ident(ident)) = self.peek(0) else { return Err(self.expected(what)) };
        let name = Name {
            text: ident.to_string().trim_start_matches("r#").into(),
            ident: ident.clone(),
            loc: self.loc(),
        };
        self.bump();
        Ok(name)
    }

    pub fn sees_group(&self, ahead: usize, delimiter: Delimiter) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
    }

    /// Runs `parse` on the whole contents of the next token, which must be a group. Whatever
    /// happens inside, the parser ends up after the group.
    pub fn inside<T>(
        &mut self,
        delimiter: Delimiter,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let (open, close) = delimiters(delimiter);
        let group = match self.peek(0) {
            Some(TokenTree::Group(group)) if group.delimiter() == delimiter => group.clone(),
            _ => return Err(self.expected(open)),
        };
        self.bump();
        let outer =
            std::mem::replace(&mut self.level, Level::new(group.stream(), Some(group.clone())));
        let parsed = parse(self)
            .and_then(|parsed| if self.is_done() { Ok(parsed) } else { Err(self.expected(close)) });
        (self.level, self.previous) = (outer, group.span());
        parsed
    }

    /// Items with commas between them, and perhaps one after, up to where `is_end` holds.
    pub fn separated<T>(
        &mut self,
        is_end: impl Fn(&Self) -> bool,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") && !is_end(self) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Runs `parse` one level deeper.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting == MAX_NESTING {
            let message = format!("this expression nests more than {MAX_NESTING} levels deep");
            return Err(self.refuse(
                self.loc(),
                message,
                "move a part of it into a rule of its own",
            ));
        }
        self.nesting += 1;
        let parsed = parse(self);
        self.nesting -= 1;
        parsed
    }

    pub fn refuse(
        &mut self,
        loc: Loc,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Reported {
        self.diagnostics.error(loc, message).help(help);
        Reported
    }

    pub fn expected(&mut self, what: &str) -> Reported {
        self.expected_with(what);
        Reported
    }

    pub fn expected_with(&mut self, what: &str) -> &mut Diagnostic {
        let found = match (self.peek(0), &self.level.group) {
            (Some(TokenTree::Group(group)), _) => delimiters(group.delimiter()).0.into(),
            (Some(TokenTree::Literal(_)), _) => "a literal".into(),
            (Some(token), _) => format!("`{token}`"),
            (None, Some(group)) => delimiters(group.delimiter()).1.into(),
            (None, None) => "the end of the grammar".into(),
        };
        self.diagnostics.error(self.loc(), format!("expected {what}, found {found}"))
    }
}

fn delimiters(delimiter: Delimiter) -> (&'static str, &'static str) {
    match delimiter {
        Delimiter::Brace => ("`{`", "`}`"),
        Delimiter::Bracket => ("`[`", "`]`"),
        Delimiter::Parenthesis | Delimiter::None => ("`(`", "`)`"),
    }
}
