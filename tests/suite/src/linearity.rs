//! Grammars that other generators run in quadratic or exponential time. Steps are counted.

use crate::support::{assert_linear, generate, nest};

tmg::tmg! {
    grammar by_loop { pub e = (t "+")* t; t = "(" e ")" / "x"; }
    grammar by_choice { pub e = t "+" e / t; t = "(" e ")" / "x"; }
    grammar textbook { pub a = "a" a "b" / "a" a "c" / (); }

    // The same, with the common prefixes hidden from the optimizer.
    grammar hidden {
        pub a = "a" a "b" / ['a' | 'z'] a "c" / ();
        pub e = t "+" e / !"z" t;
        t = "(" e ")" / "x";
    }

    grammar rereading {
        pub scan = (b / "a")*;
        b = "a"* "b";
        pub turns = ("ab"* "c" / "a" / "b")*;
        pub ahead = (&("a"* $) "a")*;
        pub refused = (!("a"+ "b") .)*;
        pub backwards = "a" backwards "b" / "a"* "c" / "a";
        pub unwound = (caught / "a")*;
        caught = "aa"* fail(caught);
        pub extended = (left "b" / "a")*;
        left = left "a" / "a";
        pub staged = (call / .)*;
        call = prefix "!";
        prefix = call / field / "a";
        field = prefix "a";
    }

    grammar commented {
        skip blank = ' ' / "/*" (!"*/" .)* "*/";
        pub s = ("/" / "*" / "a" "b" / "a")*;
    }

    grammar levels {
        pub l0 = l1 "x" / !"z" l1;   l1 = l2 "x" / !"z" l2;    l2 = l3 "x" / !"z" l3;
        l3 = l4 "x" / !"z" l4;       l4 = l5 "x" / !"z" l5;    l5 = l6 "x" / !"z" l6;
        l6 = retry<retry<retry<retry<retry<retry<retry<retry<retry<retry<retry<retry<l7>>>>>>>>>>>>;
        l7 = retry<retry<retry<retry<retry<retry<retry<retry<retry<retry<retry<retry<"a">>>>>>>>>>>>;
        retry<e> = e "x" / !"z" e;

        pub idle = many<many<many<many<many<many<many<many<many<many<many<many<"a"? "b"?>>>>>>>>>>>>;
        many<e> = e e e e e e;
    }

    grammar settings { pub s = (['a'..='z']+ "=" ['0'..='9']+ "\n")*; }
}

fn without_x(depth: usize) -> String {
    nest(depth).replace('x', "")
}

#[test]
fn a_retry_by_a_loop() {
    assert!(by_loop::e::matches(&nest(5000)));
    assert_linear(by_loop::e::profile, 5000, nest);
    assert_linear(by_loop::e::profile, 5000, without_x);
}

#[test]
fn a_retry_by_a_choice() {
    assert!(by_choice::e::matches(&nest(5000)));
    assert_eq!(by_choice::e(&without_x(5000)).unwrap_err().offset(), 5000);
    for profile in [by_choice::e::profile, hidden::e::profile] {
        assert_linear(profile, 5000, nest);
        assert_linear(profile, 5000, without_x);
    }
}

#[test]
fn the_textbook_exponential() {
    let input = |n: usize| "a".repeat(n) + &"c".repeat(n);
    assert!(textbook::a::matches(&input(50_000)) && hidden::a::matches(&input(50_000)));
    for profile in [textbook::a::profile, hidden::a::profile] {
        assert_linear(profile, 50_000, input);
        assert_linear(profile, 50_000, |n| input(n) + "!");
    }
}

#[test]
fn a_loop_that_rereads() {
    assert!(rereading::scan::matches(&"a".repeat(1_000_000)));
    assert_linear(rereading::scan::profile, 1_000_000, |n| "a".repeat(n));
    assert_linear(rereading::scan::profile, 50_000, |n| "a".repeat(n) + "!");
}

#[test]
fn every_way_of_giving_input_back() {
    use rereading::*;
    for profile in [
        ahead::profile,
        refused::profile,
        backwards::profile,
        unwound::profile,
        extended::profile,
        staged::profile,
    ] {
        assert_linear(profile, 20_000, |n| "a".repeat(n));
        assert_linear(profile, 20_000, |n| "a".repeat(n) + "?");
    }
    assert_linear(turns::profile, 20_000, |n| "ab".repeat(n));
    assert_linear(turns::profile, 20_000, |n| "ab".repeat(n) + "?");
}

#[test]
fn a_comment_that_is_never_closed() {
    assert_linear(commented::s::profile, 20_000, |n| "/*a".repeat(n));
    assert_linear(commented::s::profile, 20_000, |n| "/*a".repeat(n) + "?");
}

#[test]
fn calls_that_multiply_without_recursion() {
    assert!(levels::l0::matches("a") && levels::idle::matches("ab"));
    for profile in [
        levels::l0::profile("a"),
        levels::l0::profile("a?"),
        levels::idle::profile("ab"),
        levels::idle::profile("b?"),
    ] {
        assert!(
            profile.steps() < 5_000 && profile.error_steps() < 20_000,
            "{profile}\n{}",
            profile.error_steps()
        );
    }
}

#[test]
fn a_grammar_that_never_rereads_needs_no_memory() {
    let input = "width=1920\n".repeat(3_000_000);
    assert_eq!(allocation_counter::measure(|| assert!(settings::s(&input).is_ok())).count_total, 0);
    assert_eq!(settings::s::profile(&input).memo_entries(), 0);
}

#[test]
fn generated_code_grows_linearly() {
    fn statements(count: usize) -> String {
        let rules: String = (0..count)
            .map(|n| format!("r{n} = \"k{n}\"w \"(\" r{} ** \",\" \")\" / r{};\n", n / 2, n + 1))
            .collect();
        format!("grammar g {{ skip s = ' '+; pub top = r0; {rules} r{count} = \"x\"; }}")
    }
    fn levels(count: usize) -> String {
        let rules: String = (0..count)
            .map(|n| format!("r{n} = r{n} \"+{n}\" r{0} / r{n} \"-{n}\" r{0} / r{0};\n", n + 1))
            .collect();
        format!(
            "grammar g {{ skip s = ' '+; pub top = r0; {rules} r{count} = \"(\" r0 \")\" / \"x\"; }}"
        )
    }
    let size = |source: String| generate(&source).unwrap().0.len();
    assert!(size(statements(100)) <= 12 * size(statements(10)));
    assert!(size(statements(1000)) <= 12 * size(statements(100)));
    assert!(size(levels(30)) <= 12 * size(levels(3)));
}
