//! Grammars over the tokens of a lexer.

use logos::Logos;

use crate::support::message;

/// Not `Clone`.
#[derive(Logos, Debug, PartialEq)]
#[logos(skip " +")]
pub enum Token<'s> {
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(i64),
    #[regex("[a-z]+")]
    Name(&'s str),
    #[regex("\"[^\"]*\"", |lexer| lexer.slice().to_string())]
    Text(String),
    #[token("+")]
    Plus,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("\n")]
    Newline,
}

/// Not even `Debug`.
pub struct Opaque(pub u8);

tmg::tmg! {
    grammar calc<'s> for [Token<'s>] {
        skip newline = [Token::Newline];

        pub sum -> i64 = a:sum [Token::Plus] b:atom => { a + b } / atom;
        atom -> i64 = [Token::Number(n)] => { *n } / [Token::Open] ^ sum [Token::Close];

        pub three -> (&'input String, &'s str, &'input [Token<'s>]) = [Token::Text(text)] [Token::Name(name)] last:. => { (text, name, last) };
        pub guarded = [Token::Name(open)] [^ Token::Name(_) | Token::Plus] [Token::Name(close) if close == open];
        pub token repeated -> usize = [Token::Number(n)] items:.{ *n } => { items.len() };
    }

    grammar opaque for [Opaque] { pub pair = [Opaque(0)] [Opaque(1..)]; }
    grammar words for [&'input str] { pub greeting = ["hello" | "hi"] word:. =word; }
}

fn lex(source: &str) -> Vec<Token<'_>> {
    Token::lexer(source).map(Result::unwrap).collect()
}

#[test]
fn patterns_match_tokens_and_bind_their_fields() {
    assert_eq!(calc::sum(&lex("1 + \n (2 + 3)\n")).unwrap(), 6);
    assert!(
        calc::guarded::matches(&lex("a 1 a"))
            && !calc::guarded::matches(&lex("a 1 b"))
            && !calc::guarded::matches(&lex("a + a"))
    );
    assert_eq!(calc::repeated(&lex("2 a b")).unwrap(), 2);
    assert!(
        words::greeting::matches(&["hi", "a", "a"]) && !words::greeting::matches(&["hi", "a", "b"])
    );
}

#[test]
fn an_action_gets_references() {
    let tokens = lex("\"a\" b +");
    let (text, name, last) = calc::three(&tokens).unwrap();
    assert_eq!((text.as_str(), name, last), ("\"a\"", "b", &[Token::Plus][..]));
}

#[test]
fn an_error_counts_tokens_and_names_patterns() {
    let error = calc::sum(&lex("(1 + 2 x")).unwrap_err();
    assert_eq!(error.offset(), 4);
    assert_eq!(error.to_string(), r#"1:5: expected Token::Close or Token::Plus, found Name("x")"#);
    assert_eq!(message(opaque::pair(&[Opaque(1)])), "1:1: expected Opaque(0), found another token");
}

#[test]
fn a_tree_holds_slices_of_tokens() {
    let tokens = lex("1 + 2");
    let tree: tmg::Tree<'_, calc::Rule, [Token<'_>]> = calc::sum::tree(&tokens).unwrap();
    assert_eq!(tree.to_string(), "(sum (sum (atom [Number(1)])) (atom [Number(2)]))");
}
