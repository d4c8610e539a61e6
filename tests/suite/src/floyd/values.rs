//! Bindings and actions.

use std::ops::Range;

use crate::support::message;

#[derive(Debug, PartialEq)]
pub enum Value<'a> {
    Nothing,
    Name(&'a str),
    List(Vec<Value<'a>>),
    Map(Vec<(&'a str, Option<Value<'a>>)>),
}

tmg::tmg! {
    floyd calc {
        skip space = ' '+;
        token number -> i64 = digits:['0'..='9']+ => { digits.parse()? };
        pub sum -> i64 = a:sum "+" b:product => { a + b } | a:sum "-" b:product => { a - b } | product;
        product -> i64 = a:product "/" b:factor => { a.checked_div(b).ok_or("division by zero")? } | factor;
        factor -> i64 = number | "(" sum ")" | "-" a:factor => { -a };
    }

    floyd data {
        skip space = ' '+;
        token name = ['a'..='z']+;
        token nothing -> Value<'input> = "?" => { Value::Nothing };
        pub value -> Value<'input> = items:list<"[", value, "]"> => { Value::List(items) }
            | pairs:list<"{", pair, "}"> => { Value::Map(pairs) }
            | name:name => { Value::Name(name) }
            | nothing;
        pair -> (&'input str, Option<Value<'input>>) = "." key:name value:("=" value)? => { (key, value) };
        list<open, item, close> = open item ** "," close;
    }

    floyd spans {
        skip space = ' '+;
        pub s -> (Range<usize>, &'input str, Range<usize>) = whole@text:inner "!" end@() => { (whole, text, end) };
        inner = "(" inner ")" | "x" | ();
    }

    floyd ordered(log: &mut Vec<String>) {
        token word -> String = head:['a'..='z'] tail:['0'..='9']* => { log.push(format!("{head}/{tail}")); head.into() };
        pub s -> () = a:word "(" s ")" => { log.push(format!("call {a}")) } | word => { log.push("leaf".into()) };
    }

    // Only the closing bracket tells what the items are.
    floyd late {
        token digit = ['0'..='9'];
        pub s -> String = "(" items:number ++ "," ")" => { items.iter().sum::<u32>().to_string() }
            | "(" items:text ++ "," "]" => { items.concat() };
        number -> u32 = d:digit => { d.parse()? };
        text -> &'input str = d:digit => { d };
    }

    floyd counted for [u8] {
        #[pure]
        token length -> u8 = byte:. => { byte[0] };
        token blob -> &'input [u8] = "$" n:length data:.{ n } => { data };
        pub s -> Vec<&'input [u8]> = blob ++ ",";
    }

    // With actions in tokens alone, a block may be ambiguous.
    floyd lenient {
        token number -> u8 = digits:['0'..='9']+ => { digits.parse()? };
        pub s -> u8 = first | second;
        first -> u8 = number;
        second -> u8 = number;
    }
}

#[test]
fn arithmetic() {
    assert_eq!(calc::sum("9 - (3 + -1) - 12 / 2 / 3").unwrap(), 5);
}

#[test]
fn an_action_fails_at_its_span_unless_the_syntax_does() {
    assert_eq!(message(calc::sum("1 +  8 / (1-1)")), "1:6: division by zero");
    assert_eq!(
        message(calc::sum("1 + 99999999999999999999")),
        "1:5: number too large to fit in target type"
    );
    assert_eq!(calc::sum("1/0 + )").unwrap_err().kind(), tmg::ErrorKind::Syntax);
    assert!(calc::sum::recognize("1/0").is_ok());
}

#[test]
fn lists_options_and_templates() {
    use Value::*;
    assert_eq!(
        data::value("[a, [], {.k = [?], .l}]").unwrap(),
        List(vec![
            Name("a"),
            List(vec![]),
            Map(vec![("k", Some(List(vec![Nothing]))), ("l", None)])
        ])
    );
}

#[test]
fn spans_and_slices() {
    assert_eq!(spans::s(" ( x ) ! ").unwrap(), (1..6, "( x )", 9..9));
    assert_eq!(spans::s("  !").unwrap(), (2..2, "", 3..3));
}

#[test]
fn actions_run_once_from_left_to_right() {
    let mut log = Vec::new();
    ordered::s("f1(g(x23))", &mut log).unwrap();
    assert_eq!(log, ["f/1", "g/", "x/23", "leaf", "call g", "call f"]);
}

#[test]
fn an_operand_is_built_as_what_it_turns_out_to_be() {
    assert_eq!([late::s("(1,2,3)").unwrap(), late::s("(1,2,3]").unwrap()], ["6", "123"]);
}

#[test]
fn tokens_have_all_that_a_grammar_has() {
    assert_eq!(counted::s(b"$\x02,$,$\0").unwrap(), [&b",$"[..], b""]);
    assert_eq!(lenient::s("7").unwrap(), 7);
}
