//! `schema` blocks: the examples of the thesis, and its five failures.

use tmg::ErrorKind;
use tmg_codegen::convert::{Form, Language};
use tmg_codegen::tools::{Grammars, MatrixCell, interpret, on_large_stack};

use crate::support::{assert_linear, language, message, on_small_stack, refused_block};

macro_rules! both {
    ($($blocks:tt)*) => {
        tmg::tmg! { $($blocks)* }
        const SOURCE: &str = stringify!($($blocks)*);
    };
}

both! {
    #[limits(depth = 4_000_000)]
    schema powers { pub A1 = A2 A6; A2 = A4 A5 / A3; A3 = (); A4 = A5 A2; A5 = 'a'; A6 = $; }

    #[limits(depth = 4_000_000)]
    schema squares {
        pub S = if C then () else A1;
        A = if &S then fail else B S;
        B = if &S then () else "a" B "a";
        C = if "a" $ then () else "aaaa" $;
        A1 = "aa" A;
    }

    #[limits(depth = 4_000_000)]
    schema abc { pub S = &(X "c") "a"+ Y $; X = "a" X? "b"; Y = "b" Y? "c"; }

    #[limits(depth = 4_000_000)]
    schema even { pub S = A $; A = "a" "a" A / (); }

    schema faulty {
        pub S = "s" Undefined / "e" $ "x" / "p" / "l" L / "z" ()* / "r" fail(L) / "ok" $;
        L = "a" / M "b";
        M = "x"? L;
    }

    #[outcomes(successes = 2, combine = [[1, 2, 3], [1, 2, 3], [1, 2, 3]])]
    schema many {
        pub S = match X { 1 => S, 2 => Yes, 3 => No };
        X = read { 1 => 'a', 2 => $, 3 => _ };
        Yes = outcome(1);
        No = outcome(3);
    }

    schema bytes for [u8] { pub S = list<., b"\0"> $; list<item, between> = item ++ between; }
    schema text { pub S = _word "é"i{2,1000000} $; _word = [^ 'é']*; }
}

/// With the entries of the thesis.
fn matrix(block: &str, input: &str) -> Vec<String> {
    let grammars = Grammars::new("g.tmg".as_ref(), SOURCE.as_bytes()).unwrap();
    let symbols: Vec<u32> = input.chars().map(u32::from).collect();
    let cell = |entry: &MatrixCell| match entry {
        MatrixCell::Success { end, .. } => format!(" (0,{end})"),
        MatrixCell::Failure { .. } => " 1".into(),
        MatrixCell::Other(_) => " 2".into(),
    };
    let rows = grammars.matrix(grammars.entry(Some(block)).unwrap(), &symbols).unwrap();
    rows.into_iter()
        .map(|(rule, entries)| rule + &entries.iter().map(cell).collect::<String>())
        .collect()
}

#[test]
fn the_matrices_are_those_of_the_thesis() {
    let example_5_1 = [
        "A1 (0,7) 1 1 1 (0,7) 1 (0,7)",
        "A2 (0,6) (0,5) (0,4) (0,3) (0,6) (0,5) (0,6)",
        "A3 (0,0) (0,1) (0,2) (0,3) (0,4) (0,5) (0,6)",
        "A4 (0,5) (0,4) (0,3) (0,6) (0,5) (0,6) 1",
        "A5 (0,1) (0,2) (0,3) (0,4) (0,5) (0,6) 1",
        "A6 1 1 1 1 1 1 (0,7)",
    ];
    assert_eq!(matrix("powers", "aaaaaa"), example_5_1);
    let theorem_7_4 = [
        "S 1 (0,6) 1 1 (0,6) 1",
        "A 1 1 1 1 1 1",
        "B (0,2) (0,1) 1 (0,5) (0,4) 1",
        "C 1 (0,6) 1 1 (0,6) 1",
        "A1 1 1 1 1 1 1",
    ];
    assert_eq!(matrix("squares", "aaaaa"), theorem_7_4);
}

