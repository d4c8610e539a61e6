//! Rules with parameters.

use crate::support::language;

tmg::tmg! {
    grammar g {
        skip space = ' '+;

        list<item, separator> = item ++ separator;
        between<open, inner, close> = open inner close;
        pub row = between<"[", list<['0'..='9'] / row, ",">, "]">;

        nested<open, close> = open nested<open, close>* close;
        pub parentheses = nested<"(", ")">;

        token quoted<quote> = quote (!quote .)* quote;
        pub strings = quoted<'"'> quoted<'\''>;

        chain<operand, operator> = chain<operand, operator> operator operand / operand;
        pub sum = chain<chain<"1", "*">, "+">;

        twice<e> = e e;
        pub sixteen = twice<twice<twice<twice<"a">>>>;
    }
}

#[test]
fn arguments_are_any_expressions() {
    language!(g::row, ["[1]", "[1, [2,3] ]"], ["[]", "[1 2]"]);
    language!(g::strings, [r#""a'" '"'"#], [r#"'a' "b""#]);
}

#[test]
fn a_template_may_call_itself_with_the_same_arguments() {
    language!(g::parentheses, ["()", "(()(()))"], ["(()"]);
    language!(g::sum, ["1", "1*1+1*1*1"], ["1+"]);
}

#[test]
fn templates_nest() {
    assert_eq!(g::sixteen::prefix(&"a".repeat(20)).unwrap(), 16);
}
