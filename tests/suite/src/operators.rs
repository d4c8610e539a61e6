//! Operator tables.

use std::ops::Range;

use tmg::ErrorKind;

use crate::support::{assert_linear, generate, message, nest, on_small_stack};

tmg::tmg! {
    grammar calc {
        skip space = ' '+;
        token number -> i64 = digits:['0'..='9']+ => { digits.parse()? };
        atom -> i64 = number / "(" ^ expr ")";

        pub expr -> i64 = operators(atom) {
            right   { c:_ "?" t:expr ":" e:_ => { if c != 0 { t } else { e } } }
            none    { a:_ "<" b:_ => { i64::from(a < b) } }
            left    { a:_ "+" b:_ => { a + b } / a:_ "-" b:_ => { a - b } }
            left    { a:_ "/" b:_ => { a.checked_div(b).ok_or("division by zero")? } }
            prefix  { "-" a:_ => { -a } / "+" _ }
            right   { a:_ "^" b:_ => { a.pow(b.unsigned_abs() as u32) } }
            postfix { a:_ "!" => { (1..=a).product() } }
        };
    }

    grammar grouping {
        skip space = ' '+;
        token name -> String = !("and"w / "between"iw / "not"w) letter:['a'..='z'] => { letter.into() };
        token and_also = "&&";

        pub e -> String = operators(name / "(" e ")") {
            left    { a:_ "," b:_ => { format!("({a},{b})") } }
            right   { c:_ "?" t:e ":" f:_ => { format!("({c}?{t}:{f})") } }
            left    { a:_ "and"w b:_ => { format!("({a} and {b})") } / a:_ and_also b:_ => { format!("({a}&&{b})") } }
            prefix  { "not"w a:_ => { format!("(not {a})") } }
            none    { a:_ "<" b:_ => { format!("({a}<{b})") }
                    / a:_ "between"iw low:_ "and"iw high:_ => { format!("({a} in {low}..{high})") } }
            left    { a:_ sign:['+' | '&' | '%'] b:_ => { format!("({a}{sign}{b})") } }
            prefix  { "&" a:_ => { format!("(&{a})") } }
            postfix { f:_ "(" all:e? ")" => { format!("{f}[{}]", all.unwrap_or_default()) }
                    / a:_ "%" => { format!("({a}%)") } }
        };
        pub with_rest -> (String, &'input str) = e:e rest:.* => { (e, rest) };
    }

    grammar application(spans: &mut Vec<(Range<usize>, &'input str)>) {
        skip space = ' '+;
        token x = 'x';
        pub term = operators(x / "(" term ")") {
            left { s@_ "+" right:_ => { spans.push((s, right)) } }
            left { _ _ }
        };
        pub _hidden = operators(x) { left { _ "+" _ } };
        pub statements = statement*;
        #[recover((!";" .)* ";")]
        statement = "do" ^ term ";";
    }

    grammar retried {
        pub s = e "!" / e "?";
        e = operators("(" s ")" / "x") { none { _ "<" _ } prefix { "-" _ } left { _ "<<" _ } };
    }
}

#[derive(Debug)]
enum Token {
    Number(i32),
    Operator(char),
}

tmg::tmg! {
    grammar lexed for [Token] {
        pub e -> i32 = operators([Token::Number(n)] => { *n }) {
            left { a:_ [Token::Operator(sign @ ('+' | '-'))] b:_ => { if *sign == '+' { a + b } else { a - b } } }
            left { a:_ [Token::Operator('*')] b:_ => { a * b } }
        };
    }
}

#[test]
fn levels_and_associativity() {
    for (text, value) in [
        ("9 - 3 - 2", 4),
        ("2 ^ 3 ^ 2", 512),
        ("-2 ^ 2", -4),
        ("2 ^ -1 + 1", 3),
        ("2 ^ 3! / +4", 16),
        ("- - (1 + 2)!", 6),
        ("1 < 2 ? 0 < 0 ? 5 : 6 : 7", 6),
    ] {
        assert_eq!(calc::expr(text).unwrap(), value, "{text}");
    }
}

#[test]
fn mixfix_forms_group_as_their_levels_say() {
    for (text, grouped) in [
        ("a?b:c?d:e", "(a?b:(c?d:e))"),
        ("a+b?c:d+e,f", "(((a+b)?c:(d+e)),f)"),
        ("a BETWEEN b + c and d and e", "((a in (b+c)..d) and e)"),
        ("a + not b < c and d", "((a+(not (b<c))) and d)"),
        ("a < not b < c", "(a<(not (b<c)))"),
        ("&f(a,b)() + c%", "((&f[(a,b)][])+(c%))"),
    ] {
        assert_eq!(grouping::e(text).unwrap(), grouped);
    }
}

#[test]
fn the_longest_operator_wins_whatever_its_level() {
    assert_eq!(grouping::e("a && b").unwrap(), "(a&&b)");
    assert_eq!(grouping::e("a & &b").unwrap(), "(a&(&b))");
    assert_eq!(grouping::e("a < b && c < d").unwrap(), "((a<b)&&(c<d))");
    assert!(grouping::e::matches("a < b && c < d"));
}

#[test]
fn an_operator_with_no_operand_is_left_unread() {
    assert_eq!(calc::expr::prefix("1 + 2 - * 3").unwrap(), 5);
    assert_eq!(grouping::with_rest("a + b + ;").unwrap(), ("(a+b)".into(), "+ ;"));
    assert_eq!(
        message(calc::expr("1 +")),
        r#"1:4: expected "(", "+", "-" or ['0'..='9'], found end of input"#
    );
}

#[test]
fn a_none_level_does_not_chain() {
    assert_eq!(message(grouping::e("a<b<c")), r#"1:4: "<" cannot be chained; add parentheses"#);
    assert_eq!(
        message(calc::expr::tree("1 < 2 + 3 < 4")),
        r#"1:11: "<" cannot be chained; add parentheses"#
    );
    assert!(!calc::expr::matches("1 < -2 < 3") && calc::expr::matches("(1 < 2) < 3"));
}

#[test]
fn an_action_fails_at_its_application() {
    let error = calc::expr("1 + 4 / (2 - 2)").unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Action, 4));
}

#[test]
fn each_application_is_a_node() {
    let tree = application::term::tree(" x + x x + (x) ").unwrap();
    assert_eq!(tree.to_string(), r#"(term (term (x "x") (term (x "x") (x "x"))) (term (x "x")))"#);
    let operators: Vec<_> = tree
        .root()
        .descendants()
        .filter_map(|node| Some((node.operator()?, node.text())))
        .collect();
    assert_eq!(operators, [("+", "x + x x + (x)"), ("+", "x + x x"), ("", "x x")]);
    assert_eq!(
        application::term::tree("(x+x)").unwrap().to_string(),
        r#"(term (term (x "x") (x "x")))"#
    );
    assert_eq!(application::_hidden::tree("x+x+x").unwrap().root().descendants().len(), 4);
}

#[test]
fn recovery_builds_the_same_applications() {
    let (tree, errors) = application::statements::recover("do x + x x; do x x + ; do x;");
    assert_eq!(errors.iter().map(tmg::Error::offset).collect::<Vec<_>>(), [21]);
    let valid = application::statements::tree("do x + x x;").unwrap();
    let [ours, theirs] = [&tree, &valid].map(|tree| {
        let nodes = tree.root().children().next().unwrap().descendants();
        nodes.map(|node| (node.rule(), node.span(), node.operator())).collect::<Vec<_>>()
    });
    assert_eq!(ours, theirs);
}

#[test]
fn operands_have_spans_and_slices() {
    let mut spans = Vec::new();
    application::term(" x x  + x + ( x ) ", &mut spans).unwrap();
    assert_eq!(spans, [(1..4, "x"), (1..9, "( x )")]);
}

#[test]
fn tokens_can_be_operators() {
    use Token::{Number, Operator};
    let tokens = [Number(1), Operator('-'), Number(2), Operator('*'), Number(3)];
    assert_eq!(lexed::e(&tokens).unwrap(), -5);
    assert!(matches!(lexed::e::tree(&tokens).unwrap().root().operator(), Some([Operator('-')])));
}

#[test]
fn a_table_that_is_retried_stays_linear() {
    assert_linear(retried::s::profile, 5_000, |n| {
        format!("{}x?{}", "(x<-x<<".repeat(n), ")?".repeat(n))
    });
    assert_linear(retried::s::profile, 5_000, |n| "(-x<".repeat(n));
}

#[test]
fn long_and_deep_input_is_safe() {
    on_small_stack(|| {
        assert_eq!(calc::expr(&vec!["1"; 200_000].join("+")).unwrap(), 200_000);
        // A level of parentheses counts once, whatever lies between.
        let deep = format!("{}1{}", "(1<1+1/".repeat(1_999), "+9)".repeat(1_999));
        assert_eq!(calc::expr(&deep).unwrap(), 1);
        for text in [vec!["1"; 200_000].join("^"), format!("{}1", "-".repeat(200_000))] {
            assert_eq!(calc::expr(&text).unwrap_err().kind(), ErrorKind::TooDeep);
            assert_eq!(calc::expr::tree(&text).unwrap_err().kind(), ErrorKind::TooDeep);
        }
        assert!(application::term::tree(&nest(90_000)).is_ok());
    });
}

/// A table of so many levels, whose operators are `#0`, `#1` and so on.
fn table_of(levels: usize) -> String {
    let levels: String = (0..levels)
        .map(|level| format!("left {{ a:_ \"#{level:02}\" b:_ => {{ a + b }} }}"))
        .collect();
    format!("grammar g {{ pub e -> u8 = operators(\"x\" => {{ 1 }}) {{ {levels} }}; }}")
}

#[test]
fn code_grows_linearly_with_the_levels() {
    let [small, large] = [15, 60].map(|levels| generate(&table_of(levels)).unwrap().0.len());
    assert!(large < 4 * small, "{small}, then {large}");
}

tmg::tmg! {
    grammar levels {
        token x = 'x' / "(" ")";
        pub two = operators(x) { left { _ "a" _ } left { _ "o" _ } };
        pub fifteen = operators(x) {
            left { _ "a" _ } left { _ "b" _ } left { _ "c" _ } left { _ "d" _ } left { _ "e" _ }
            left { _ "f" _ } left { _ "g" _ } right { _ "h" _ } left { _ "i" _ } left { _ "j" _ }
            left { _ "k" _ } left { _ "l" _ } left { _ "m" _ } left { _ "n" _ } left { _ "o" _ }
        };
    }
}

#[test]
fn fifteen_levels_take_no_more_steps_than_two() {
    let text = format!("x{}", "axox".repeat(500));
    assert!(levels::fifteen::profile(&text).steps() <= levels::two::profile(&text).steps());
}

tmg::tmg! {
    grammar named_signs {
        skip space = ' '+;
        token n = ['a'..='z'];
        _and = "&&";
        pub e = operators(n) { left { _ _and _ } left { _ "&" _ } prefix { "&" _ } };
    }
}

#[test]
fn a_leading_literal_is_seen_through_a_plain_rule() {
    assert_eq!(named_signs::e::tree("a && b").unwrap().root().operator(), Some("&&"));
}
