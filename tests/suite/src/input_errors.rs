//! Where a syntax error stands, and what it says.

use crate::support::message;

tmg::tmg! {
    grammar plain {
        pub binding = "let " ['a'..='z'] "=" ['0'..='9'];
        pub lines = (['a'..='z'] "\r\n")*;
        pub letter = "a";
        pub refusal = !"a" .;
        pub name = !"while"w ['a'..='z']+;
        pub truth = "true" / "false";
        pub accents = "é"* "!";
        pub farthest = "a" "b" "c" / "a" "d" / "a";
        pub quiet = !("a" "b" "c") "a" "x";
        pub never = "a" fail;
    }

    grammar spaced {
        skip space = ' '+;
        pub index = "[" ['0'..='9'] "]";
        pub assignment = "x" "=" value;
        #[expected("a value")]
        value = number / "(" value ")";
        #[expected("a number")]
        token number = ['0'..='9']+;
    }
}

#[test]
fn an_error_stands_at_the_farthest_failure() {
    let error = plain::binding("let a:1").unwrap_err();
    assert_eq!((error.offset(), error.expected()), (5, &[r#""=""#.to_string()][..]));
    assert_eq!(message(plain::farthest("abx")), r#"1:3: expected "c", found "x""#);
    assert_eq!(
        message(plain::farthest("ax")),
        r#"1:2: expected "b", "d" or end of input, found "x""#
    );
}

#[test]
fn lines_end_with_lf_or_crlf_and_columns_count_characters() {
    let error = plain::lines("a\r\nb\r\n?").unwrap_err();
    assert_eq!((error.line(), error.column()), (3, 1));
    let error = plain::accents("ééé?").unwrap_err();
    assert_eq!((error.offset(), error.column()), (6, 4));
}

#[test]
fn an_invisible_character_is_named() {
    assert_eq!(
        message(plain::letter("\u{FEFF}a")),
        r#"1:1: expected "a", found U+FEFF (byte-order mark)"#
    );
    assert_eq!(
        message(plain::letter("\u{A0}")),
        r#"1:1: expected "a", found U+00A0 (no-break space)"#
    );
    assert_eq!(message(plain::letter("\x1B[2J")), r#"1:1: expected "a", found U+001B (escape)"#);
    assert_eq!(message(plain::letter("\n")), r#"1:1: expected "a", found "\n""#);
}

#[test]
fn skipping_is_neither_the_place_nor_expected() {
    let error = spaced::index("[ x]").unwrap_err();
    assert_eq!((error.offset(), error.expected()), (2, &["['0'..='9']".to_string()][..]));
}

#[test]
fn a_refusal_names_what_it_refused() {
    assert_eq!(message(plain::refusal("a")), r#"1:1: unexpected "a""#);
    assert_eq!(message(plain::name("while")), r#"1:1: unexpected "while""#);
    assert_eq!(message(plain::never("a")), "1:2: unexpected end of input");
}

#[test]
fn failures_inside_a_refusal_do_not_count() {
    assert_eq!(message(plain::quiet("abd")), r#"1:2: expected "x", found "b""#);
}

#[test]
fn a_word_that_nearly_matches_is_quoted_whole() {
    assert_eq!(
        message(plain::truth("truth!")),
        r#"1:1: expected "false" or "true", found "truth""#
    );
}

#[test]
fn a_blank_after_part_of_a_literal_is_not_quoted() {
    tmg::tmg! { grammar g { pub s = "=="; } }
    assert_eq!(message(g::s("= 1")), r#"1:1: expected "==", found "=""#);
}

#[test]
fn the_outermost_label_stands_for_a_rule_at_its_start_only() {
    assert_eq!(message(spaced::assignment("x = ?")), r#"1:5: expected a value, found "?""#);
    assert_eq!(message(spaced::assignment("x = (1 ?")), r#"1:8: expected ")", found "?""#);
}

#[test]
fn an_error_is_a_small_ordinary_error() {
    fn boxed(error: tmg::Error) -> Box<dyn std::error::Error + Send + Sync> {
        error.into()
    }
    assert_eq!(
        boxed(plain::letter("").unwrap_err()).to_string(),
        r#"1:1: expected "a", found end of input"#
    );
    assert_eq!(size_of::<Result<(), tmg::Error>>(), size_of::<usize>());
}
