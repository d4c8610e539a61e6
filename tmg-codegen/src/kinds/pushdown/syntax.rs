//! The notation of a `pushdown` block: its start, its way of accepting, and its moves.

use proc_macro2::{Delimiter, TokenTree};

use crate::base::diagnostic::Loc;
use crate::kinds::bnf::DETERMINISTIC;
use crate::syntax::ast::{Expr, ExprKind, Name, Rule};
use crate::syntax::dialect::{Dialect, SpecialForm};
use crate::syntax::{Owner, Parsed, Parser, Reported};

pub const DIALECT: Dialect = Dialect {
    word: "pushdown",
    block_attributes: &[DETERMINISTIC],
    parse_rules: |parser, block| {
        let body = match automaton(parser, &block.name) {
            Some(automaton) => ExprKind::Special(Box::new(automaton)),
            None => ExprKind::Invalid,
        };
        vec![Rule::entry("word", &block.name, body)]
    },
    ..Dialect::BARE
};

/// The whole block as it is written. It is the body of the block's one rule, `word`.
pub struct WrittenAutomaton {
    /// The first state, and the symbol that the stack starts with.
    pub start: (Name, Name),
    /// The accepting states. With none, the automaton may accept in any state.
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
    /// The shared checks see nothing of it. What a move reads is checked when the automaton is
    /// built.
    fn children(&self) -> Vec<&Expr> {
        Vec::new()
    }
}

const ACCEPT: &str = "write `accept state r;`, `accept empty;` or `accept state r and empty;`";

/// Parses all the lines of the block that has this name. Gives `None` if they have a fault.
fn automaton(parser: &mut Parser<'_>, block: &Name) -> Option<WrittenAutomaton> {
    let errors = parser.diagnostics.error_count();
    let mut start = None;
    let mut acceptance = None;
    let mut moves = Vec::new();
    let mut line = |parser: &mut Parser<'_>| -> Parsed<()> {
        let loc = parser.loc();
        // A state may be called `start` or `accept` too.
        let is_move = parser.sees(1, ",");
        let mut is_repeated = false;
        if !is_move && parser.eat_word("start") {
            is_repeated = start.replace(start_line(parser)?).is_some();
        } else if !is_move && parser.eat_word("accept") {
            is_repeated = acceptance.replace(accept_line(parser)?).is_some();
        } else {
            moves.push(move_line(parser)?);
        }
        parser.expect(";")?;
        if is_repeated {
            let help = "list several states as in `accept state p, q;`, or remove one";
            parser.refuse(loc, "an automaton has only one such line", help);
        }
        Ok(())
    };
    while !parser.is_done() {
        for name in parser.attributes(Owner::Rule).written {
            parser.refuse(name.loc, "a move takes no attributes", "remove it");
        }
        if line(parser).is_err() {
            parser.skip_rule();
        }
    }
    if parser.diagnostics.error_count() > errors {
        return None;
    }
    let Some(start) = start else {
        let help = "give its state and its stack symbol, as in `start p, Z;`";
        parser.refuse(block.loc, "this automaton has no start", help);
        return None;
    };
    let Some((accepting, needs_empty_stack)) = acceptance else {
        parser.refuse(block.loc, "this automaton does not say when it accepts", ACCEPT);
        return None;
    };
    Some(WrittenAutomaton { start, accepting, needs_empty_stack, moves })
}

/// The name of a state or of a stack symbol.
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

/// What follows `start`.
fn start_line(parser: &mut Parser<'_>) -> Parsed<(Name, Name)> {
    let state = plain_name(parser, "a state")?;
    parser.expect(",")?;
    Ok((state, plain_name(parser, "a stack symbol")?))
}

/// What follows `accept`: the accepting states, and whether the stack must be empty.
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

fn move_line(parser: &mut Parser<'_>) -> Parsed<WrittenMove> {
    let start = parser.loc();
    let from = parser.name("`start`, `accept` or a move")?;
    parser.expect(",")?;
    let input = parser.primary()?;
    parser.expect(",")?;
    let top = plain_name(parser, "a stack symbol")?;
    parser.expect("->")?;
    let to = plain_name(parser, "a state")?;
    parser.expect(",")?;
    let pushed = parser.inside(Delimiter::Bracket, |parser| {
        let mut pushed = Vec::new();
        while !parser.is_done() {
            pushed.push(plain_name(parser, "a stack symbol")?);
        }
        Ok(pushed)
    })?;
    Ok(WrittenMove { from, input, top, to, pushed, loc: parser.since(start) })
}