#[test]
fn the_languages_of_the_thesis_at_every_length() {
    for length in 0..=2_000_usize {
        let input = "a".repeat(length);
        assert_eq!(powers::A1::matches(&input), (length + 2).is_power_of_two(), "{length}");
        assert_eq!(
            squares::S::matches(&input),
            length > 0 && length.isqrt().pow(2) == length,
            "{length}"
        );
        assert_eq!(even::S::matches(&input), length % 2 == 0, "{length}");
        let third = length / 3;
        for [a, b] in [[third, third], [third + 1, third], [third, third + 1], [third + 1; 2]] {
            let c = length.saturating_sub(a + b);
            let input = "a".repeat(a) + &"b".repeat(b) + &"c".repeat(c);
            assert_eq!(abc::S::matches(&input), a == b && b == c && a > 0, "{a} {b} {c}");
        }
    }
}

#[test]
fn a_million_symbols_take_linear_steps() {
    assert_linear(powers::A1::profile, 1_000_000, |size| "a".repeat(size));
    assert_linear(squares::S::profile, 1_000_000, |size| "a".repeat(size.isqrt().pow(2)));
    assert_linear(even::S::profile, 1_000_000, |size| "a".repeat(size));
    assert_linear(abc::S::profile, 1_000_000, |size| {
        ["a", "b", "c"].map(|own| own.repeat(size / 3)).concat()
    });
    assert_linear(faulty::S::profile, 50_000, |size| format!("l{}", "x".repeat(size)));
}

