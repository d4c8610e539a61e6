//! The inside of a `pushdown` block: its start, its way of accepting, and its moves.

use proc_macro2::{Delimiter, TokenTree};

use crate::base::diagnostic::Loc;
use crate::kinds::bnf::DETERMINISTIC;
use crate::syntax::ast::{Block, Expr, ExprKind, Name, Rule};
use crate::syntax::dialect::{Dialect, SpecialForm};
use crate::syntax::{Owner, Parsed, Parser, Reported};

pub const DIALECT: Dialect = Dialect {
    word: "pushdown",
    block_attributes: &[DETERMINISTIC],
    parse_rules: |parser, block| vec![word_rule(parser, block)],
    ..Dialect::BARE
};

/// The body of the rule `word`.
pub struct WrittenAutomaton {
    /// A state, and a stack symbol.
    pub start: (Name, Name),
    /// With none, it accepts in any state.
    pub accepting: Vec<Name>,
    pub needs_empty_stack: bool,
    pub moves: Vec<WrittenMove>,
}

/// `from, input, top -> to, [pushed];`
pub struct WrittenMove {
    pub from: Name,
    pub input: Expr,
    pub top: Name,
    pub to: Name,
    pub pushed: Vec<Name>,
    pub loc: Loc,
}

impl SpecialForm for WrittenAutomaton {
    /// What a move reads is checked when the automaton is built.
    fn children(&self) -> Vec<&Expr> {
        Vec::new()
    }
}

const ACCEPT: &str = "write `accept state r;`, `accept empty;` or `accept state r and empty;`";

/// Parses the whole block into its one rule, `word`.
fn word_rule(parser: &mut Parser<'_>, block: &Block) -> Rule {
    let block = &block.name;
    let (mut start, mut acceptance, mut moves) = (None, None, Vec::new());
    let errors = parser.diagnostics.error_count();
    while !parser.is_done() {
        for name in parser.attributes(Owner::Rule).written {
            parser.refuse(name.loc, "a move takes no attributes", "remove it");
        }
        let (loc, is_move) = (parser.loc(), parser.sees(1, ","));
        let is_repeated = if !is_move && parser.eat_word("start") {
            start_line(parser).map(|own| start.replace(own).is_some())
        } else if !is_move && parser.eat_word("accept") {
            accept_line(parser).map(|own| acceptance.replace(own).is_some())
        } else {
            transition(parser).map(|own| moves.push(own)).map(|()| false)
        };
        match is_repeated.and_then(|is_repeated| parser.expect(";").map(|()| is_repeated)) {
            Ok(true) => {
                _ = parser.refuse(
                    loc,
                    "an automaton has only one such line",
                    "list several states as in `accept state p, q;`, or remove one",
                )
            }
            Ok(false) => {}
            Err(_) => parser.skip_rule(),
        }
    }
    let body = match (start, acceptance) {
        _ if parser.diagnostics.error_count() > errors => None,
        (Some(start), Some((accepting, needs_empty_stack))) => {
            Some(WrittenAutomaton { start, accepting, needs_empty_stack, moves })
        }
        (None, _) => {
            parser.refuse(
                block.loc,
                "this automaton has no start",
                "give its state and its stack symbol, as in `start p, Z;`",
            );
            None
        }
        (_, None) => {
            parser.refuse(block.loc, "this automaton does not say when it accepts", ACCEPT);
            None
        }
    };
    Rule::entry(
        "word",
        block,
        body.map_or(ExprKind::Invalid, |body| ExprKind::Special(Box::new(body))),
    )
}

/// That of a state or of a stack symbol.
fn plain_name(parser: &mut Parser<'_>, what: &str) -> Parsed<Name> {
    if parser.sees_name(0) && !parser.sees_word(0, "_") {
        return parser.name(what);
    }
    let help = match parser.peek(0) {
        _ if parser.sees(0, ",") => "put only blanks between the symbols, as in `[A Z]`",
        Some(TokenTree::Ident(_)) => "there is no wildcard; write a move for each",
        Some(TokenTree::Group(_)) => {
            "each move pops one symbol; to keep it, push it again, as in `p, 'a', Z -> q, [Z];`"
        }
        _ => "give it a name, such as `q0` or `Z`",
    };
    parser.expected_with(what).help(help);
    Err(Reported)
}

fn start_line(parser: &mut Parser<'_>) -> Parsed<(Name, Name)> {
    let state = plain_name(parser, "a state")?;
    parser.expect(",")?;
    Ok((state, plain_name(parser, "a stack symbol")?))
}

fn accept_line(parser: &mut Parser<'_>) -> Parsed<(Vec<Name>, bool)> {
    if parser.eat_word("empty") {
        return Ok((Vec::new(), true));
    }
    if !parser.eat_word("state") {
        parser.expected_with("`state` or `empty`").help(ACCEPT);
        return Err(Reported);
    }
    let mut states = vec![plain_name(parser, "a state")?];
    while parser.eat(",") || parser.eat("|") {
        states.push(plain_name(parser, "a state")?);
    }
    let needs_empty_stack = parser.eat_word("and");
    if needs_empty_stack && !parser.eat_word("empty") {
        return Err(parser.expected("`empty`"));
    }
    Ok((states, needs_empty_stack))
}

fn transition(parser: &mut Parser<'_>) -> Parsed<WrittenMove> {
    let (start, from) = (parser.loc(), parser.name("`start`, `accept` or a move")?);
    parser.expect(",")?;
    let input = parser.primary()?;
    parser.expect(",")?;
    let top = plain_name(parser, "a stack symbol")?;
    parser.expect("->")?;
    let to = plain_name(parser, "a state")?;
    parser.expect(",")?;
    let pushed = parser.inside(Delimiter::Bracket, |parser| {
        std::iter::from_fn(|| (!parser.is_done()).then(|| plain_name(parser, "a stack symbol")))
            .collect()
    })?;
    Ok(WrittenMove { from, input, top, to, pushed, loc: parser.since(start) })
}
