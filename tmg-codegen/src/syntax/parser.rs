//! A cursor over token trees, on which the other files of this folder build.
//!
//! Methods named `sees…` and `peek…` only look. Those named `eat…` take a token if it is the right
//! one, and `expect` reports an error if it is not. The cursor treats a group in brackets as one
//! token, until [`Parser::inside`] enters it.

use std::fmt::Display;

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};

use super::ast::{Name, Operand};
use super::dialect::Dialect;
use super::rust_scan::is_punct;
use super::{FrontEnd, MAX_NESTING};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Loc};

/// A syntax error that has been reported already. The caller only has to find a place to go on
/// from.
pub struct Reported;

pub type Parsed<T> = Result<T, Reported>;

/// The state of parsing one file or macro call.
pub struct Parser<'d> {
    /// The number of the file, for [`Loc::file`].
    file: usize,
    frame: Frame,
    /// How many tokens have been taken, at any depth, for [`Loc::rank`].
    rank: usize,
    /// The span of the last token taken.
    previous: Span,
    /// How many expressions are open around the cursor.
    nesting: usize,
    /// The dialects of all kinds of block.
    pub dialects: &'d [&'static Dialect],
    /// The dialect of the block that is being parsed.
    pub dialect: &'static Dialect,
    /// Whether that block reads tokens, so that `[…]` holds a Rust pattern rather than a class.
    pub reads_tokens: bool,
    /// What a `_` stands for at the cursor. It is `None` outside the operators of a table.
    pub operand: Option<Operand>,
    /// The names bound so far in the current rule. In `a =b`, they tell whether `=b` is a
    /// back-reference, or a `;` is missing before a rule `a`.
    pub bound: Vec<String>,
    pub front_end: &'d dyn FrontEnd,
    pub diagnostics: &'d mut Diagnostics,
}

/// The tokens that the cursor is moving over: those of the innermost group entered, or of the file.
struct Frame {
    tokens: Vec<TokenTree>,
    next: usize,
    group: Option<Group>,
}

