//! An error stands at the first token that cannot go on, and lists what could.

use crate::json::floyd::json;
use crate::support::message;

tmg::tmg! {
    floyd plain {
        skip space = ' '+;
        skip comment = "/*" ^ (!"*/" .)* "*/";
        token n = ['0'..='9']+;
        pub e = e "+" t | t;
        t = t "*" f | f;
        f = "(" e ")" | n;
    }
}

#[test]
fn it_lists_the_tokens_that_could_come() {
    let error = |text| message(plain::e(text));
    assert_eq!(error(""), r#"1:1: expected "(" or n, found end of input"#);
    assert_eq!(error("1 + * 2"), r#"1:5: expected "(" or n, found "*""#);
    assert_eq!(error("(1 23"), r#"1:4: expected ")", "*" or "+", found "23""#);
    assert_eq!(error("1)"), r#"1:2: expected "*", "+" or end of input, found ")""#);
    assert_eq!(error("1 ? 2"), r#"1:3: expected "*", "+" or end of input, found "?""#);
    assert_eq!(error("1 /* 2"), r#"1:7: expected "*/" or any character, found end of input"#);
}

#[test]
fn it_comes_before_the_tables_notice() {
    let error = |text| message(json::value(text));
    assert_eq!(error(r#"{ "a", "b" }"#), r#"1:6: expected ":", found ",""#);
    assert_eq!(error(r#"["a": 1]"#), r#"1:5: expected "," or "]", found ":""#);
    assert_eq!(error("[1, 2,]"), r#"1:7: expected a value, found "]""#);
    assert_eq!(error("{1: 2}"), r#"1:2: expected "}" or a string, found "1""#);
}

#[test]
fn a_token_that_got_under_way_says_what_it_lacks() {
    let error = |text| message(json::value(text));
    assert_eq!(error(r#"["\u12G4"]"#), r#"1:7: expected a hexadecimal digit, found "G""#);
    assert_eq!(error("[-]"), r#"1:3: expected a digit, found "]""#);
}

#[test]
fn every_entry_point_gives_the_same_error() {
    let text = "[1, {\n\"a\" 2}]";
    let messages = [
        message(json::value::tree(text)),
        message(json::value::par_recognize(text)),
        message(json::value::par_tree(text)),
    ];
    assert_eq!(messages, [r#"2:5: expected ":", found "2""#; 3]);
}
