//! The grammars of the JSON examples, and the same language written another way.

mod by_hand;
#[path = "../../../../examples/json/grammar.rs"]
pub mod example;
#[path = "../../../../examples/parallel_json/grammar.rs"]
pub mod floyd;
#[path = "../../../../examples/json/value.rs"]
mod value;

use std::fs;

use value::Value;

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
        let verdicts = text.map_or([false; 4], |text| {
            [
                example::json::value::recognize(&text).is_ok(),
                by_hand::json::text(&text).is_ok(),
                floyd::json::value(&text).is_ok(),
                floyd::json::value::tree(&text).is_ok(),
            ]
        });
        assert_eq!(verdicts, [[true, false, verdicts[0]][kind]; 4], "{name}");
        counts[kind] += 1;
    }
    assert_eq!(counts, [95, 188, 35]);
}

#[test]
fn json_needs_no_memo_and_no_allocation() {
    let text = format!("[{}]", [SAMPLE; 100].join(","));
    let allocations = allocation_counter::measure(|| {
        assert!(
            example::json::value::recognize(&text).is_ok() && by_hand::json::text(&text).is_ok()
        )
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

/// A later member of the same name wins, as in serde_json.
fn is_same(ours: &Value<'_>, theirs: &serde_json::Value) -> bool {
    match ours {
        Value::Null => theirs.is_null(),
        Value::Bool(truth) => theirs.as_bool() == Some(*truth),
        Value::Number(number) => theirs.as_f64() == Some(*number),
        Value::String(text) => theirs.as_str() == Some(text),
        Value::Array(items) => theirs.as_array().is_some_and(|theirs| {
            items.len() == theirs.len() && items.iter().zip(theirs).all(|(a, b)| is_same(a, b))
        }),
        Value::Object(members) => {
            let members: std::collections::BTreeMap<&str, &Value<'_>> =
                members.iter().map(|(key, value)| (&**key, value)).collect();
            theirs.as_object().is_some_and(|theirs| {
                members.len() == theirs.len()
                    && members.iter().all(|(&key, value)| {
                        theirs.get(key).is_some_and(|theirs| is_same(value, theirs))
                    })
            })
        }
    }
}

#[test]
fn values_borrow_where_they_can() {
    assert!(is_same(
        &example::json::value(SAMPLE).unwrap(),
        &serde_json::from_str(SAMPLE).unwrap()
    ));
    assert!(matches!(
        example::json::value(r#""é""#).unwrap(),
        Value::String(std::borrow::Cow::Borrowed("é"))
    ));
    assert_eq!(
        example::json::value(r#""\ud83d\ude00\n\ud83d\\u""#).unwrap(),
        Value::String("😀\n\u{FFFD}\\u".into())
    );
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs TMG_CORPUS")]
fn values_equal_those_of_serde_json() {
    let valid = corpus("json")
        .into_iter()
        .filter(|path| path.file_name().unwrap().to_str().unwrap().starts_with("y_"));
    let mut compared = 0;
    for path in valid
        .chain(corpus("speed"))
        .filter(|path| path.extension().is_some_and(|end| end == "json"))
    {
        let text = fs::read_to_string(&path).unwrap();
        let Ok(theirs) = serde_json::from_str(&text) else { continue };
        assert!(is_same(&example::json::value(&text).unwrap(), &theirs), "{}", path.display());
        compared += 1;
    }
    assert_eq!(compared, 95 + 3);
}
