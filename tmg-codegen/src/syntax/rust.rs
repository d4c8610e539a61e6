//! The user's Rust inside a grammar. Its tokens keep their spans, so that rustc and editors see it
//! in place.

use std::collections::HashSet;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote_spanned;

use super::ast::{Generic, GenericKind, Name, Pattern, Rust};
use super::parser::{Parsed, Parser};
use crate::base::collections::IntoVec;
use crate::base::diagnostic::Loc;

#[derive(Clone, Copy)]
pub enum RustKind {
    Statements,
    Type,
    Pattern,
    Generic,
}

impl Parser<'_> {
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

    /// The contents of the braces that come next.
    pub fn code(&mut self) -> Parsed<Rust> {
        match self.peek(0) {
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => {
                let (tokens, loc) = (group.stream(), self.loc());
                self.bump();
                Ok(self.rust(RustKind::Statements, tokens, loc))
            }
            _ => {
                self.expected_with("`{`").help("an action is a block of Rust: `=> { … }`");
                Err(super::parser::Reported)
            }
        }
    }

    /// Takes tokens up to one of the `ends` that stands outside angle brackets.
    fn take_balanced(&mut self, kind: RustKind, what: &str, ends: &[&str]) -> Parsed<Rust> {
        let (start, mut tokens, mut depth) = (self.loc(), Vec::new(), 0_usize);
        while !self.is_done()
            && !self.sees(0, ";")
            && (depth > 0 || !ends.iter().any(|end| self.sees(0, end)))
        {
            depth = (depth + usize::from(self.sees(0, "<")))
                .saturating_sub(usize::from(self.sees(0, ">")));
            let length = if self.sees(0, "->") { 2 } else { 1 };
            tokens.extend((0..length).filter_map(|_| self.bump()));
        }
        if tokens.is_empty() {
            return Err(self.expected(what));
        }
        Ok(self.rust(kind, tokens.into_iter().collect(), self.since(start)))
    }

    pub fn rust_type(&mut self) -> Parsed<Rust> {
        self.take_balanced(RustKind::Type, "a type", &["=", ","])
    }

    /// `'a`, `T: Bound` or `const N: usize`.
    pub fn generic(&mut self) -> Parsed<Generic> {
        let kind = if self.sees(0, "'") { GenericKind::Lifetime } else { GenericKind::Other };
        let ahead = usize::from(kind == GenericKind::Lifetime || self.sees_word(0, "const"));
        let Some(TokenTree::Ident(name)) = self.peek(ahead).cloned() else {
            return Err(self.expected("a lifetime or a type parameter"));
        };
        Ok(Generic {
            kind,
            name,
            declaration: self.take_balanced(RustKind::Generic, "a parameter", &[",", ">"])?.tokens,
        })
    }

    /// `name: Type`.
    pub fn argument(&mut self) -> Parsed<(Name, Rust)> {
        let name = self.name("the name of an argument")?;
        self.expect(":")?;
        Ok((name, self.rust_type()?))
    }

    /// The contents of `[…]` over tokens.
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
            let (start, tokens) = (self.loc(), self.take_until(Self::is_done));
            guard = Some(self.rust(RustKind::Statements, tokens, self.since(start)));
        }
        Ok(Pattern { is_negated, pattern, guard })
    }
}

