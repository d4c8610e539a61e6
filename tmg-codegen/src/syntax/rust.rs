//! Finds where each piece of the user's Rust ends: types, generics, patterns and blocks of code.
//!
//! The pieces are not parsed. Their tokens go into the generated code with their spans, so that
//! rustc and editors treat them as standing in the grammar.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote_spanned;

use super::ast::{Generic, Name, Pattern, Rust};
use super::parser::{Parsed, Parser, Reported, stream_of};
use super::rust_scan::{ends_with, is_punct};
use crate::base::collections::IntoVec;
use crate::base::diagnostic::Loc;

/// What a piece of Rust must parse as, for [`FrontEnd::check_rust`](super::FrontEnd::check_rust).
#[derive(Clone, Copy)]
pub enum RustKind {
    Statements,
    Type,
    Pattern,
    Generic,
}

impl Parser<'_> {
    /// Makes a [`Rust`] of tokens that have been taken, and reports what the front end finds wrong.
    fn rust(&mut self, kind: RustKind, tokens: TokenStream, loc: Loc) -> Rust {
        if let Some((span, message)) = self.front_end.check_rust(kind, &tokens) {
            let loc = span.map_or(loc, |span| Loc { first: span, last: span, ..loc });
            self.diagnostics.error(loc, format!("this is not valid Rust: {message}"));
        }
        let rust = Rust { tokens, loc };
        if rust.mentions().contains("super") {
            Rust { tokens: one_level_deeper(rust.tokens), loc }
        } else {
            rust
        }
    }

    /// Takes the braces that come next, and gives the code between them.
    pub fn code(&mut self) -> Parsed<Rust> {
        match self.peek(0) {
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => {
                let tokens = group.stream();
                let loc = self.loc();
                self.bump();
                Ok(self.rust(RustKind::Statements, tokens, loc))
            }
            _ => {
                self.expected_with("`{`").help("an action is a block of Rust: `=> { … }`");
                Err(Reported)
            }
        }
    }

    /// Takes tokens up to a `;`, or to one of the `ends` that stands outside angle brackets. Those
    /// need counting, because the tokenizer does not group them as it does other brackets.
    fn take_balanced(&mut self, kind: RustKind, what: &str, ends: &[&str]) -> Parsed<Rust> {
        let loc = self.loc();
        let start = self.position();
        let mut depth = 0_usize;
        while !self.is_done()
            && !self.sees(0, ";")
            && (depth > 0 || !ends.iter().any(|end| self.sees(0, end)))
        {
            if self.sees(0, "<") {
                depth += 1;
            } else if self.sees(0, ">") {
                depth = depth.saturating_sub(1);
            }
            // The `>` of an arrow closes nothing.
            self.skip(if self.sees(0, "->") { 2 } else { 1 });
        }
        if self.position() == start {
            return Err(self.expected(what));
        }
        Ok(self.rust(kind, self.taken_since(start), self.since(loc)))
    }

    pub fn rust_type(&mut self) -> Parsed<Rust> {
        self.take_balanced(RustKind::Type, "a type", &["=", ","])
    }

    /// Parses a generic parameter: `'a`, `T: Bound` or `const N: usize`.
    pub fn generic(&mut self) -> Parsed<Generic> {
        let is_lifetime = self.sees(0, "'");
        let ahead = usize::from(is_lifetime || self.sees_word(0, "const"));
        let Some(TokenTree::Ident(name)) = self.peek(ahead).cloned() else {
            return Err(self.expected("a lifetime or a type parameter"));
        };
        let declaration = self.take_balanced(RustKind::Generic, "a parameter", &[",", ">"])?.tokens;
        Ok(Generic { is_lifetime, name, declaration })
    }

    /// Parses an argument of a block: `name: Type`.
    pub fn argument(&mut self) -> Parsed<(Name, Rust)> {
        let name = self.name("the name of an argument")?;
        self.expect(":")?;
        Ok((name, self.rust_type()?))
    }

    /// Parses the contents of `[…]` in a block that reads tokens.
    pub fn pattern(&mut self) -> Parsed<Pattern> {
        let is_negated = self.eat("^");
        let start = self.loc();
        let tokens = self.take_until(|parser| parser.is_done() || parser.sees_word(0, "if"));
        if tokens.is_empty() {
            return Err(self.expected("a pattern"));
        }
        let pattern = self.rust(RustKind::Pattern, tokens, self.since(start));
        let mut guard = None;
        if self.eat_word("if") {
            if self.is_done() {
                return Err(self.expected("a condition"));
            }
            let start = self.loc();
            let tokens = self.take_until(Self::is_done);
            guard = Some(self.rust(RustKind::Statements, tokens, self.since(start)));
        }
        Ok(Pattern { is_negated, pattern, guard })
    }
}

/// Turns each path `super::x` into `super::super::x`. The user's code is emitted in a module inside
/// the block's module, and its `super` must still mean the block's parent.
fn one_level_deeper(stream: TokenStream) -> TokenStream {
    let tokens = stream.into_iter().into_vec();
    let mut deeper = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let starts_path = !ends_with(&tokens[..index], "::")
            && tokens.get(index + 1).is_some_and(|next| is_punct(next, ':'));
        match token {
            TokenTree::Ident(ident) if ident == "super" && starts_path => {
                deeper.append(
                    &mut quote_spanned!(ident.span()=> #ident::#ident).into_iter().into_vec(),
                );
            }
            TokenTree::Group(group) => {
                let mut inner = Group::new(group.delimiter(), one_level_deeper(group.stream()));
                inner.set_span(group.span());
                deeper.push(inner.into());
            }
            _ => deeper.push(token.clone()),
        }
    }
    stream_of(deeper)
}
