//! `tree`, and what can be done with one.

use crate::support::{nest, on_small_stack};

tmg::tmg! {
    grammar calc {
        skip space = ' '+;
        token number = digit+;
        digit = ['0'..='9'];
        pub sum = sum "+" atom / atom;
        atom = number / "(" sum ")";

        pub s = n "d";
        n = d+;
        token d = ['0'..='9'];

        pub _hidden = &number _items empty $;
        _items = list<number>;
        list<item> = item ++ ",";
        empty = "!"?;
        token maybe = "?"*;
        pub hollow = number maybe;
    }

    grammar mutual { pub e = c / "f"; pub c = e "!"; }
    grammar base_first { pub s = "x" / s "y"; }
    grammar retried { pub e = t "+" e / t; t = "(" e ")" / "x"; }
    grammar outer { pub s = "$" calc::sum; pub self = calc::atom; }
    grammar bytes for [u8] { pub pair = byte byte; byte = .; }
}

#[test]
fn a_tree_displays_as_nested_lists() {
    assert_eq!(
        calc::sum::tree("1 + 2").unwrap().to_string(),
        r#"(sum (sum (atom (number "1"))) (atom (number "2")))"#
    );
    assert_eq!(bytes::pair::tree(b"a\xFF").unwrap().to_string(), "(pair (byte [97]) (byte [255]))");
    assert_eq!(calc::sum::tree("1 +").unwrap_err().offset(), 3);
}

#[test]
fn nodes_are_walked_in_order() {
    let tree = calc::sum::tree(" (1) + 23 ").unwrap();
    let root = tree.root();
    assert_eq!((root.rule(), root.span(), root.text()), (calc::Rule::sum, 1..9, "(1) + 23"));
    assert_eq!(root.children().map(tmg::Node::text).collect::<Vec<_>>(), ["(1)", "23"]);
    let rules: Vec<String> = root.descendants().map(|node| node.rule().to_string()).collect();
    assert_eq!(rules, ["sum", "sum", "atom", "sum", "atom", "number", "atom", "number"]);
    assert_eq!(root.descendants().nth(1), root.children().next());
}

#[test]
fn spans_hold_no_blanks() {
    for (input, text) in [("2 d", "2"), ("22 d", "22"), (" 2 2 d", "2 2")] {
        assert_eq!(calc::s::tree(input).unwrap().root().children().next().unwrap().text(), text);
    }
    assert_eq!(
        format!("{:?}", calc::hollow::tree("1  ").unwrap()),
        "[hollow@0..1, number@0..1, maybe@1..1]"
    );
}

#[test]
fn lookaheads_and_names_with_an_underscore_make_no_node() {
    let tree = calc::_hidden::tree("1, 2 ").unwrap();
    assert_eq!(tree.to_string(), r#"(_hidden (list (number "1") (number "2")) (empty ""))"#);
    assert_eq!(tree.root().span(), 0..4);
}

#[test]
fn left_recursion_nests_to_the_left() {
    assert_eq!(mutual::e::tree("f!!").unwrap().to_string(), r#"(e (c (e (c (e "f")))))"#);
    assert_eq!(mutual::c::tree("f!!").unwrap().to_string(), r#"(c (e (c (e "f"))))"#);
    assert_eq!(format!("{:?}", base_first::s::tree("xyy").unwrap()), "[s@0..3, s@0..2, s@0..1]");
}

#[test]
fn rules_of_other_blocks_have_variants_too() {
    let tree = outer::s::tree("$ 1").unwrap();
    assert_eq!(tree.to_string(), r#"(s (calc::sum (calc::atom (calc::number "1"))))"#);
    assert_eq!(
        tree.root().children().map(|node| (node.rule(), node.span())).next(),
        Some((outer::Rule::calc_sum, 2..3))
    );
    assert_eq!(format!("{:?}", outer::self_::tree(" 1").unwrap().root()), "self_@1..2");
}

#[test]
fn a_deep_tree_is_safe_to_build_print_serialize_and_drop() {
    on_small_stack(|| {
        let (nested, chained) = (nest(90_000), "x".to_string() + &"y".repeat(500_000));
        let tree = retried::e::tree(&nested).unwrap();
        assert_eq!(tree.root().descendants().len(), 180_002);
        assert!(tree.to_string().ends_with("))))") && tree == tree.clone());
        let tree = base_first::s::tree(&chained).unwrap();
        assert!(serde_json::to_string(&tree).unwrap().ends_with("]}]}]}"));
        assert_eq!(
            retried::e::tree(&nest(10_000_000)).unwrap_err().kind(),
            tmg::ErrorKind::TooDeep
        );
    });
}

#[test]
fn a_tree_serializes_as_nested_records() {
    assert_eq!(
        serde_json::to_string(&base_first::s::tree("xy").unwrap()).unwrap(),
        r#"{"rule":"s","start":0,"end":2,"children":[{"rule":"s","start":0,"end":1,"children":[]}]}"#
    );
}
