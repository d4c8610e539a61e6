//! Faults in a grammar: each is found at its token, with a remedy.

use crate::support::{faults, generate, refused_block};

#[track_caller]
fn refused(rules: &str, parts: &[&str]) {
    refused_block(&format!("grammar g {{ pub {rules} }}"), parts);
}

#[test]
fn names() {
    refused("s = nubmer; number = '1';", &["nubmer", "did you mean `number`?"]);
    refused("s = EOI;", &["EOI", "write `$`"]);
    refused("s = other::x;", &["other", "there is no block `other`"]);
    refused("s = 'a'; s = 'b';", &["s", "defined twice"]);
    refused("s = fail(t);", &["t", "there is no rule `t`"]);
    refused("s = [Alphabetc];", &["Alphabetc", "did you mean `Alphabetic`?"]);
    refused("then = 'a';", &["then", "write `r#then`"]);
    refused("s = 'a'; #[expect(\"x\")] t = 'b';", &["expect", "unknown attribute"]);
}

#[test]
fn habits_from_other_notations() {
    refused("s = [a-z];", &["[a-z]", "write `['a'..='z']`"]);
    refused("s = [^0-9_];", &["[^0-9_]", "write `[^ '0'..='9' | '_']`"]);
    refused("s = 'a' | 'b';", &["|", "write `/`"]);
    refused("s = 'a' ~ 'b';", &["~", "side by side"]);
    refused("s = 'a'..='z';", &["'a'..='z'", "write `['a'..='z']`"]);
    refused("s <- 'a';", &["<", "`name = expression;`"]);
    refused("s = \"(\"s;", &["\"(\"s", "put a space before it"]);
    refused("s = t t = 'a';", &["t", "add `;`"]);
}

