//! Back-references, conditions, computed counts and `#[pure]`.

use tmg::ErrorKind;

use crate::support::{assert_linear, language, message};

tmg::tmg! {
    grammar text {
        pub either = (v:"a" "b" =v) / ("a" v:"b" =v);
        pub grouped = (v:['a' | 'b'] "-") letter =v;
        letter = ['a'..='z'];

        #[allow(superlinear)]
        pub long -> &'input str = "[" level:"="* "[" text:(!("]" =level "]") .)* "]" =level "]" => { text };
        #[allow(superlinear)]
        pub element = "<" name:letter+ ">" element* "</" =name ">";

        #[pure]
        number -> u8 = digits:['0'..='9']+ => { digits.parse()? };
        pub small -> u8 = n:number &{ n < 10 } => { n } / number => { 99 };
        #[pure]
        depth -> u32 = "(" inner:depth ")" => { inner + 1 } / "x" => { 0 };
        pub nested = levels:depth &{ levels > 0 };
        pub short = word:letter+ !{ word.len() > 3 || word == "no" };
        pub column = " "* at@"x" &{ at.start % 2 == 0 };
        pub signed = sign:"-"? n:number &{ sign.is_none() || n > 0 };
        #[allow(superlinear)]
        pub counted -> Vec<u8> = n:number ":" items:(number ","){ i32::from(n) - 1 } => { items };
    }

    grammar spaced {
        skip space = ' '+;
        token quote = ['"' | '\''];
        pub quoted -> &'input str = open:quote "x" =open => { open };
    }

    grammar binary for [u8] {
        #[pure]
        be_u16 -> u16 = bytes:.{2} => { u16::from_be_bytes([bytes[0], bytes[1]]) };
        pub record -> &'input [u8] = length:be_u16 data:.{ length } => { data };
        pub records -> Vec<&'input [u8]> = record*;
        pub search = (record "!" / .)*;
    }
}

#[test]
fn a_back_reference_is_not_confused_by_the_memo() {
    language!(text::either, ["abb", "aba"], ["abc"]);
    language!(text::grouped, ["a-xa", "b-ab"], ["a-xb"]);
    assert_eq!(spaced::quoted(" ' x ' ").unwrap(), "'");
    assert_eq!(message(spaced::quoted("'x \"")), r#"1:4: expected the same as `open`, found "\"""#);
}

#[test]
fn each_call_has_its_own_bindings() {
    assert_eq!(text::long("[==[a]]b]=]c]==]").unwrap(), "a]]b]=]c");
    language!(text::element, ["<a><bc></bc><a></a></a>"], ["<a><b></a></b>"]);
    assert_eq!(text::element("<a><b></b></b>").unwrap_err().offset(), 12);
    assert_eq!(
        text::element::tree("<a><b></b></a>").unwrap().to_string(),
        r#"(element (letter "a") (element (letter "b")))"#
    );
}

#[test]
fn a_condition_sees_slices_spans_and_pure_values() {
    assert_eq!([text::small("7").unwrap(), text::small("70").unwrap()], [7, 99]);
    assert!(text::nested::matches(&crate::support::nest(30_000)) && !text::nested::matches("x"));
    language!(text::short, ["abc"], ["abcd", "no"]);
    language!(text::column, ["x", "  x"], [" x"]);
    language!(text::signed, ["0", "-1"], ["-0"]);
}

#[test]
fn an_error_of_a_pure_action_stops_recognition() {
    let error = text::small::recognize("700").unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Action, 0));
    assert_eq!(text::small("700").unwrap_err().kind(), ErrorKind::Action);
    assert_eq!(text::small::recover("700").1[0].kind(), ErrorKind::Action);
}

#[test]
fn a_count_is_computed() {
    assert_eq!(text::counted("3:7,8,").unwrap(), [7, 8]);
    language!(text::counted, ["1:"], ["3:7,", "2:7,8,", "0:"]);
    assert_eq!(binary::records(b"\0\x02hi\0\0").unwrap(), [&b"hi"[..], b""]);
    assert_eq!(message(binary::record(b"\0\x09hi")), "1:5: expected any byte, found end of input");
}

#[test]
fn a_length_prefix_takes_one_step() {
    assert_linear(|input| binary::search::profile(input.as_bytes()), 50_000, |n| "\x03".repeat(n));
}
