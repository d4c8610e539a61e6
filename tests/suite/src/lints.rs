//! What compiles, but is probably not what was meant.

use crate::support::generate;

fn warnings(rules: &str) -> Vec<String> {
    generate(&format!("grammar g {{ {rules} }}")).unwrap().1
}

#[test]
fn a_shadowed_alternative_is_seen_through_rule_names() {
    assert_eq!(
        warnings(r#"pub s = lt / "<="; lt = "<";"#),
        [
            "g.tmg:1:26: this alternative is never chosen: alternative 1 of the choice matches first [shadowed_alternative]; \
          help: put the longer one first, or remove this one"
        ]
    );
    for rules in [
        "pub s = 'a'* / 'b';",
        "pub s = ['a'..='z']+ / \"if\";",
        "pub s = 'a' t / 'a' t 'b'; t = '(' s ')';",
    ] {
        assert_eq!(warnings(rules).len(), 1, "{rules}");
    }
}

#[test]
fn an_alternative_that_can_match_is_not_reported() {
    for rules in [
        r#"pub s = "<=" / "<";"#,
        r#"pub s = "in"w / "int";"#,
        "pub s = 'x' / s 'y';",
        "pub s = 'a' 'b' / 'a';",
    ] {
        assert_eq!(warnings(rules), [""; 0], "{rules}");
    }
}

#[test]
fn an_unused_rule_is_reported() {
    let warnings = warnings("pub s = 'a'; t = 'b' t?;");
    assert!(
        warnings.len() == 1 && warnings[0].contains("the rule `t` is never used [unused_rule]"),
        "{warnings:?}"
    );
}

#[test]
fn an_action_that_never_runs_is_reported() {
    assert!(
        warnings("pub s = &('a' => { 1 }) .;")[0]
            .contains("an action never runs in a lookahead [unused_action]")
    );
    assert!(
        warnings("pub s = 'a'; skip t = ' ' => { 1 };")[0].contains("never runs while skipping")
    );
}

#[test]
fn a_lint_can_be_allowed_or_denied() {
    assert_eq!(warnings("pub s = 'a'; #[allow(unused_rule)] t = 'b';"), [""; 0]);
    assert!(
        generate("#[deny(unused_rule)] grammar g { pub s = 'a'; t = 'b'; }")
            .unwrap_err()
            .starts_with("error: the rule `t`")
    );
    assert!(
        generate("#[deny(unused_rule)] grammar g { pub s = 'a'; #[allow(unused_rule)] t = 'b'; }")
            .is_ok()
    );
}

#[test]
fn a_repetition_that_leaves_nothing_is_reported() {
    for rules in
        ["pub s = 'a'* 'a';", "pub s = t 'b' 'c'; t = ['a'..='z']+;", "pub s = .* \"end\";"]
    {
        let warnings = warnings(rules);
        assert!(
            warnings.len() == 1 && warnings[0].contains("[greedy_repetition]"),
            "{rules}: {warnings:?}"
        );
    }
    for rules in ["pub s = ('a' 'b')* 'a';", "pub s = 'a'{0,3} 'a';", "pub s = 'a'* 'a'?;"] {
        assert_eq!(warnings(rules), [""; 0], "{rules}");
    }
}

#[test]
fn a_run_of_classes_that_skipping_would_split_is_reported() {
    for body in ["['0'..='9']+", "['a'..='z'] ['a'..='z' | '0'..='9']*"] {
        let found = warnings(&format!("skip blank = ' '; pub s = {body};"));
        assert!(found.len() == 1 && found[0].contains("[split_token]"), "{body}: {found:?}");
        assert_eq!(warnings(&format!("skip blank = ' '; pub token s = {body};")), [""; 0]);
        assert_eq!(warnings(&format!("pub s = {body};")), [""; 0]);
    }
}
