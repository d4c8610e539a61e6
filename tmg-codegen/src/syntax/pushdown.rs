//! The inside of a `pushdown` block: its start, its way of accepting, and its moves.

use proc_macro2::{Delimiter, TokenTree};

use super::ast::{Automaton, ExprKind, Move, Name, Rule};
use super::attribute::Owner;
use super::parser::{Parsed, Parser};

const ACCEPT: &str = "write `accept state r;`, `accept empty;` or `accept state r and empty;`";

impl Parser<'_> {
    /// Gives the rule `word`.
    pub fn automaton(&mut self, block: &Name) -> Rule {
        let (mut start, mut acceptance, mut moves) = (None, None, Vec::new());
        let errors = self.diagnostics.error_count();
        while !self.is_done() {
            for name in self.attributes(Owner::Rule).written {
                self.refuse(name.loc, "a move takes no attributes", "remove it");
            }
            let (loc, is_move) = (self.loc(), self.sees(1, ","));
            let is_repeated = if !is_move && self.eat_word("start") {
                self.start().map(|own| start.replace(own).is_some())
            } else if !is_move && self.eat_word("accept") {
                self.acceptance().map(|own| acceptance.replace(own).is_some())
            } else {
                self.transition().map(|own| moves.push(own)).map(|()| false)
            };
            match is_repeated.and_then(|is_repeated| self.expect(";").map(|()| is_repeated)) {
                Ok(true) => {
                    _ = self.refuse(
                        loc,
                        "an automaton has only one such line",
                        "list several states as in `accept state p, q;`, or remove one",
                    )
                }
                Ok(false) => {}
                Err(_) => self.skip_rule(),
            }
        }
        let body = match (start, acceptance) {
            _ if self.diagnostics.error_count() > errors => None,
            (Some(start), Some((accepting, needs_empty_stack))) => {
                Some(Automaton { start, accepting, needs_empty_stack, moves })
            }
            (None, _) => {
                self.refuse(
                    block.loc,
                    "this automaton has no start",
                    "give its state and its stack symbol, as in `start p, Z;`",
                );
                None
            }
            (_, None) => {
                self.refuse(block.loc, "this automaton does not say when it accepts", ACCEPT);
                None
            }
        };
        Rule::entry(
            "word",
            block,
            body.map_or(ExprKind::Invalid, |body| ExprKind::Automaton(Box::new(body))),
        )
    }

    /// That of a state or of a stack symbol.
    fn own_name(&mut self, what: &str) -> Parsed<Name> {
        if self.sees_name(0) && !self.sees_word(0, "_") {
            return self.name(what);
        }
        let help = match self.peek(0) {
            _ if self.sees(0, ",") => "put only blanks between the symbols, as in `[A Z]`",
            Some(TokenTree::Ident(_)) => "there is no wildcard; write a move for each",
            Some(TokenTree::Group(_)) => {
                "each move pops one symbol; to keep it, push it again, as in `p, 'a', Z -> q, [Z];`"
            }
            _ => "give it a name, such as `q0` or `Z`",
        };
        self.expected_with(what).help(help);
        Err(super::parser::Reported)
    }

    fn start(&mut self) -> Parsed<(Name, Name)> {
        let state = self.own_name("a state")?;
        self.expect(",")?;
        Ok((state, self.own_name("a stack symbol")?))
    }

    fn acceptance(&mut self) -> Parsed<(Vec<Name>, bool)> {
        if self.eat_word("empty") {
            return Ok((Vec::new(), true));
        }
        if !self.eat_word("state") {
            self.expected_with("`state` or `empty`").help(ACCEPT);
            return Err(super::parser::Reported);
        }
        let mut states = vec![self.own_name("a state")?];
        while self.eat(",") || self.eat("|") {
            states.push(self.own_name("a state")?);
        }
        let needs_empty_stack = self.eat_word("and");
        if needs_empty_stack && !self.eat_word("empty") {
            return Err(self.expected("`empty`"));
        }
        Ok((states, needs_empty_stack))
    }

    fn transition(&mut self) -> Parsed<Move> {
        let (start, from) = (self.loc(), self.name("`start`, `accept` or a move")?);
        self.expect(",")?;
        let input = self.primary()?;
        self.expect(",")?;
        let top = self.own_name("a stack symbol")?;
        self.expect("->")?;
        let to = self.own_name("a state")?;
        self.expect(",")?;
        let pushed = self.inside(Delimiter::Bracket, |parser| {
            std::iter::from_fn(|| (!parser.is_done()).then(|| parser.own_name("a stack symbol")))
                .collect()
        })?;
        Ok(Move { from, input, top, to, pushed, loc: self.since(start) })
    }
}
