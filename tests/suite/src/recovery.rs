//! `recover` and `#[recover]`.

use crate::support::{nest, on_small_stack};

tmg::tmg! {
    grammar settings {
        pub s = stmt*;
        #[recover((!";" .)* ";")]
        stmt = ['a'..='z'] ^ "=" ['0'..='9'] ";";
    }

    grammar stuck {
        pub s = stmt*;
        #[recover((!";" .)*)]
        stmt = "a" / fail("bad");
    }

    grammar blocks {
        skip space = [' ' | '\n']+ / "/*" ^ (!"*/" .)* "*/";
        pub file = statement*;
        #[recover((!";" !"}" .)* ";"?)]
        statement = "{" ^ statement* "}" / name "=" ^ value ";";
        #[recover(())]
        value = name / "(" ^ value ")";
        token name = ['a'..='z']+;

        pub retried = statement "!" / statement "?" / "x" .*;
    }

    grammar hidden {
        pub s = _item*;
        #[recover((!";" .)* ";")]
        _item = "=" _chain ^ ";";
        _chain = link / "a";
        link = _chain "+";
    }

    grammar none { pub e = "(" e ")" / "x"; }
}

fn messages(errors: &[tmg::Error]) -> Vec<String> {
    errors.iter().map(ToString::to_string).collect()
}

#[test]
fn every_error_comes_in_one_run_with_a_tree_of_the_rest() {
    let (tree, errors) = settings::s::recover("a=;b=2;c3;");
    assert_eq!(errors.iter().map(tmg::Error::offset).collect::<Vec<_>>(), [2, 8]);
    let statements: Vec<_> =
        tree.root().children().map(|node| (node.text(), node.is_error())).collect();
    assert_eq!(statements, [("a=;", true), ("b=2;", false), ("c3;", true)]);
    assert!(!tree.root().is_error());
    assert_eq!(errors[0].to_string(), settings::s("a=;b=2;c3;").unwrap_err().to_string());
}

#[test]
fn valid_input_gives_its_tree_and_no_error() {
    let (tree, errors) = blocks::file::recover("{ a = (b); }");
    assert!(errors.is_empty() && tree == blocks::file::tree("{ a = (b); }").unwrap());
}

#[test]
fn recovery_that_reads_nothing_goes_outward() {
    let (tree, errors) = stuck::s::recover("a");
    assert_eq!(messages(&errors), ["1:2: bad"]);
    assert_eq!(format!("{tree:?}"), "[s@0..1 (error), stmt@0..1]");
}

#[test]
fn the_innermost_rule_recovers_and_keeps_what_it_had_matched() {
    let (tree, errors) = blocks::file::recover("{ a = (b ;\n c = ; }\nd = e;");
    assert_eq!(
        messages(&errors),
        [r#"1:10: expected ")", found ";""#, r#"2:6: expected "(" or ['a'..='z'], found ";""#]
    );
    let damaged: Vec<&str> =
        tree.root().descendants().filter(|node| node.is_error()).map(tmg::Node::text).collect();
    assert_eq!(damaged, ["(b", "c = ;"]);
    assert_eq!(tree.root().children().last().unwrap().text(), "d = e;");
}

#[test]
fn input_that_starts_nothing_makes_the_root_an_error() {
    let (tree, errors) = blocks::file::recover(" a = ; } b = c;");
    assert_eq!(errors.iter().map(tmg::Error::offset).collect::<Vec<_>>(), [5, 7]);
    assert_eq!(format!("{tree:?}"), "[file@1..15 (error), statement@1..6 (error), name@1..2]");
    let (tree, errors) = none::e::recover("((x)");
    assert!(tree.root().is_error() && errors.len() == 1);
}

#[test]
fn errors_at_one_place_are_one_error() {
    assert_eq!(
        messages(&blocks::file::recover("{ { { a = b").1),
        [r#"1:12: expected ";" or ['a'..='z'], found end of input"#]
    );
    assert_eq!(blocks::file::recover("a = /* b;").1.len(), 1);
}

#[test]
fn an_error_on_a_path_that_is_given_up_is_dropped() {
    assert_eq!(blocks::retried::recover("a = ; ?").1.len(), 1);
    assert_eq!(blocks::retried::recover("x = ; .").1.len(), 0);
}

#[test]
fn deep_input_recovers_on_a_small_stack() {
    on_small_stack(|| {
        let input = format!("a = {}", "(".repeat(50_000));
        let (tree, errors) = blocks::file::recover(&input);
        assert_eq!((tree.root().descendants().len(), errors.len()), (50_003, 1));
        let input = nest(200_000);
        let (tree, errors) = none::e::recover(&input);
        assert!(tree.root().is_error() && errors[0].kind() == tmg::ErrorKind::TooDeep);
    });
}

#[test]
fn thousands_of_errors_each_get_their_place() {
    let (input, line) = ("a = ;\n".repeat(20_000), "a = ;".repeat(20_000));
    let errors = blocks::file::recover(&input).1;
    assert!(
        errors.len() == 20_000
            && errors
                .iter()
                .zip(1..)
                .all(|(error, line)| (error.line(), error.column()) == (line, 5))
    );
    assert_eq!(blocks::file::recover(&line).1.last().unwrap().column(), 100_000);
}

#[test]
fn a_hidden_rule_shows_only_as_an_error_node() {
    let (tree, _) = hidden::s::recover("=a++;=a?;=a;");
    assert_eq!(format!("{tree:?}"), "[s@0..12, link@1..4, link@1..3, _item@5..9 (error)]");
}
