//! Parses expressions, with one method for each level of precedence. From the loosest to the
//! tightest:
//!
//! | method | parses |
//! |---|---|
//! | `choice` | `a / b`, `a \| b` |
//! | `sequence` | `a b`, `a ^ b`, `a b => { … }`, `if a then b else c` |
//! | `binding` | `span@value:e` |
//! | `lookahead` | `&e`, `!e`, `&{ … }`, `!{ … }` |
//! | `list_of` | `e ** sep`, `e ++ sep` |
//! | `repetitions` | `e?`, `e*`, `e+`, `e{2,4}`, `e{ … }` |
//! | `primary` | Terminals, calls and groups, in `primary.rs`. |

use proc_macro2::{Delimiter, TokenTree};

use super::ast::{Expr, ExprKind, Name};
use super::dialect::Alternatives;
use super::parser::{Parsed, Parser, Reported};
use crate::base::diagnostic::Loc;

impl Parser<'_> {
    /// An expression that reaches from `start` to the last token taken.
    pub fn expr(&self, start: Loc, kind: ExprKind) -> Expr {
        Expr { kind, loc: self.since(start) }
    }

    /// Makes a sequence or a choice of the `parts`. A single part is returned as it is.
    fn join(&self, start: Loc, mut parts: Vec<Expr>, kind: fn(Vec<Expr>) -> ExprKind) -> Expr {
        if parts.len() == 1 { parts.remove(0) } else { self.expr(start, kind(parts)) }
    }

    /// Parses a whole expression.
    pub fn choice(&mut self) -> Parsed<Expr> {
        let start = self.loc();
        let mut alternatives = vec![self.sequence()?];
        let is_union = match self.dialect.alternatives {
            Alternatives::Ordered => false,
            Alternatives::Unordered => true,
            Alternatives::OrderedInTokens => self.sees(0, "|"),
        };
        while self.sees(0, "|") || self.sees(0, "/") {
            if self.sees(0, "|") != is_union {
                self.refuse_separator();
            }
            self.bump();
            alternatives.push(self.sequence()?);
        }
        let kind = if is_union { ExprKind::Union } else { ExprKind::Choice };
        Ok(self.join(start, alternatives, kind))
    }

    /// Reports a `|` that stands where `/` belongs, or the other way round.
    fn refuse_separator(&mut self) {
        let word = self.dialect.word;
        let (message, help) = match self.dialect.alternatives {
            Alternatives::OrderedInTokens => (
                "these alternatives have both `|` and `/`".into(),
                "write `|` in plain rules, and `/` in tokens",
            ),
            Alternatives::Unordered => (
                format!("the alternatives of a `{word}` rule have no order"),
                "write `|` in place of `/`",
            ),
            Alternatives::Ordered => (
                format!("`|` does not separate alternatives in a `{word}`"),
                "write `/`, which tries them in order",
            ),
        };
        self.refuse(self.loc(), message, help);
    }

    fn sees_end_of_sequence(&self) -> bool {
        self.is_done()
            || ["/", "|", ";", ",", ">", "=>"].iter().any(|mark| self.sees(0, mark))
            || self.sees_word(0, "then")
            || self.sees_word(0, "else")
            || self.sees_rule()
    }

    fn sequence(&mut self) -> Parsed<Expr> {
        let start = self.loc();
        let mut parts = Vec::new();
        // How many parts come before the first `^`, and where it stands. A later `^` adds nothing.
        let mut commit = None;
        if self.sees(0, "#") {
            let message = "docs and attributes go before a rule, not inside one";
            let help = "for a comment, write `//`";
            return Err(self.refuse(start, message, help));
        }
        if self.sees_end_of_sequence() {
            self.expected_with("an expression").help("the expression that matches nothing is `()`");
            return Err(Reported);
        }
        while !self.sees_end_of_sequence() {
            let loc = self.loc();
            if self.eat("^") {
                commit.get_or_insert((parts.len(), loc));
                if self.sees_end_of_sequence() {
                    let help = "a `^` covers only the rest of its own sequence; \
                                move it before what must match";
                    return Err(self.refuse(loc, "nothing follows this `^`", help));
                }
            } else if self.eat("~") {
                self.refuse(loc, "a sequence needs no `~`", "write its parts side by side");
            } else if self.eat_word("if") {
                parts.push(self.nested(|parser| parser.conditional(loc))?);
            } else {
                // In `(a:x b:y) c => { … }` the action sees `a` and `b`, so such a group is
                // spliced into this sequence.
                match self.binding()? {
                    Expr { kind: ExprKind::Sequence(mut inner), .. }
                        if shares_its_bindings(&inner) =>
                    {
                        parts.append(&mut inner)
                    }
                    part => parts.push(part),
                }
            }
        }
        if let Some((index, loc)) = commit {
            let committed = self.join(loc, parts.split_off(index), ExprKind::Sequence);
            parts.push(self.expr(loc, ExprKind::Commit(Box::new(committed))));
        }
        let body = self.join(start, parts, ExprKind::Sequence);
        if !self.eat("=>") {
            return Ok(body);
        }
        let code = self.code()?;
        if !self.sees_end_of_sequence() || self.sees(0, "=>") {
            let help = "put the sequence and its action in parentheses, or add `/` or `;`";
            return Err(self.refuse(self.loc(), "an action ends its sequence", help));
        }
        Ok(self.expr(start, ExprKind::Action { body: Box::new(body), code }))
    }

    /// Parses `span@value:e`, where either name or both may be missing.
    fn binding(&mut self) -> Parsed<Expr> {
        let start = self.loc();
        let span = self.bound_name("@");
        let value = self.bound_name(":");
        if span.is_none() && value.is_none() {
            return self.lookahead();
        }
        let body = Box::new(self.nested(Self::lookahead)?);
        Ok(self.expr(start, ExprKind::Bind { span, value, body }))
    }

    /// Takes a name and the `mark` after it, if they come next. The `::` of a path is no such mark.
    fn bound_name(&mut self, mark: &str) -> Option<Name> {
        if !self.sees_name(0) || !self.sees(1, mark) || self.sees(1, "::") {
            return None;
        }
        let name = self.name("a name").ok()?;
        self.bump();
        self.bound.push(name.text.clone());
        Some(name)
    }

    /// Parses the rest of `if a then b else c`, whose `if` stood at `start`.
    fn conditional(&mut self, start: Loc) -> Parsed<Expr> {
        let condition = self.choice()?;
        if !self.eat_word("then") {
            return Err(self.expected("`then`"));
        }
        let then = self.choice()?;
        if !self.eat_word("else") {
            self.expected_with("`else`").help("to match nothing otherwise, write `else ()`");
            return Err(Reported);
        }
        let otherwise = self.sequence()?;
        Ok(self.expr(start, ExprKind::If(Box::new([condition, then, otherwise]))))
    }

    fn lookahead(&mut self) -> Parsed<Expr> {
        let start = self.loc();
        let is_negated = self.sees(0, "!");
        let kind = if self.eat("&") {
            ExprKind::And
        } else if self.eat("!") {
            ExprKind::Not
        } else {
            let item = self.primary()?;
            let item = self.repetitions(start, item)?;
            return self.list_of(start, item);
        };
        if self.sees_group(0, Delimiter::Brace) {
            let code = self.code()?;
            return Ok(self.expr(start, ExprKind::Condition { code, is_negated }));
        }
        let body = self.nested(Self::lookahead)?;
        Ok(self.expr(start, kind(Box::new(body))))
    }

    /// Whether the `**` or `++` of a list comes next. In a longer run of `*` or `+`, only the last
    /// two make the list, so `a*** b` is a list of `a*`.
    fn sees_list(&self) -> bool {
        (self.sees(0, "**") && !self.sees(2, "*")) || (self.sees(0, "++") && !self.sees(2, "+"))
    }

    /// Parses any `** separator` or `++ separator` after `item`.
    fn list_of(&mut self, start: Loc, item: Expr) -> Parsed<Expr> {
        if !self.sees_list() {
            return Ok(item);
        }
        let may_be_empty = self.sees(0, "*");
        self.skip(2);
        if self.sees_end_of_sequence() {
            return Err(self.expected("a separator"));
        }
        let separator_start = self.loc();
        let separator = self.primary()?;
        let separator = Box::new(self.repetitions(separator_start, separator)?);
        let list =
            self.expr(start, ExprKind::List { item: Box::new(item), separator, may_be_empty });
        self.nested(|parser| parser.list_of(start, list))
    }

    /// Parses any `?`, `*`, `+` and counts after `body`.
    fn repetitions(&mut self, start: Loc, body: Expr) -> Parsed<Expr> {
        let kind = if self.sees_list() {
            return Ok(body);
        } else if self.eat("?") {
            ExprKind::Optional(Box::new(body))
        } else if self.eat("*") {
            ExprKind::Repeat { body: Box::new(body), min: 0, max: None }
        } else if self.eat("+") {
            ExprKind::Repeat { body: Box::new(body), min: 1, max: None }
        } else if self.sees_bounds() {
            let (min, max) = self.inside(Delimiter::Brace, Self::bounds)?;
            ExprKind::Repeat { body: Box::new(body), min, max }
        } else if self.sees_group(0, Delimiter::Brace) {
            ExprKind::Counted { body: Box::new(body), code: self.code()? }
        } else {
            return Ok(body);
        };
        let repeat = self.expr(start, kind);
        self.nested(|parser| parser.repetitions(start, repeat))
    }

    /// Whether the braces that come next hold bounds, as in `{2,4}`, rather than Rust that computes
    /// a count. `{2..=4}` passes for bounds too, so that it gets a helpful error.
    fn sees_bounds(&self) -> bool {
        let is_plain = |token: TokenTree| {
            token.to_string().starts_with(|c: char| c.is_ascii_digit() || ",.=".contains(c))
        };
        let Some(TokenTree::Group(group)) = self.peek(0) else { return false };
        group.delimiter() == Delimiter::Brace && group.stream().into_iter().all(is_plain)
    }

    /// Parses `n`, `n,` or `n,m`, and gives the least and the greatest count.
    fn bounds(&mut self) -> Parsed<(u32, Option<u32>)> {
        let start = self.loc();
        if self.sees(0, ",") {
            let help = "start it with `0`, as in `{0,4}`";
            return Err(self.refuse(start, "this count has no lower bound", help));
        }
        let min = self.count()?;
        if self.sees(0, "..") {
            let help = "write it as in `{2,4}` or `{2,}`";
            return Err(self.refuse(self.loc(), "a range of counts has a comma", help));
        }
        if !self.eat(",") {
            return Ok((min, Some(min)));
        }
        if self.is_done() {
            return Ok((min, None));
        }
        let max = self.count()?;
        if max < min {
            let message = "the bounds of this count are the wrong way round";
            let help = format!("write `{{{max},{min}}}`");
            return Err(self.refuse(self.since(start), message, help));
        }
        Ok((min, Some(max)))
    }
}

/// Whether a sequence in parentheses has bindings, and can be spliced into the sequence around it.
/// One with a `^` cannot, since the `^` would then cover more.
fn shares_its_bindings(parts: &[Expr]) -> bool {
    parts.iter().any(|part| matches!(part.kind, ExprKind::Bind { .. } | ExprKind::Pattern(_)))
        && !parts.iter().any(|part| matches!(part.kind, ExprKind::Commit(_)))
}
