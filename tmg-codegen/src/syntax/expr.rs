//! Operators, from the loosest to the tightest.

use proc_macro2::Delimiter;

use super::ast::{Expr, ExprKind};
use super::parser::{Parsed, Parser};
use crate::diagnostic::Loc;

impl Parser<'_> {
    pub fn expr(&self, start: Loc, kind: ExprKind) -> Expr {
        Expr { kind, loc: self.since(start) }
    }

    /// One part stands for itself.
    fn join(&self, start: Loc, parts: Vec<Expr>, kind: fn(Vec<Expr>) -> ExprKind) -> Expr {
        match <[Expr; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) => self.expr(start, kind(parts)),
        }
    }

    pub fn choice(&mut self) -> Parsed<Expr> {
        let start = self.loc();
        let mut alternatives = vec![self.sequence()?];
        loop {
            if self.sees(0, "|") {
                self.refuse(
                    self.loc(),
                    "`|` does not separate alternatives in a `grammar`",
                    "write `/`, which tries them in order",
                );
            } else if !self.sees(0, "/") {
                return Ok(self.join(start, alternatives, ExprKind::Choice));
            }
            self.bump();
            alternatives.push(self.sequence()?);
        }
    }

    fn sees_end_of_sequence(&self) -> bool {
        self.is_done()
            || ["/", "|", ";", ",", ">"].iter().any(|mark| self.sees(0, mark))
            || self.sees_word(0, "then")
            || self.sees_word(0, "else")
            || self.sees_rule()
    }

    fn sequence(&mut self) -> Parsed<Expr> {
        let start = self.loc();
        let mut parts = Vec::new();
        // Where the first `^` stands. A later one adds nothing to it.
        let mut commit = None;
        if self.sees_end_of_sequence() {
            self.expected_with("an expression").help("the expression that matches nothing is `()`");
            return Err(super::parser::Reported);
        }
        while !self.sees_end_of_sequence() {
            let loc = self.loc();
            if self.eat("^") {
                commit.get_or_insert((parts.len(), loc));
                if self.sees_end_of_sequence() {
                    let help = "a `^` covers only the rest of its own sequence; move it before what must match";
                    return Err(self.refuse(loc, "nothing follows this `^`", help));
                }
            } else if self.eat("~") {
                self.refuse(loc, "a sequence needs no `~`", "write its parts side by side");
            } else if self.eat("=>") {
                return Err(self.unsupported(self.since(loc), "actions"));
            } else if self.eat_word("if") {
                parts.push(self.nested(|parser| parser.conditional(loc))?);
            } else {
                parts.push(self.lookahead()?);
            }
        }
        if let Some((index, loc)) = commit {
            let committed = self.join(loc, parts.split_off(index), ExprKind::Sequence);
            parts.push(self.expr(loc, ExprKind::Commit(Box::new(committed))));
        }
        Ok(self.join(start, parts, ExprKind::Sequence))
    }

    fn conditional(&mut self, start: Loc) -> Parsed<Expr> {
        let condition = self.choice()?;
        if !self.eat_word("then") {
            return Err(self.expected("`then`"));
        }
        let then = self.choice()?;
        if !self.eat_word("else") {
            self.expected_with("`else`").help("to match nothing otherwise, write `else ()`");
            return Err(super::parser::Reported);
        }
        let otherwise = self.sequence()?;
        Ok(self.expr(start, ExprKind::If(Box::new([condition, then, otherwise]))))
    }

    fn lookahead(&mut self) -> Parsed<Expr> {
        let start = self.loc();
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
            return Err(self.unsupported(start.to(self.loc()), "conditions"));
        }
        let body = self.nested(Self::lookahead)?;
        Ok(self.expr(start, kind(Box::new(body))))
    }

    /// In a run of `*` or of `+`, the last two are the operator of a list.
    fn sees_list(&self) -> bool {
        (self.sees(0, "**") && !self.sees(2, "*")) || (self.sees(0, "++") && !self.sees(2, "+"))
    }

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

    fn repetitions(&mut self, start: Loc, body: Expr) -> Parsed<Expr> {
        let (min, max) = if self.sees_list() {
            return Ok(body);
        } else if self.eat("?") {
            (0, Some(1))
        } else if self.eat("*") {
            (0, None)
        } else if self.eat("+") {
            (1, None)
        } else if self.sees_group(0, Delimiter::Brace) {
            self.inside(Delimiter::Brace, Self::bounds)?
        } else {
            return Ok(body);
        };
        let repeat = self.expr(start, ExprKind::Repeat { body: Box::new(body), min, max });
        self.nested(|parser| parser.repetitions(start, repeat))
    }

    fn bounds(&mut self) -> Parsed<(u32, Option<u32>)> {
        let start = self.loc();
        if self.sees(0, ",") {
            return Err(self.refuse(
                start,
                "this count has no lower bound",
                "start it with `0`, as in `{0,4}`",
            ));
        }
        if self.sees_name(0) {
            return Err(self.unsupported(start, "computed counts"));
        }
        let min = self.count()?;
        if self.sees(0, "..") {
            return Err(self.refuse(
                self.loc(),
                "a range of counts has a comma",
                "write it as in `{2,4}` or `{2,}`",
            ));
        }
        if !self.eat(",") {
            return Ok((min, Some(min)));
        }
        if self.is_done() {
            return Ok((min, None));
        }
        let max = self.count()?;
        if max < min {
            return Err(self.refuse(
                self.since(start),
                "the bounds of this count are the wrong way round",
                format!("write `{{{max},{min}}}`"),
            ));
        }
        Ok((min, Some(max)))
    }
}