impl Frame {
    fn new(stream: TokenStream, group: Option<Group>) -> Self {
        let mut tokens = Vec::new();
        let mut streams = vec![stream.into_iter()];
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
        Self {
            file,
            frame: Frame::new(tokens, None),
            rank: 0,
            previous: Span::call_site(),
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
        self.frame.tokens.get(self.frame.next + ahead)
    }

    /// Whether the current group, or the file, has no tokens left.
    pub fn is_done(&self) -> bool {
        self.peek(0).is_none()
    }

    /// Takes the next token.
    pub fn bump(&mut self) -> Option<TokenTree> {
        let token = self.peek(0)?.clone();
        self.frame.next += 1;
        self.rank += 1;
        self.previous = token.span();
        Some(token)
    }

    pub fn skip(&mut self, count: usize) {
        for _ in 0..count {
            self.bump();
        }
    }

    /// Takes the next `count` tokens.
    pub fn take(&mut self, count: usize) -> TokenStream {
        let start = self.position();
        self.skip(count);
        self.taken_since(start)
    }

    /// Takes the tokens before the first one where `is_end` holds.
    pub fn take_until(&mut self, is_end: fn(&Self) -> bool) -> TokenStream {
        let start = self.position();
        while !is_end(self) && self.bump().is_some() {}
        self.taken_since(start)
    }

    /// The index of the next token in the current group.
    pub fn position(&self) -> usize {
        self.frame.next
    }

    /// The tokens from an earlier [position](Self::position) in the current group up to the cursor.
    pub fn taken_since(&self, start: usize) -> TokenStream {
        stream_of(self.frame.tokens[start..self.frame.next].to_vec())
    }

    /// The place of the next token. With none left, that of the closing bracket, or of the last
    /// token of the file.
    pub fn loc(&self) -> Loc {
        let closing = || self.frame.group.as_ref().map(Group::span_close);
        let span = self.peek(0).map(TokenTree::span).or_else(closing).unwrap_or(self.previous);
        Loc { file: self.file, rank: self.rank, first: span, last: span }
    }

    /// The place that reaches from `start` to the last token taken.
    pub fn since(&self, start: Loc) -> Loc {
        Loc { last: self.previous, ..start }
    }

    /// The place of the last token taken.
    pub fn previous(&self) -> Loc {
        let rank = self.rank.saturating_sub(1);
        Loc { file: self.file, rank, first: self.previous, last: self.previous }
    }

    /// Whether these punctuation characters stand `ahead` tokens on.
    pub fn sees(&self, ahead: usize, marks: &str) -> bool {
        marks.chars().enumerate().all(|(index, mark)| {
            self.peek(ahead + index).is_some_and(|token| is_punct(token, mark))
        })
    }

    /// Whether the mark `ahead` tokens on has another mark right after it, with no space between.
    pub fn is_joint(&self, ahead: usize) -> bool {
        let Some(TokenTree::Punct(punct)) = self.peek(ahead) else { return false };
        punct.spacing() == Spacing::Joint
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

    /// Parses a group that holds one or more items, with commas between them.
    pub fn listed<T>(
        &mut self,
        delimiter: Delimiter,
        item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.inside(delimiter, |parser| parser.separated(Self::is_done, item))
    }

    /// Whether `word` stands `ahead` tokens on. `r#word` does not count, so it is never a keyword.
    pub fn sees_word(&self, ahead: usize, word: &str) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Ident(ident)) if ident == word)
    }

    pub fn sees_name(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Some(TokenTree::Ident(_)))
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.sees_word(0, word) && self.bump().is_some()
    }

    /// Takes an identifier. If there is none, the error says that `what` was expected.
    pub fn name(&mut self, what: &str) -> Parsed<Name> {
        let Some(TokenTree::Ident(ident)) = self.peek(0) else { return Err(self.expected(what)) };
        let name = Name { text: unraw(ident), ident: ident.clone(), loc: self.loc() };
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
        // This is compiled once for each caller, so the work is left to `enter` and `leave`.
        let Some(outer) = self.enter(delimiter) else { return Err(Reported) };
        let parsed = parse(self);
        if self.leave(outer, parsed.is_ok()) { parsed } else { Err(Reported) }
    }

    /// Moves into the group that comes next, and gives the frame to return to. Reports an error if
    /// there is no such group.
    fn enter(&mut self, delimiter: Delimiter) -> Option<Frame> {
        if self.sees_group(0, delimiter)
            && let Some(TokenTree::Group(group)) = self.bump()
        {
            let inner = Frame::new(group.stream(), Some(group));
            return Some(std::mem::replace(&mut self.frame, inner));
        }
        self.expected(delimiters(delimiter).0);
        None
    }

    /// Moves out of the current group, and tells whether all of it was parsed. Tokens that are left
    /// over are reported, unless parsing has failed and so reported an error already.
    fn leave(&mut self, outer: Frame, has_succeeded: bool) -> bool {
        let is_done = self.is_done();
        let group = self.frame.group.clone().expect("a group has been entered");
        if has_succeeded && !is_done {
            self.expected(delimiters(group.delimiter()).1);
        }
        self.frame = outer;
        self.previous = group.span();
        is_done
    }

    /// Parses one or more items with commas between them. A last comma is allowed where `is_end`
    /// holds after it.
    pub fn separated<T>(
        &mut self,
        is_end: fn(&Self) -> bool,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        loop {
            let Ok(parsed) = item(self) else { return Err(Reported) };
            items.push(parsed);
            if !self.eat(",") || is_end(self) {
                return Ok(items);
            }
        }
    }

    /// Runs `parse` on an expression inside another. All recursion of the parser goes through here,
    /// which enforces [`MAX_NESTING`].
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting == MAX_NESTING {
            return Err(self.refuse_nesting());
        }
        self.nesting += 1;
        let parsed = parse(self);
        self.nesting -= 1;
        parsed
    }

    fn refuse_nesting(&mut self) -> Reported {
        let message = format!("this expression nests more than {MAX_NESTING} levels deep");
        self.refuse(self.loc(), message, "move a part of it into a rule of its own")
    }

    /// Reports an error, with help on what to write instead.
    pub fn refuse(
        &mut self,
        loc: Loc,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Reported {
        self.diagnostics.error(loc, message).help(help);
        Reported
    }

    /// Reports "expected `what`, found …" at the next token.
    pub fn expected(&mut self, what: &str) -> Reported {
        self.expected_with(what);
        Reported
    }

    /// Like [`Self::expected`], but gives the diagnostic, so that the caller can add help.
    pub fn expected_with(&mut self, what: &str) -> &mut Diagnostic {
        let found = match (self.peek(0), &self.frame.group) {
            (Some(TokenTree::Group(group)), _) => delimiters(group.delimiter()).0.into(),
            (Some(TokenTree::Literal(_)), _) => "a literal".into(),
            (Some(token), _) => format!("`{token}`"),
            (None, Some(group)) => delimiters(group.delimiter()).1.into(),
            (None, None) => "the end of the grammar".into(),
        };
        self.diagnostics.error(self.loc(), format!("expected {what}, found {found}"))
    }
}

/// What errors call the opening and the closing bracket.
fn delimiters(delimiter: Delimiter) -> (&'static str, &'static str) {
    match delimiter {
        Delimiter::Brace => ("`{`", "`}`"),
        Delimiter::Bracket => ("`[`", "`]`"),
        Delimiter::Parenthesis | Delimiter::None => ("`(`", "`)`"),
    }
}

/// The text of an identifier, without any `r#`.
pub fn unraw(ident: &dyn Display) -> String {
    ident.to_string().trim_start_matches("r#").into()
}

pub fn stream_of(tokens: Vec<TokenTree>) -> TokenStream {
    let mut stream = TokenStream::new();
    stream.extend(tokens);
    stream
}
