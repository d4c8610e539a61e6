//! The JSON example's grammar, and the same language written another way.

mod by_hand;
#[path = "../../../../examples/json/grammar.rs"]
mod example;

use std::fs;

use crate::support::{corpus, message};

const SAMPLE: &str = include_str!("../../../../examples/json/sample.json");

#[test]
#[cfg_attr(not(corpus), ignore = "needs TMG_CORPUS")]
fn the_json_test_suite() {
    let mut counts = [0; 3];
    for path in corpus("json") {
        let name = path.file_name().unwrap().to_str().unwrap();
        let Some(kind) = ["y_", "n_", "i_"].iter().position(|prefix| name.starts_with(prefix))
        else {
            continue;
        };
        let text = String::from_utf8(fs::read(&path).unwrap());
        let verdicts = text.map_or([false; 2], |text| {
            [example::json::value(&text).is_ok(), by_hand::json::text(&text).is_ok()]
        });
        assert_eq!(verdicts, [[true, false, verdicts[0]][kind]; 2], "{name}");
        counts[kind] += 1;
    }
    assert_eq!(counts, [95, 188, 35]);
}

#[test]
fn json_needs_no_memo_and_no_allocation() {
    let text = format!("[{}]", [SAMPLE; 100].join(","));
    let allocations = allocation_counter::measure(|| {
        assert!(example::json::value(&text).is_ok() && by_hand::json::text(&text).is_ok())
    });
    assert_eq!(allocations.count_total, 0);
    for text in [&text, &text[..text.len() - 9]] {
        assert_eq!(example::json::value::profile(text).memo_entries(), 0);
        assert_eq!(by_hand::json::text::profile(text).memo_entries(), 0);
    }
}

#[test]
fn json_errors_name_the_cause() {
    let error = |text| message(example::json::value(text));
    assert_eq!(error("[1, 2,]"), r#"1:7: expected a value, found "]""#);
    assert_eq!(error("{a: 1}"), r#"1:2: expected "}" or a string, found "a""#);
    assert_eq!(error(r#""\u12G4""#), r#"1:6: expected a hexadecimal digit, found "G""#);
    assert_eq!(error("[1.]"), r#"1:4: expected a digit, found "]""#);
}
