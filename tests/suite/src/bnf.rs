//! `bnf` blocks.

use tmg::ErrorKind;

use crate::support::{
    assert_linear, generate, language, message, nest, on_small_stack, refused_block,
};

tmg::tmg! {
    bnf hard {
        /// aⁿbⁿ ∪ aⁿb²ⁿ, which no deterministic automaton accepts.
        pub either = once | twice;
        once = "a" once "b" | ();
        twice = "a" twice "bb" | ();

        pub gives_back = "a"* "a";
        pub side_by_side = "[" blanks blanks blanks "]";
        blanks = " "*;
        pub left = left "a" | "a";
        pub right = "a" right | "a";
        pub padded = "a" padded _nothing | "a";
        _nothing = ();
        pub nested = "(" nested ")" | "x" | "xx";
        pub sum = sum "+" sum | "1";
        pub cycle = cycle | "a";
        pub words = "true" | "truth" | "été"i;
    }

    #[limits(work = 2)]
    bnf hurried { pub pairs = pairs pairs | "a"; }

    #[deterministic]
    bnf dyck { pub word = () | "a" word "c" word; }

    bnf json {
        pub text = ws value ws;
        value = "null" | "-"? ['0'..='9']+ | string | "[" (ws | text ++ ",") "]" | "{" (ws | member ++ ",") "}";
        member = ws string ws ":" text;
        string = '"' [^ '"']* '"';
        ws = " "*;
    }
}

#[test]
fn alternatives_have_no_order_and_repetition_gives_back() {
    language!(hard::either, ["", "aabb", "aabbbb"], ["aabbb", "a", "ba"]);
    language!(hard::gives_back, ["a", "aaa"], [""]);
    language!(dyck::word, ["", "aaccac"], ["ca", "aac"]);
    language!(hard::words, ["truth", "ÉTÉ"], ["tru"]);
}

#[test]
fn trees_and_ambiguity() {
    assert_eq!(hard::left::tree("aaa").unwrap().to_string(), r#"(left (left (left "a")))"#);
    assert_eq!(
        ["1+1", "1+1+1"].map(|input| hard::sum::is_ambiguous(input).unwrap()),
        [false, true]
    );
    assert!(hard::cycle::is_ambiguous("a").unwrap() && hard::either::is_ambiguous("").unwrap());
    assert!(hard::sum::is_ambiguous("1+").is_err() && !dyck::word::is_ambiguous("acac").unwrap());
}

#[test]
fn errors_are_those_of_a_grammar() {
    assert_eq!(message(hard::sum("1+1+?")), r#"1:5: expected "1", found "?""#);
    assert_eq!(message(hard::sum("11")), r#"1:2: expected "+" or end of input, found "1""#);
    assert_eq!(hard::words("trux").unwrap_err().offset(), 0);
}

#[test]
fn recursion_on_either_side_is_linear() {
    for profile in [
        hard::left::profile,
        hard::right::profile,
        hard::padded::profile,
        hard::gives_back::profile,
    ] {
        assert_linear(profile, 50_000, |size| "a".repeat(size));
    }
    assert_linear(json::text::profile, 100_000, |size| {
        format!("[{}]", vec![r#" {"a": [12, null]}"#; size / 18].join(","))
    });
}

#[test]
fn loops_side_by_side_are_linear_and_a_run_takes_no_memory() {
    let input = |size: usize| format!("[{}]", " ".repeat(size));
    assert_linear(hard::side_by_side::profile, 100_000, input);
    let profile = hard::side_by_side::profile(&input(100_000));
    assert!(
        hard::side_by_side::matches(&input(100_000)) && profile.memo_entries() < 100,
        "{profile}"
    );
    assert_eq!(profile.rules()[0].name(), "blanks");
}

#[test]
fn nothing_recurses() {
    on_small_stack(|| {
        assert_eq!(hard::nested::tree(&nest(150_000)).unwrap().root().descendants().len(), 150_001);
        assert_eq!(
            hard::right::tree(&"a".repeat(150_000)).unwrap().root().descendants().len(),
            150_000
        );
    });
}

#[test]
fn a_cubic_run_ends_at_the_limit_on_work() {
    assert!(hurried::pairs::matches(&"a".repeat(40)));
    let input = "a".repeat(100_000);
    let error = hurried::pairs(&input).unwrap_err();
    assert!(
        error.kind() == ErrorKind::TooLarge && error.to_string().contains("2 steps a byte"),
        "{error}"
    );
    assert!(!hurried::pairs::matches(&input) && hurried::pairs::profile(&input).steps() < 110_000);
}

#[test]
fn an_ll1_grammar_becomes_functions() {
    let has_tables =
        |rules: &str| generate(&format!("bnf g {{ pub {rules} }}")).unwrap().0.contains("EARLEY");
    assert!(!has_tables("s = () | 'a' s 'b';") && has_tables("s = 'a' | 'a' s;"));
}

#[test]
fn faulty_grammars() {
    let refused = |rules: &str, parts: &[&str]| {
        refused_block(&format!("#[deterministic] bnf g {{ pub {rules} }}"), parts)
    };
    refused("s = 'a' | 'a' 'b';", &["'a' 'b'", "not LL(1)", r#"before "a""#]);
    refused("s = s 'a' | 'b';", &["s", "can start with itself"]);
    refused("s = 'a'* 'a';", &["'a'*", "come after it"]);
    refused("s = 'a' / 'b';", &["/", "write `|`"]);
    refused("s -> 'a';", &["-", "no arrow"]);
    let (_, warnings) = generate("bnf g { pub s = s 'a'; }").unwrap();
    assert!(warnings[0].contains("`s` can never end"), "{warnings:?}");
    refused("s = !'a' .;", &["!'a'", "no lookaheads"]);
}