#[test]
fn text_that_does_not_lex() {
    refused("s = 'ab';", &["'ab'", "write `\"ab\"`"]);
    refused("s = '';", &["''", "`()`"]);
    refused(r#"s = "\d"+;"#, &[r#""\d""#, "['0'..='9']"]);
    refused(r#"s = "\.";"#, &[r#""\.""#, "unknown escape"]);
    refused("s → 'a';", &["→", "`name = expression;`"]);
    refused("s = “a”;", &["“", "plain quotes"]);
    refused("s = \"a;", &["\"", "never closed"]);
    refused("s = ('a';", &["}", "does not close"]);
}

#[test]
fn loops_that_would_never_end() {
    refused(r#"s = (!"q")*;"#, &[r#"(!"q")"#, "can match nothing"]);
    refused(r#"s = a*; a = "a"?;"#, &["a", "`a` can match nothing"]);
    refused("s = 'a'? ** ','?;", &["'a'? ** ','?", "can match nothing"]);
    refused("s = 'a'; skip blank = ' '*;", &["blank", "`+` in place of `*`"]);
}

#[test]
fn left_recursion_with_no_meaning() {
    refused(r#"e = e "-" e / ['0'..='9'];"#, &[r#"e "-" e"#, "`e -> e`", "`operators`"]);
    refused(r#"a = w a "x" / "y"; w = " "*;"#, &["a", "`a -> a`", "hidden"]);
    refused("a = b 'x' / 'y'; b = &a 'z';", &["a", "`b -> a -> b`", "lookahead"]);
    refused("a = a 'x'? / 'y';", &["a 'x'?", "can match nothing"]);
    refused("a = a 'x';", &["a 'x'", "no alternative to start from"]);
}

#[test]
fn templates() {
    refused("s = t<'a'>; t<x> = x / 'b' t<(x x)>;", &["t", "expands without end"]);
    refused("s = t; t<x, y> = x y;", &["t", "call it as `t<x, y>`"]);
}

#[test]
fn values_that_cannot_be_had() {
    refused("s -> u8 = n n; n -> u8 = 'a' => { 1 };", &["n n", "several typed parts"]);
    refused(
        "s = v:t<n> => { v }; t<x> = x x; n -> u8 = 'a' => { 1 };",
        &["x x", "several typed parts"],
    );
    refused("s = t<'a'>; t<x> = x v:t<x>? => { v };", &["t", "is recursive", "`->`"]);
    refused(
        "s = k:. (t<'a'> => { k }); t<x> = x => { k() };",
        &["k:. (t<'a'> => { k })", "would hide a name"],
    );
    refused("s = 'a' => 1;", &["1", "`=> { … }`"]);
    refused("s = 'a' => { 1 } 'b';", &["'b'", "an action ends its sequence"]);
    refused("s = 'a' => { 1 + };", &["{ 1 + }", "not valid Rust"]);
    refused("s = type:'a' => { 1 };", &["type", "keyword"]);
    refused("s = mut v:'a' => { v };", &["mut", "`let mut name = name;`"]);
    assert!(
        faults("grammar g(n: u8) { pub s = n:'a' => { n }; }")[0].contains("hides an argument")
    );
    assert!(
        faults("grammar g { pub s = h::t; } grammar h(n: u8) { t = 'a' => { n }; }")[0]
            .contains("need `n`")
    );
}

#[test]
fn what_recognition_cannot_see() {
    refused("s = 'a' =v;", &["v", "not bound here"]);
    refused("s = (v:'a')? =v;", &["v", "not bound here"]);
    refused("s = v:n &{ v > 0 }; n -> u8 = 'a' => { 1 };", &["&{ v > 0 }", "`#[pure]` on `n`"]);
    refused(
        "s = p; #[pure] p -> u8 = n; n -> u8 = 'a' => { 1 };",
        &["n", "runs the actions of `n`"],
    );
    refused("s = v:s 'a' &{ v.len() > 1 } / 'b';", &["v:s", "left-recursive"]);
    assert!(faults("grammar g(n: u8) { pub s = &{ n > 0 }; }")[0].contains("the argument `n`"));
    assert!(
        faults("grammar g for [char] { pub s = 'a'; }")[0]
            .contains("a literal cannot match a token")
    );
}

#[test]
fn what_would_be_superlinear() {
    let allow = "`#[allow(superlinear)]`";
    refused(
        "s = d; #[pure] d -> u8 = '(' n:d &{ n < 9 } => { n } / 'x' => { 0 };",
        &["&{ n < 9 }", "exponential", allow],
    );
    refused("s = v:'a'+ 'b' =v;", &["=v", "unbounded length", allow]);
    refused("s = v:t =v; t = 'a' t?;", &["=v", "unbounded length"]);
    refused("s = v:('a' 'b') =v; skip blank = ' ';", &["=v", "unbounded length"]);
    refused("s = v:'a' 'b'{ v.len() };", &["{ v.len() }", "computed count", allow]);
    refused("s = v:'a' .{ v.len() };", &["{ v.len() }", "computed count"]);
    refused("s = v:. (!=v .)*;", &["=v", "from outside it", allow]);
    assert!(
        generate("grammar g { skip blank = ' '; pub s = (v:t =v)*; token t = 'a' 'b'{1,3}; }")
            .is_ok()
    );
    assert!(
        generate("#[allow(superlinear)] grammar g { pub s = v:'a' ('b'?){ v.len() }; }")
            .unwrap_err()
            .contains("can match nothing")
    );
}

#[test]
fn symbols_outside_the_alphabet() {
    refused(r#"s = b"\xFF";"#, &[r#"b"\xFF""#, "`for [u8]`"]);
    refused("s = ['z'..='a'];", &["'z'..='a'", "wrong way round"]);
    refused("s = 'a'{3,2};", &["3,2", "write `{2,3}`"]);
    assert!(faults("grammar g for [u8] { pub s = ['é']; }")[0].contains("several bytes"));
}

#[test]
fn all_faults_come_in_one_run_in_order() {
    let faults = faults("grammar g {\n pub s = 'ab' | t;\n u = [a-z] ('x'?)*;\n v = v;\n}");
    let places: Vec<&str> = faults.iter().map(|fault| fault.split(" @").next().unwrap()).collect();
    assert_eq!(places, ["'ab'", "|", "t", "[a-z]", "('x'?)", "v"]);
}

#[test]
fn a_report_shows_file_line_and_snippet() {
    let expected = "\
error: there is no rule `nmae` in `g`
 --> g.tmg:2:17
  |
2 |     pub s = 'é' nmae;
  |                 ^^^^
  |
  = help: did you mean `name`?";
    assert_eq!(
        generate("grammar g {\n    pub s = 'é' nmae;\n    name = 'n';\n}").unwrap_err(),
        expected
    );
}

#[test]
fn nesting_past_the_limit_is_refused() {
    for (open, close) in
        [("(", ")"), ("!", ""), ("", "?"), ("t<", ">"), ("if 'a' then 'b' else ", "")]
    {
        let source = format!(
            "grammar g {{ t<x> = x; pub s = {}'a'{}; }}",
            open.repeat(20_000),
            close.repeat(20_000)
        );
        assert!(generate(&source).unwrap_err().contains("nests more than 64 levels"), "{open}");
    }
}

#[test]
fn a_damaged_grammar_never_panics() {
    let source = include_str!("../../../examples/json/grammar.rs");
    let chars: Vec<char> =
        source[source.find("pub grammar").unwrap()..source.rfind('}').unwrap()].chars().collect();
    let (mut rng, mut refusals) = (fastrand::Rng::with_seed(11), 0);
    for _ in 0..400 {
        let mut damaged = chars.clone();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..damaged.len());
            damaged.splice(
                at..at + rng.usize(..2),
                rng.choice("'\"\\;/*+?!&^$#<>:=(é_0b\r".chars().collect::<Vec<char>>()),
            );
        }
        refusals += usize::from(generate(&damaged.into_iter().collect::<String>()).is_err());
    }
    assert!((200..400).contains(&refusals), "{refusals}");
}

#[test]
fn operator_tables() {
    let table = |levels: &str| format!("e = operators('x') {{ {levels} }};");
    refused(&table("left { _ '+' }"), &["_ '+'", "no `_` at its end", r#"`_ "+" _`"#]);
    refused(&table("right { '-' _ }"), &["'-' _", "no `_` at its start"]);
    refused(&table("prefix { _ '!' _ }"), &["_ '!' _", "no prefix"]);
    refused(&table("postfix { _ '!' _ }"), &["_ '!' _", "no postfix"]);
    refused(&table("left { '+' }"), &["'+'", "needs both an operand"]);
    refused(&table("left { _ ^ '+' _ }"), &["_ ^ '+' _", "before the operator"]);
    refused(&table("infix { _ '+' _ }"), &["infix", "`left`, `right`, `none`"]);
    refused(&table("prefix { '-'? _ }"), &["'-'? _", "can match nothing"]);
    refused(&table("prefix { '-'? _ ':' _ }"), &["_", "runs through an operator table"]);
    refused(&table("postfix { _ '!'* }"), &["_ '!'*", "can match nothing"]);
    refused(&table("left { a:_ '+' &{ a.len() < 9 } _ }"), &["_", "cannot be used in recognition"]);
    refused("e = operators('x'?) { left { _ '+' _ } };", &["'x'?", "operand of this table"]);
    refused("e = operators(e '.' / 'x') { left { _ '+' _ } };", &["e", "`e -> e`", "`postfix`"]);
    refused("e = 'a' / operators('x') { left { _ '+' _ } };", &["operators", "whole body"]);
    refused(
        "e -> u8 = operators('x' => { 1 }) { left { _ '+' _ } };",
        &["_ '+' _", "several typed parts"],
    );
}

#[test]
fn control_characters_of_a_grammar_stay_text_in_its_report() {
    for source in
        ["b'\x1B[2J\0'", "grammar g { pub s = 'a\x1B'; }", "grammar g { pub s = [a-\x1B]; \x07 }"]
    {
        let report = crate::support::generate(source).unwrap_err();
        assert!(!report.contains(|c: char| c.is_control() && c != '\n'), "{report:?}");
    }
}

#[test]
fn a_fault_in_mended_text_is_shown_at_whole_characters() {
    for source in ["'1⬢' x", "grammar '⬢⬢' {}", "grammar g { pub '⬢⬢' = 'x'; }"] {
        assert!(
            crate::support::generate(source)
                .unwrap_err()
                .contains("single quotes hold one character")
        );
    }
}