#[test]
fn each_failure_has_its_kind_its_rule_and_its_place() {
    let cases = [
        ("oh", ErrorKind::Syntax, r#"1:2: `S` fails: expected "k", found "h""#),
        (
            "r",
            ErrorKind::Syntax,
            "1:2: `S` comes to `fail(L)` outside any `L`: unexpected end of input",
        ),
        (
            "s!",
            ErrorKind::Subroutine,
            "1:2: subroutine failure: `S` calls `Undefined`, which has no rule",
        ),
        ("e", ErrorKind::PastEnd, "1:2: end failure: `S` reads past the endmarker"),
        (
            "p",
            ErrorKind::Partial,
            "1:2: partial acceptance: `S` succeeds here, before the endmarker",
        ),
        ("lxb", ErrorKind::Loop, "1:3: loop failure: `L` starts again here with nothing read"),
        ("z", ErrorKind::Loop, "1:2: loop failure: `S` starts again here with nothing read"),
    ];
    for (input, kind, text) in cases {
        let error = faulty::S(input).unwrap_err();
        assert_eq!((error.kind(), error.to_string().as_str()), (kind, text));
    }
    assert_eq!(faulty::S::prefix("p, and so on").unwrap(), 1);
    assert_eq!(
        message(many::S("aab")),
        r#"1:3: `S` has the outcome 3: expected "a" or end of input, found "b""#
    );
}

#[test]
fn shorthand_templates_and_both_alphabets() {
    language!(many::S, ["", "aaa"], ["b", "aab"]);
    language!(bytes::S, [&b"\0"[..], b"\xFF\0\0"], [&b""[..], b"a\0", b"ab"]);
    language!(text::S, ["éÉ", "\0€ééé"], ["é", "éé\0"]);
    assert_eq!(even::S::tree("aa").unwrap().to_string(), r#"(S (A (A "")))"#);
    assert_eq!(text::S::tree("xéé").unwrap().to_string(), r#"(S "xéé")"#);
    assert!(even::S::recover("a").0.root().is_error());
}

#[test]
fn rules_nest_up_to_the_limit_and_loops_do_not() {
    on_small_stack(|| {
        assert_eq!(many::S(&"a".repeat(200_000)).unwrap_err().kind(), ErrorKind::TooDeep);
        assert!(text::S::matches(&("x".repeat(200_000) + "éé")));
        assert_eq!(
            even::S::tree(&"a".repeat(200_000)).unwrap().root().descendants().len(),
            100_002
        );
    });
}

#[test]
fn what_a_schema_cannot_hold_is_refused() {
    refused_block(
        r#"schema g { pub S = "a" ^ $; }"#,
        &["^ $", "a `schema` block has no `^`", "`grammar`"],
    );
    refused_block(r#"schema g { pub S -> u8 = "a" $; }"#, &["S", "no types"]);
    refused_block(r#"schema g { skip b = " "; pub S = $; }"#, &["b", "no `skip` rules"]);
    refused_block(r#"schema g { #[pure] pub S = $; }"#, &["pure", "no `#[pure]`"]);
    refused_block(
        "schema g { pub S = $; } grammar h { pub t = g::S; }",
        &["g::S", "shares no rules"],
    );
    refused_block("schema g { pub S = match X { 1 => S }; }", &["match", "#[outcomes"]);
    let many = |rule: &str| {
        format!(
            "#[outcomes(successes = 1, combine = [[1, 2], [2, 1]])] schema g {{ pub S = {rule}; }}"
        )
    };
    refused_block(&many("outcome(3)"), &["3", "no outcome 3", "1 to 2"]);
    refused_block(&many("match S { 1 => S }"), &["{ 1 => S }", "no arm for the outcome 2"]);
    refused_block(&many("read { 1 => . }"), &["read { 1 => . }", "no outcome for `$`"]);
    refused_block(&many("read { 1 => ., 2 => 'a' | _ }"), &["'a'", "an earlier set"]);
    refused_block(&many(r#"read { 1 => "ab", 2 => _ }"#), &[r#""ab""#, "exactly one symbol"]);
    refused_block(&many("S S"), &["S", "`match`, `read` or `outcome`"]);
    refused_block(
        "#[outcomes(successes = 1, combine = [[1, 2], [1]])] schema g {}",
        &["1", "this row 1"],
    );
}

#[test]
fn a_faulty_table_of_outcomes_brings_no_error_in_the_rules() {
    let rules = "pub S = match A { 1 => S, 2 => outcome(1) }; A = read { 1 => 'a', 2 => _ };";
    let refused = |table: &str, parts: &[&str]| {
        refused_block(&format!("#[outcomes({table})] schema g {{ {rules} }}"), parts);
    };
    refused("successes = 3, combine = [[1, 2], [1, 2]]", &["3", "no outcome 3"]);
    refused("successes = 1, combine = [[1, 2], [1]]", &["1", "this row 1"]);
    refused("successes = 1", &["successes", "needs `successes` and `combine`"]);
    refused("wins = 1", &["wins", "once each"]);
}

#[test]
fn a_grammar_becomes_a_schema_with_its_language() {
    let grammar = r#"grammar g {
        skip blank = ' ';
        pub s = list / "-" ^ sum / !stop "a"w . / inner $;
        list = list "-" "a" / "a" "a";
        sum = operators("a") { left { _ "-" _ } prefix { "b" _ } };
        stop = "b" ^ "b";
        inner = "b" ("a" fail(inner) / "a" / "-"{1,2});
    }"#;
    let inputs: Vec<String> = (0..4_u32.pow(6))
        .map(|code| {
            (0..code.checked_ilog(4).unwrap_or(0))
                .map(|place| b"ab- "[code as usize >> (2 * place) & 3] as char)
                .collect()
        })
        .collect();
    let verdicts = |block: &str| -> Vec<bool> {
        let accepts = |parser: &tmg_codegen::tools::InterpretedParser<'_>| {
            inputs
                .iter()
                .map(|input| parser.parse(input.as_str(), false).unwrap().errors.is_empty())
                .collect()
        };
        on_large_stack(|| interpret(block, accepts).unwrap())
    };
    let expected = verdicts(grammar);
    assert!(expected.iter().filter(|&&accepted| accepted).count() > 100);
    for form in [Form::Schema, Form::Gts, Form::Ts] {
        assert!(
            verdicts(&Language::parse(grammar, None).unwrap().to(form).unwrap().to_string())
                == expected,
            "{form:?}"
        );
    }
}

#[test]
fn a_construction_stops_at_its_limit() {
    let others =
        |own: usize| (0..24).filter(move |&other| other != own).map(|other| format!("R{other}"));
    let rule = |own: usize| {
        format!("pub R{own} = \"a\" / {};", others(own).collect::<Vec<_>>().join(" / "))
    };
    let block = format!("schema g {{ {} }}", (0..24).map(rule).collect::<String>());
    let error = Language::parse(&block, None).unwrap().to(Form::Reduced).err().unwrap();
    assert!(error.to_string().contains("more than 100000 rules"), "{error}");
}
