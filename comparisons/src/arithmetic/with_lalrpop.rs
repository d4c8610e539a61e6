//! lalrpop, with tokens from logos. Of its two generators, `#[recursive_ascent]` is the faster here.

use logos::Logos;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/arithmetic/grammar.rs"
);

#[derive(Logos, Clone, Copy, Debug)]
#[logos(skip r"[ \n]+")]
pub enum Token {
    #[regex("[0-9]+", |lexer| super::number(lexer.slice().as_bytes()))]
    Integer(f64),
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Times,
    #[token("/")]
    Over,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
}

pub fn evaluate(text: &str) -> Option<f64> {
    let tokens = Token::lexer(text).map(|token| token.map(|token| ((), token, ())));
    grammar::SumParser::new().parse(tokens).ok()
}
