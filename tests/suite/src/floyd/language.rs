//! What a block accepts, and its trees.

use crate::json::floyd::json;
use crate::support::language;

tmg::tmg! {
    floyd signs {
        skip space = ' '+;
        token n = ['0'..='9']+;
        pub e = e "-" t | t;
        t = "-" t | "(" e ")" | n;
    }

    floyd repeated {
        pub s = "[" first "]" | "<" second ">" | "{" (first | second) "}";
        first = "x" | "a";
        second = "x" | "b";
    }

    floyd empty {
        pub call = "f" "(" arguments ")" tail;
        arguments = item ++ "," | ();
        item = "x" | ();
        tail = "!"?;
    }

    floyd words {
        skip space = ' '+;
        token name = ['a'..='z']+;
        token _shout = ['a'..='z']+ "!";
        pub s = "if" name | name "<" name | name "<=" _shout;
    }

    floyd bytes for [u8] {
        token high = [0x80..=0xFF];
        pub s = b"\x00" s high | b"\x01\x02";
    }

    floyd entries {
        pub list = "[" pair ** ";" "]";
        pub pair = "k" "=" list | "k";
        pub _hidden = "(" pair ")";
    }
}

#[test]
fn operands_must_fit_where_the_matrix_alone_would_not_care() {
    language!(
        json::value,
        ["[]", "{}", r#"{"a": [1, {"b": null}], "c": "d"}"#, " 1 "],
        [
            "",
            "[,]",
            "[1,]",
            r#"{"a"}"#,
            r#"{"a", "b"}"#,
            r#"["a": 1]"#,
            "{1: 2}",
            "1 2",
            "[] []",
            "1,2",
            r#""a": 1"#
        ]
    );
}

#[test]
fn one_token_is_both_prefix_and_infix() {
    language!(signs::e, ["1", "-1", "1 - -2", "--1-(-2)"], ["-", "1-", "1 (-2)", "(-)"]);
    assert_eq!(
        signs::e::tree("-1-2").unwrap().to_string(),
        r#"(e (e (t (t (n "1")))) (t (n "2")))"#
    );
    assert_eq!(signs::TABLES.terminals(), ["#", "-", "(", ")", "n", "prefix -"]);
}

#[test]
fn the_context_picks_among_equal_right_hand_sides_and_then_the_first_written() {
    language!(repeated::s, ["[x]", "<x>", "[a]", "{b}"], ["[b]", "<a>", "x"]);
    let tree = |text| repeated::s::tree(text).unwrap().to_string();
    assert_eq!(
        [tree("[x]"), tree("<x>"), tree("{x}")],
        [r#"(s (first "x"))"#, r#"(s (second "x"))"#, r#"(s (first "x"))"#]
    );
}

#[test]
fn rules_may_be_empty() {
    language!(empty::call, ["f()", "f(x)!", "f(,x,)"], ["f(xx)", "f()!!", ""]);
    assert_eq!(
        empty::call::tree("f(,x)").unwrap().to_string(),
        r#"(call (arguments (item "") (item "x")) (tail ""))"#
    );
}

#[test]
fn the_longest_token_wins_and_a_literal_wins_a_tie() {
    language!(words::s, ["if iffy", "iffy<b", "a<=if!"], ["if if", "if<b", "a< =b!", "a<b!"]);
}

#[test]
fn bytes_are_read_as_they_are() {
    let accepted: [&[u8]; 2] = [b"\x01\x02", b"\0\0\x01\x02\xFF\x80"];
    let rejected: [&[u8]; 2] = [b"\x01", b"\0\x01\x02\x7F"];
    language!(bytes::s, accepted, rejected);
}

#[test]
fn each_pub_rule_is_an_entry() {
    language!(entries::list, ["[k=[];k]"], ["k", "(k)"]);
    language!(entries::pair, ["k", "k=[k]"], ["[]"]);
    assert_eq!(entries::_hidden::tree("(k)").unwrap().to_string(), r#"(_hidden (pair "k"))"#);
}

#[test]
fn spans_leave_out_blanks() {
    let tree = signs::e::tree("  ( 1 )  - 2 ").unwrap();
    let texts: Vec<&str> = tree.root().descendants().map(tmg::Node::text).collect();
    assert_eq!(texts, ["( 1 )  - 2", "( 1 )", "( 1 )", "1", "1", "1", "2", "2"]);
}
