//! Time and depth.

use tmg::ErrorKind;

use crate::json::floyd::json;
use crate::support::{assert_linear, nest, on_small_stack};

tmg::tmg! {
    floyd rivals {
        token long = "a"* "b";
        pub s = (long | "a")*;
    }

    floyd deep {
        pub count -> usize = "(" n:count ")" => { n + 1 } | "x" => { 0 };
    }

    floyd boxes {
        pub text -> String = "(" text ")" | "x" => { String::new() };
    }

    #[limits(depth = 5, value_depth = 3)]
    floyd shallow {
        pub sum -> usize = a:sum "+" b:atom => { a + b } | atom;
        atom -> usize = "(" sum ")" | "x" => { 1 };
    }
}

#[test]
fn longest_match_is_linear() {
    assert!(rivals::s::matches("aaabaa"));
    assert_linear(rivals::s::profile, 200_000, |size| "a".repeat(size));
    assert_linear(rivals::s::profile, 200_000, |size| "a".repeat(size) + "?");
}

#[test]
fn errors_are_linear() {
    assert_linear(json::value::profile, 100_000, |size| "[".repeat(size));
    assert_linear(json::value::profile, 100_000, |size| format!("[{}", "1,".repeat(size)));
}

#[test]
fn the_stack_is_on_the_heap() {
    let text = nest(1_000_000);
    on_small_stack(|| {
        assert!(deep::count::matches(&text) && !deep::count::matches(&text[1..]));
        assert_eq!(deep::count(&text).unwrap(), 1_000_000);
        assert_eq!(deep::count::tree(&text).unwrap().root().descendants().len(), 1_000_001);
        assert_eq!(deep::count(&text[..text.len() - 1]).unwrap_err().offset(), text.len() - 1);
    });
}

#[test]
fn values_that_need_dropping_keep_the_default_limit() {
    assert!(boxes::text(&nest(2_000)).is_ok());
    assert_eq!(boxes::text(&nest(3_000)).unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn limits_that_are_set_hold() {
    assert!(shallow::sum::matches(&nest(5)) && shallow::sum::tree(&nest(5)).is_ok());
    assert_eq!(shallow::sum(&nest(3)).unwrap(), 1);
    assert_eq!(shallow::sum(&["x"; 1_000].join("+")).unwrap(), 1_000);
    assert_eq!(shallow::sum::recognize(&nest(9)).unwrap_err().kind(), ErrorKind::TooDeep);
    assert_eq!(shallow::sum::tree(&nest(9)).unwrap_err().kind(), ErrorKind::TooDeep);
    assert_eq!(shallow::sum(&nest(6)).unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn recognition_allocates_only_its_stack() {
    let text = format!("[{}]", [r#"{"a": [1, 2]}"#; 10_000].join(","));
    assert_eq!(allocation_counter::measure(|| assert!(json::value::matches(&text))).count_total, 1);
}