/// The user's code stands in a module inside the block's, and its `super::` must still mean the
/// block's parent.
fn one_level_deeper(tokens: TokenStream) -> TokenStream {
    let (level, mut deeper): (Vec<TokenTree>, TokenStream) =
        (tokens.into_iter().into_vec(), TokenStream::new());
    for (index, token) in level.iter().enumerate() {
        let continues_path = index >= 2
            && is_punct(level.get(index - 1), ':')
            && is_punct(level.get(index - 2), ':');
        match token {
            TokenTree::Ident(ident)
                if ident == "super" && !continues_path && is_punct(level.get(index + 1), ':') =>
            {
                deeper.extend(quote_spanned!(ident.span()=> #ident::#ident));
            }
            TokenTree::Group(group) => {
                let mut inner = Group::new(group.delimiter(), one_level_deeper(group.stream()));
                inner.set_span(group.span());
                deeper.extend([TokenTree::from(inner)]);
            }
            _ => deeper.extend([token.clone()]),
        }
    }
    deeper
}

/// Calls `visit` on each run of tokens, at any depth, without recursing.
fn for_each_level(tokens: &TokenStream, mut visit: impl FnMut(&[TokenTree])) {
    let mut streams = vec![tokens.clone()];
    while let Some(stream) = streams.pop() {
        let level: Vec<TokenTree> = stream.into_iter().into_vec();
        streams.extend(level.iter().filter_map(|token| {
            if let TokenTree::Group(group) = token { Some(group.stream()) } else { None }
        }));
        visit(&level);
    }
}

fn is_punct(token: Option<&TokenTree>, mark: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == mark)
}

impl Rust {
    /// The names that may be variables here, `{name}` in a format string included.
    pub fn mentions(&self) -> HashSet<String> {
        let mut names = HashSet::new();
        for_each_level(&self.tokens, |level| {
            for (index, token) in level.iter().enumerate() {
                let before = |steps: usize| index.checked_sub(steps).map(|index| &level[index]);
                let is_member = (is_punct(before(1), '.') && !is_punct(before(2), '.'))
                    || (is_punct(before(1), ':') && is_punct(before(2), ':'));
                match token {
                    TokenTree::Ident(ident) if !is_member => {
                        names.insert(ident.to_string().trim_start_matches("r#").into());
                    }
                    TokenTree::Literal(literal) => {
                        let text = literal.to_string();
                        names.extend(
                            text.split('{')
                                .skip(1)
                                .filter_map(|rest| Some(rest.split_once(['}', ':'])?.0.into())),
                        );
                    }
                    _ => {}
                }
            }
        });
        names
    }

    /// Whether this code may leave its closure early. Any macro may.
    pub fn may_return(&self) -> bool {
        let mut may_return = false;
        for_each_level(&self.tokens, |level| {
            may_return |= level.iter().enumerate().any(|(index, token)| match token {
                TokenTree::Ident(ident) => {
                    ident == "return"
                        || (is_punct(level.get(index + 1), '!')
                            && matches!(level.get(index + 2), Some(TokenTree::Group(_))))
                }
                _ => is_punct(Some(token), '?'),
            });
        });
        may_return
    }

    /// The variables that this pattern binds, by Rust's convention that they start in lower case.
    pub fn binders(&self) -> Vec<String> {
        let mut names = Vec::new();
        for_each_level(&self.tokens, |level| {
            for (index, token) in level.iter().enumerate() {
                let TokenTree::Ident(ident) = token else { continue };
                let (name, next) = (ident.to_string(), level.get(index + 1));
                let is_path = is_punct(next, ':')
                    || is_punct(next, '!')
                    || matches!(next, Some(TokenTree::Group(_)));
                if !is_path
                    && !name.starts_with(char::is_uppercase)
                    && !["_", "ref", "mut", "true", "false"].contains(&name.as_str())
                {
                    names.push(name.trim_start_matches("r#").into());
                }
            }
        });
        names
    }

    /// The text, spaced as a person would write it.
    pub fn text(&self) -> String {
        const TIGHT: [(&str, &str); 7] = [
            (" :: ", "::"),
            (" (", "("),
            (" ,", ","),
            (" : ", ": "),
            (" ..= ", "..="),
            ("& ", "&"),
            ("- ", "-"),
        ];
        let text = self.tokens.to_string().replace('\n', " ").replace("super :: super", "super");
        // Inside a literal, a space is part of the value.
        if text.contains(['"', '\'']) {
            text.replace(" :: ", "::").replace(" (", "(")
        } else {
            TIGHT.iter().fold(text, |text, (loose, tight)| text.replace(loose, tight))
        }
    }
}
