//! Typed rules, bindings and actions.

use std::error::Error;
use std::num::ParseIntError;
use std::ops::Range;

use tmg::ErrorKind;

use crate::support::{message, nest, on_small_stack};

/// Not `Clone`.
#[derive(Debug, PartialEq)]
pub enum Expr {
    Name(String),
    Call(Box<Expr>),
    Field(Box<Expr>, char),
}

pub struct Sum(usize);

tmg::tmg! {
    grammar calc {
        skip space = [' ' | '\t' | '\r' | '\n']+;
        token number -> i64 = digits:['0'..='9']+ => { digits.parse()? };

        pub sum -> i64 = a:sum "+" b:atom => { a + b }
                       / a:sum "-" b:atom => { a - b }
                       / a:sum "/" b:atom => { a.checked_div(b).ok_or("division\tby zero")? }
                       / atom;
        atom -> i64 = number / "(" ^ sum ")";
    }

    grammar shapes {
        skip space = ' '+;
        token digit -> u8 = d:['0'..='9'] => { d.parse()? };
        token word = ['a'..='z']+;

        pub slice -> &'input str = word word?;
        pub optional -> (Option<&'input str>, Option<u8>) = w:word? d:digit? => { (w, d) };
        pub repeated -> [Vec<u8>; 4] = a:digit* ";" b:digit{2} c:digit{1,2} ";" d:digit ** "," => { [a, b, c, d] };
        pub untyped_list -> &'input str = words:word ++ "," => { words };
        pub only_typed -> Option<u8> = "(" (word ":" digit)? ")";
        pub spans -> (Range<usize>, Range<usize>, u8) = a@word+ b@d:digit $ => { (a, b, d) };
        pub ended -> &'input str = word $;
        pub inner -> Vec<u8> = base:digit ":" all:(d:digit => { base + d })* => { all };
        pub conditional -> u8 = if "+" then digit else "-" => { 0 };
        pub refused -> u8 = digit / "x" fail("no x") / fail;
        pub unit -> () = word;

        list<item> = "[" item ** "," "]";
        pair<a, b> = x:a "=" y:b => { (x, y) };
        pub table -> Vec<(&'input str, Vec<u8>)> = list<pair<word, list<digit>>>;
    }

    grammar postfix {
        pub Expr -> Expr = Call / Field / n:['a'..='z'] => { Expr::Name(n.into()) };
        pub Call -> Expr = f:Expr "()" => { super::Expr::Call(Box::new(f)) };
        Field -> Expr = e:Expr "." n:['a'..='z'] => { Expr::Field(Box::new(e), n.parse()?) };
        pub sum -> Sum = s:sum "+" "x" => { Sum(s.0 + 1) } / "x" => { Sum(1) };
        pub grouped -> i32 = n:(n:grouped "+" => { n + 1 } / n:grouped "-" => { n - 1 })? "x" => { n.unwrap_or(10) };
        pub growing -> Vec<&'input str> = all:growing next:"y" => { let mut all = all; all.push(next); all } / "x" => { Vec::new() };
    }

    grammar counting(log: &mut Vec<String>) {
        n = digit:['0'..='9'] => { log.push(digit.into()) };
        pub dead_path = n "," n / n;
        pub looked_at = &n !(n n) n;
        pub given_up = (n ",")* n;
        pub ordered = (n n => { log.push("pair".into()) })+ => { log.push("all".into()) };
    }

    grammar generic<'a, T: std::str::FromStr + Default>(names: &'a [&'a str], scale: usize) {
        pub value -> T = text:.* => { text.parse().unwrap_or_default() };
        pub name -> &'a str = "#" index => { names[scale] };
        index -> usize = "0" => { scale };
    }

    grammar nested {
        pub depth -> usize = "(" inner:depth ")" => { inner + 1 } / "x" => { 0 };
        pub probed -> usize = "(" inner:probed ")" "!" => { inner } / "(" inner:probed ")" => { inner + 1 } / "x" => { 0 };
    }

    #[limits(value_depth = 100_000)]
    grammar deep {
        pub depth -> usize = "(" inner:depth ")" => { let large = [inner; 500]; std::hint::black_box(large)[0] + 1 } / "x" => { 0 };
    }

    grammar scopes {
        scaled<x> = k:. v:x => { (k, scale(v)) };
        pub s -> (&'input str, &'input str, u8) = k:. scale:. inner:scaled<("!" => { 2 })> => { (k, inner.0, inner.1 + u8::from(scale.is_empty())) };
        pub seed -> usize = before:(seed ".")? "a" => { before.map_or(2, |n| n.pow(2)) };
        pub boxed -> Vec<Box<dyn std::fmt::Debug>> = ("1" => { Box::new(1) } / "a" => { Box::new('a') })*;
        pub large -> [u8; 1 << 15] = "(" inner:large ")" => { inner } / "x" => { [7; 1 << 15] };
    }

    grammar outliving<'a, 'input: 'a>(default: &'a str) {
        pub s -> &'a str = word:.+ => { word } / () => { default };
    }

    grammar price {
        pub total -> (i64, &'input str) = "$" sum:calc::sum "=" text:m::words => { (sum, text) };
    }

    grammar m {
        skip space = ' '+;
        #[allow(split_token)]
        words = ['a'..='z']+;
    }
}

#[test]
fn the_calculator() {
    assert_eq!(calc::sum("9 - (3 + 1) - 2").unwrap(), 3);
    assert_eq!(message(calc::sum("(1 2")), r#"1:4: expected ")", "+", "-" or "/", found "2""#);
}

#[test]
fn each_kind_of_expression_gives_its_value() {
    assert_eq!(shapes::slice(" ab  cd ").unwrap(), "ab  cd");
    assert_eq!(shapes::optional("ab").unwrap(), (Some("ab"), None));
    assert_eq!(shapes::optional(" 7").unwrap(), (None, Some(7)));
    assert_eq!(
        shapes::repeated("; 1 2 3 ; 4,5").unwrap(),
        [vec![], vec![1, 2], vec![3], vec![4, 5]]
    );
    assert_eq!(shapes::untyped_list("a , b ").unwrap(), "a , b");
    assert_eq!(shapes::only_typed("(a: 4)").unwrap(), Some(4));
    assert_eq!(shapes::inner("5: 1 2").unwrap(), [6, 7]);
    assert_eq!([shapes::conditional("+3").unwrap(), shapes::conditional("-").unwrap()], [3, 0]);
    assert_eq!(message(shapes::refused("x")), "1:2: no x");
    shapes::unit("a").unwrap();
}

#[test]
fn spans_and_slices_hold_no_skipped_text() {
    assert_eq!(shapes::spans(" a b  7 ").unwrap(), (1..4, 6..7, 7));
    assert_eq!(shapes::ended(" ab  ").unwrap(), "ab");
    assert_eq!(price::total("$ 1 + 2=  a b").unwrap(), (3, "a b"));
}

#[test]
fn a_template_gives_what_its_body_gives() {
    assert_eq!(shapes::table("[a = [1, 2], b = []]").unwrap(), [("a", vec![1, 2]), ("b", vec![])]);
}

#[test]
fn left_recursion_nests_to_the_left() {
    let name = || Box::new(Expr::Name("f".into()));
    assert_eq!(postfix::Expr("f().x").unwrap(), Expr::Field(Box::new(Expr::Call(name())), 'x'));
    assert_eq!(postfix::Call("f.x()").unwrap(), Expr::Call(Box::new(Expr::Field(name(), 'x'))));
    assert!(postfix::Call("f().x").is_err());
    assert_eq!(postfix::grouped("x+x+x-x").unwrap(), 11);
    assert_eq!(postfix::growing("xyy").unwrap(), ["y", "y"]);
}

#[test]
fn a_growing_value_is_never_cloned() {
    assert_eq!(postfix::sum(&["x"; 100_000].join("+")).unwrap().0, 100_000);
}

#[test]
fn an_action_runs_once_and_only_in_the_final_parse() {
    fn log(rule: fn(&str, &mut Vec<String>) -> Result<(), tmg::Error>, input: &str) -> String {
        let mut log = Vec::new();
        rule(input, &mut log).unwrap();
        log.join(" ")
    }
    assert_eq!(log(counting::dead_path, "7"), "7");
    assert_eq!(log(counting::looked_at, "7"), "7");
    assert_eq!(log(counting::given_up, "1,2,3"), "1 2 3");
    assert_eq!(log(counting::ordered, "1234"), "1 2 pair 3 4 pair all");
}

#[test]
fn an_error_of_an_action_stands_at_its_sequence() {
    let source = "1 +  99999999999999999999";
    let error = calc::sum(source).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Action, 5));
    assert!(error.source().unwrap().is::<ParseIntError>());
    assert!(error.report("sum", source).to_string().ends_with("  |      ^^^^^^^^^^^^^^^^^^^^"));
    assert_eq!(message(calc::sum("1 + ( 4 / 0)")), r"1:7: division\tby zero");
    assert!(calc::sum::recognize(source).is_ok());
}

#[test]
fn a_syntax_error_wins_over_an_error_of_an_action() {
    let error = calc::sum("1 / 0 +").unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Syntax, 7));
}

