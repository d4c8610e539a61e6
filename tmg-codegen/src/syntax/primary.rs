//! Parses the expressions that have no operator: terminals, calls, `fail` and groups.

use proc_macro2::{Delimiter, TokenTree};

use super::ast::{Argument, Expr, ExprKind};
use super::parser::{Parsed, Parser};

impl Parser<'_> {
    pub fn primary(&mut self) -> Parsed<Expr> {
        let start = self.loc();
        // After an error inside a group or a literal, the parser stands right behind it. So the
        // rest of the expression can still be parsed, with `Invalid` in that place.
        let kind = if self.sees_group(0, Delimiter::Parenthesis) {
            self.inside(Delimiter::Parenthesis, Self::group).unwrap_or(ExprKind::Invalid)
        } else if self.sees_group(0, Delimiter::Bracket) && self.reads_tokens {
            self.inside(Delimiter::Bracket, Self::pattern)
                .map_or(ExprKind::Invalid, ExprKind::Pattern)
        } else if self.sees_group(0, Delimiter::Bracket) {
            self.inside(Delimiter::Bracket, |parser| parser.class(start))
                .unwrap_or(ExprKind::Invalid)
        } else if matches!(self.peek(0), Some(TokenTree::Literal(_))) {
            self.literal().map_or(ExprKind::Invalid, ExprKind::Literal)
        } else if self.eat(".") {
            ExprKind::Any
        } else if self.eat("$") {
            ExprKind::End
        } else if self.eat_word("fail") {
            self.failure()?
        } else if self.sees_word(0, "operators") {
            return Err(self.table_in_a_part(start));
        } else if let Some(operand) = self.operand.filter(|_| self.sees_word(0, "_")) {
            self.bump();
            ExprKind::Operand(operand)
        } else if self.sees_name(0) {
            self.call()?
        } else if self.sees(0, "=") && self.sees_name(1) {
            self.bump();
            ExprKind::BackReference(self.name("a name")?)
        } else if self.sees(0, "'") {
            let help = "write one character as `'a'`, and several as `\"ab\"`";
            return Err(self.refuse(start, "this quote is not closed", help));
        } else if self.sees_group(0, Delimiter::Brace) {
            let help = "write `( … )` to group and `( … )*` to repeat, \
                        and no brackets around a rule's whole body";
            return Err(self.refuse(start, "braces do not group", help));
        } else {
            return Err(self.expected("an expression"));
        };
        Ok(self.expr(start, kind))
    }

    /// Parses what stands between parentheses.
    fn group(&mut self) -> Parsed<ExprKind> {
        if self.is_done() { Ok(ExprKind::Empty) } else { Ok(self.nested(Self::choice)?.kind) }
    }

    /// Parses what follows the word `fail`.
    fn failure(&mut self) -> Parsed<ExprKind> {
        if !self.sees_group(0, Delimiter::Parenthesis) {
            return Ok(ExprKind::Fail);
        }
        self.inside(Delimiter::Parenthesis, |parser| match parser.peek(0) {
            Some(TokenTree::Literal(_)) => parser.message().map(ExprKind::FailMessage),
            _ => parser.name("a message or the name of a rule").map(ExprKind::FailRule),
        })
    }

    /// Parses `name` or `block::name`, and any `<arguments>`.
    fn call(&mut self) -> Parsed<ExprKind> {
        let mut block = None;
        let mut name = self.name("a rule")?;
        if self.eat("::") {
            block = Some(std::mem::replace(&mut name, self.name("a rule")?));
        } else if self.sees(0, ":") || self.sees(0, "@") {
            let help = "put `value:`, `span@` or `span@value:` before the whole `&e` or `e ** sep`";
            return Err(self.refuse(name.loc, "a binding cannot stand here", help));
        }
        if self.sees(0, "::") {
            let help = "write `block::rule`, for a block in the same file or macro call";
            return Err(self.refuse(self.loc(), "a rule's path has at most two parts", help));
        }
        let mut arguments = Vec::new();
        if self.eat("<") {
            arguments = self.separated(|parser| parser.sees(0, ">"), Self::template_argument)?;
            self.expect(">")?;
        }
        Ok(ExprKind::Call { block, name, arguments })
    }

    fn template_argument(&mut self) -> Parsed<Argument> {
        // An argument is called like a rule of its own, so a `_` in it is no operand.
        let operand = self.operand.take();
        let start = self.position();
        let expr = self.nested(Self::choice);
        self.operand = operand;
        Ok(Argument { expr: expr?, text: self.taken_since(start).to_string() })
    }
}
