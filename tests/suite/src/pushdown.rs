//! `pushdown` blocks, on the examples of Sbattella's notes.

use tmg_codegen::convert::{Form, Language};
use tmg_codegen::tools::interpret;

use crate::support::{assert_linear, generate, language, message, refused_block};

tmg::tmg! {
    /// aⁿbᵐ with n ≥ m.
    pushdown fewer {
        start p, Z;
        accept state p, q;
        p, 'a', Z -> p, [A Z];
        p, 'a', A -> p, [A A];
        p, 'b', A -> q, [];
        q, 'b', A -> q, [];
    }

    /// It guesses the middle.
    pushdown palindromes {
        start p, Z;
        accept state q and empty;
        p, 'a', Z -> p, [A Z];  p, 'a', A -> p, [A A];  p, 'a', B -> p, [A B];
        p, 'b', Z -> p, [B Z];  p, 'b', A -> p, [B A];  p, 'b', B -> p, [B B];
        p, (), Z -> q, [];      p, 'a', A -> q, [];     p, 'b', B -> q, [];
        q, (), Z -> q, [];      q, 'a', A -> q, [];     q, 'b', B -> q, [];
    }

    /// After an `a` it pushes for ever, and accepts on the way. After a `b` it just loops.
    pushdown restless {
        start p, Z;
        accept state r;
        p, 'a', Z -> q, [Z];
        q, (), Z -> r, [Z Z];
        r, (), Z -> q, [Z Z];
        p, 'b', Z -> s, [Z];
        s, (), Z -> s, [Z];
    }
}

#[test]
fn the_languages() {
    language!(fewer::word, ["", "aaa", "aaabb", "aabb"], ["b", "abb", "aba"]);
    language!(palindromes::word, ["", "abba", "aaaa", "babbab"], ["aba", "ab", "abab"]);
    language!(restless::word, ["a"], ["", "b", "aa", "bb"]);
}

#[test]
fn the_dyck_language_cut_down() {
    let source = "bnf dyck { pub S = () | 'a' S 'c' S; }
        pushdown sorted { start p, Z; accept state q; p, 'a', Z -> p, [Z]; p, 'c', Z -> q, [Z]; q, 'c', Z -> q, [Z]; }";
    let [dyck, sorted] =
        ["dyck", "sorted"].map(|name| Language::parse(source, Some(name)).unwrap());
    let both = dyck.intersection(&sorted).unwrap();
    for block in [both.to(Form::Bnf).unwrap(), both] {
        let verdicts = interpret(&block.to_string(), |parser| {
            ["ac", "aaaccc", "", "acac", "aac"]
                .map(|input| parser.parse(input, false).unwrap().errors.is_empty())
        });
        assert_eq!(verdicts.unwrap(), [true, true, false, false, false]);
    }
}

#[test]
fn an_error_names_the_configuration() {
    assert_eq!(
        message(fewer::word("aaba")),
        r#"1:4: in state `q` with `A` on top: expected "b" or end of input, found "a""#
    );
    assert_eq!(palindromes::word("ab?").unwrap_err().offset(), 2);
}

#[test]
fn a_deterministic_automaton_streams_in_linear_time() {
    assert_linear(fewer::word::profile, 500_000, |size| "a".repeat(size) + &"b".repeat(size));
    let mut stream = fewer::Stream::new();
    ["aa", "", "ab", "b"].into_iter().for_each(|chunk| stream.feed(chunk).unwrap());
    assert!(stream.finish().is_ok());
}

#[test]
fn each_form_of_nondeterminism_is_named() {
    let block = |first: &str, second: &str| {
        format!(
            "#[deterministic] pushdown g {{ start p, Z; accept empty; p, {first}, Z -> p, []; p, {second}, Z -> p, [Z Z]; }}"
        )
    };
    for (first, second, form) in [
        ("'a'", "['a'..='z']", "first form"),
        ("()", "'a'", "second form"),
        ("()", "()", "third form"),
    ] {
        let report = generate(&block(first, second)).unwrap_err();
        assert!(
            report.contains(form)
                && report.contains("Z -> p, []` and `p, ")
                && report.contains("this is the other"),
            "{report}"
        );
    }
}

#[test]
fn faulty_automata() {
    refused_block("pushdown g { accept empty; }", &["g", "no start"]);
    refused_block("pushdown g { start p, Z; }", &["g", "when it accepts"]);
    refused_block("pushdown g { start p, Z; accept empty; p, \"ab\", Z -> p, []; }", &["\"ab\""]);
    let (_, warnings) = generate("pushdown g { start first, Z; accept state frist; }").unwrap();
    assert!(warnings[0].contains("did you mean `first`?"), "{warnings:?}");
}