#[test]
fn a_block_takes_generics_and_arguments() {
    assert_eq!(generic::value::<f64>("2.5", &[], 0).unwrap(), 2.5);
    let name = generic::name::<u8>(&String::from("#0"), &["zero", "one"], 1).unwrap();
    assert_eq!(name, "one");
}

#[test]
fn values_have_their_own_limit_of_depth() {
    on_small_stack(|| {
        assert_eq!(nested::depth(&nest(2_000)).unwrap(), 2_000);
        assert_eq!(nested::probed(&nest(2_000)).unwrap(), 2_000);
        assert_eq!(
            message(nested::depth(&nest(2_001))),
            "1:2002: nesting is deeper than the limit of 2000"
        );
        assert_eq!(nested::depth(&nest(10_000_000)).unwrap_err().kind(), ErrorKind::TooDeep);
        assert_eq!(deep::depth(&nest(30_000)).unwrap(), 30_000);
    });
}

fn scale(n: u8) -> u8 {
    10 * n
}

#[test]
fn a_template_and_its_caller_do_not_see_each_others_bindings() {
    assert_eq!(scopes::s("abc!").unwrap(), ("a", "c", 20));
}

#[test]
fn types_reach_where_rustc_needs_them() {
    assert_eq!(scopes::seed("a.a.a").unwrap(), 16);
    assert_eq!(format!("{:?}", scopes::boxed("1a").unwrap()), "[1, 'a']");
    assert_eq!(outliving::s("", "none").unwrap(), "none");
}

#[test]
fn large_values_get_a_larger_stack() {
    assert_eq!(scopes::large(&nest(300)).unwrap()[9], 7);
}
