//! `skip` and `token` rules.

use crate::support::{language, message};

tmg::tmg! {
    grammar g {
        skip space = [' ' | '\n']+;
        skip comment = "/*" ^ (!"*/" .)* "*/";

        pub call = name "(" name ** "," ")";
        token name = letter+;
        letter = ['a'..='z'];

        #[allow(split_token)]
        pub letters = letter+;
        pub n = digit+;
        token digit = ['0'..='9'];
        pub tight = name !space "!";
        pub token pair = letter letter;
    }
}

#[test]
fn blanks_are_skipped_before_terminals_tokens_and_the_end() {
    language!(g::call, ["f(a,b)", " f /* c */ ( a , b )\n/**/"], ["f(a b)", "f g()", "f(/*)"]);
}

#[test]
fn a_rule_skips_or_not_as_its_caller_does() {
    language!(g::letters, ["a b  c"], [" "]);
    language!(g::pair, [" ab "], ["a b"]);
}

#[test]
fn a_match_never_ends_in_skipped_text() {
    assert_eq!(g::n::prefix("2 d").unwrap(), 1);
    assert_eq!(g::n::prefix("22 d").unwrap(), 2);
    assert_eq!(g::n::prefix(" 2 2 ").unwrap(), 4);
}

#[test]
fn a_skip_rule_can_be_refused_by_name() {
    language!(g::tight, ["a!"], ["a !"]);
    assert_eq!(g::tight("a !").unwrap_err().offset(), 1);
}

#[test]
fn a_stop_while_skipping_is_the_error() {
    assert_eq!(
        message(g::call("f(/* a)")),
        r#"1:8: expected "*/" or any character, found end of input"#
    );
}
