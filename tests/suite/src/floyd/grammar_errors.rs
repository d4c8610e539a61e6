//! Blocks that cannot become an automaton.

use crate::support::{generate, refused_block};

#[track_caller]
fn refused(rules: &str, parts: &[&str]) {
    refused_block(&format!("floyd g {{ pub {rules} }}"), parts);
}

#[test]
fn a_conflict_shows_both_rules_with_an_input_and_the_cure() {
    let report = generate("floyd g {\n    pub s = \"if\" c \"then\" s\n        | other | \"x\";\n    other = \"if\" c \"then\" s \"else\" s;\n    c = \"c\";\n}").unwrap_err();
    assert_eq!(
        report,
        r#"error: precedence conflict between "then" and a later "else"
 --> g.tmg:4:29
  |
2 |     pub s = "if" c "then" s
  |                    ------ in `s`, the "then" binds tighter: `ifcthen⟨ifcthenx⟩elsex`
3 |         | other | "x";
4 |     other = "if" c "then" s "else" s;
  |                             ^^^^^^ in `other`, they belong together: `⟨ifcthenxelsex⟩`
  |
  = help: write the inner rule out in the outer one, or give its terminal another spelling, or put brackets around it"#
    );
}

#[test]
fn conflicts() {
    refused(
        r#"e = e "+" e | "n";"#,
        &[r#""+""#, r#"between "+" and a later "+""#, "recursive on one side only"],
    );
    refused(r#"e = e "+" t | t; t = "-" e | "n";"#, &[r#""-""#, r#"between "-" and a later "+""#]);
}

#[test]
fn a_prefix_that_cannot_be_told_from_an_infix() {
    refused(
        r#"e = e "-" t | t; t = "-" t | "(" "int" ")" t | "(" e ")" | "n";"#,
        &[r#""-""#, r#""-" is both a prefix and an infix"#],
    );
}

#[test]
fn neighbours() {
    refused(
        "s = a b; a = 'a'; b = 'b';",
        &["b", "`a` and `b` can stand side by side", "add a separator"],
    );
    refused("s = a ','? a; a = 'a';", &["a", "side by side"]);
    refused("s = a*; a = 'a';", &["a", "`a` and `a`"]);
}

#[test]
fn ambiguity_matters_only_with_actions() {
    assert!(generate("floyd g { pub s = a | b; a = 'x'; b = 'x'; }").is_ok());
    refused(
        "s -> u8 = a | b; a -> u8 = 'x' => { 1 }; b -> u8 = 'x' => { 2 };",
        &["'x'", "`s` is ambiguous", "`x` can be read in two ways"],
    );
}

#[test]
fn size() {
    refused("s = ('a' | 'b')* 'a' ('a' | 'b'){24};", &["g", "too large", "500000 cells"]);
    refused("s = 'a'{4000000000};", &["g", "too large"]);
}

#[test]
fn what_only_a_grammar_has() {
    refused("s = 'a' / 'b';", &["'a' / 'b'", "write `|`"]);
    refused("s = ['a'..='z'];", &["['a'..='z']", "move it into a `token` rule"]);
    refused("s = 'a' !'b';", &["!'b'", "a lookahead"]);
    refused("s = t; token t = 'a'*;", &["t", "can match nothing"]);
    refused("token s = 'a';", &["s", "only a plain rule"]);
    refused("TABLES = 'a';", &["TABLES", "rename the rule"]);
    refused(r#"s = "a" | "A"i;"#, &[r#""A"i"#, "one would hide the other"]);
    refused("s -> u8 = a:'a' ('b' => { a.len() }) => { 1 };", &["{ a.len() }", "cannot use `a`"]);
    refused_block("floyd g for [u32] { pub s = (); }", &["u32", "finds its own tokens"]);
    refused_block("floyd f { pub s = 'a'; } grammar g { pub s = f::s; }", &["f::s"]);
}
