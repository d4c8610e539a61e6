//! lalrpop, with tokens from logos.

use logos::Logos;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    recursive_ascent
);
lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    table_driven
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

fn tokens(text: &str) -> impl Iterator<Item = Result<((), Token, ()), ()>> {
    Token::lexer(text).map(|token| token.map(|token| ((), token, ())))
}

pub fn by_ascent(text: &str) -> Option<f64> {
    recursive_ascent::SumParser::new().parse(tokens(text)).ok()
}

pub fn by_tables(text: &str) -> Option<f64> {
    table_driven::SumParser::new().parse(tokens(text)).ok()
}
