//! A run in chunks gives what one run does, wherever the cuts fall.

use std::fs;

use tmg::__private::Cuts;

use crate::json::floyd::json;
use crate::support::{corpus, message};

tmg::tmg! {
    floyd script {
        skip space = [' ' | '\n']+;
        skip comment = "/*" ^ (!"*/" .)* "*/" / "#" [^ '\n']*;
        token name = [XID_Start] [XID_Continue]*;
        token text = '"' ([^ '"' | '\\'] / '\\' .)* '"';
        pub program = statement ** ";";
        statement = name "←" sum | "{" program "}" | ();
        sum = sum "-" product | product;
        product = product "*" factor | factor;
        factor = "-" factor | "(" sum ++ "," ")" | name | text;
    }
}

const SCRIPT: &str =
    "größe ← -a*(b, \"x ← y; /* \\\" 😀\") /* \"é; { */ - c;\n{ # a ← \"\n d ← \"*/\"-\"#\";; } ";
const JSON: &str =
    r#"{"a,b": [1.5e3, "\",\"", {"é😀": [[], true]}, "[1, 2]", -0], "": {"x": null}} "#;

/// Compares a run with `$cuts` to one without, with guesses that are trusted at once and later.
macro_rules! compare {
    ($block:ident::$rule:ident, $text:expr, $cuts:expr) => {{
        let (text, cuts): (&str, &[usize]) = ($text, $cuts);
        let spans = |tree: tmg::Tree<'_, $block::Rule>| {
            tree.root()
                .descendants()
                .map(|node| (node.rule(), node.span(), node.children().count()))
                .collect::<Vec<_>>()
        };
        let expected = $block::$rule::tree(text).map(spans).map_err(|error| error.to_string());
        for settling in [1, 3] {
            let cuts = Cuts::new(cuts, settling);
            let tree =
                $block::$rule::tree_on(text, &cuts).map(spans).map_err(|error| error.to_string());
            assert_eq!(tree, expected, "{text}");
            let verdict =
                $block::$rule::recognize_on(text, &cuts).map_err(|error| error.to_string());
            assert_eq!(verdict.err().as_ref(), expected.as_ref().err(), "{text}");
        }
    }};
}

#[test]
fn with_one_cut_or_two_at_every_byte() {
    assert!(script::program::matches(SCRIPT) && json::value::matches(JSON));
    for first in 1..SCRIPT.len().max(JSON.len()) {
        for second in first + 1..=SCRIPT.len().max(JSON.len()) {
            compare!(script::program, SCRIPT, &[first, second]);
            compare!(json::value, JSON, &[first, second]);
        }
    }
}

#[test]
fn with_many_cuts_in_damaged_input() {
    let mut rng = fastrand::Rng::with_seed(4);
    for _ in 0..2_000 {
        let [script, json] = [SCRIPT, JSON].map(|text| {
            let mut chars: Vec<char> = text.chars().collect();
            let at = rng.usize(..chars.len());
            chars.splice(
                at..at + rng.usize(..2),
                rng.choice("\"{}[](),;:-#a1".chars().collect::<Vec<_>>()).filter(|_| rng.bool()),
            );
            String::from_iter(chars)
        });
        let rarity = rng.usize(1..20);
        let cuts: Vec<usize> = (1..script.len()).filter(|_| rng.usize(..rarity) == 0).collect();
        compare!(script::program, &script, &cuts);
        compare!(json::value, &json, &cuts);
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs TMG_CORPUS")]
fn on_the_json_test_suite() {
    let texts = corpus("json").into_iter().filter_map(|path| fs::read_to_string(path).ok());
    let short: Vec<String> = texts.filter(|text| text.len() < 300).collect();
    assert!(short.len() > 280);
    for text in short {
        (1..text.len()).for_each(|cut| compare!(json::value, &text, &[cut]));
        compare!(json::value, &text, &Vec::from_iter(1..text.len()));
    }
}

fn even_cuts(text: &str) -> Cuts {
    Cuts::new(&Vec::from_iter((1..64).map(|index| index * (text.len() / 64))), 32)
}

#[test]
fn the_join_does_under_a_hundredth_of_the_work() {
    let flat = format!("[{}]", ["12", r#""a, b""#].repeat(100_000).join(","));
    let nested =
        (0..7).fold(JSON.to_string(), |inner, _| format!("[{}]", [inner.as_str(); 4].join(",")));
    for text in [flat, nested] {
        let cuts = even_cuts(&text);
        json::value::recognize_on(&text, &cuts).unwrap();
        assert!(
            (1..json::value::profile(&text).steps() / 100).contains(&cuts.join_steps()),
            "{}",
            cuts.join_steps()
        );
    }
}

#[test]
fn when_every_guess_is_wrong_the_join_reads_the_input_once() {
    let text = format!(r#"["{}", 1]"#, "[1, 2], ".repeat(50_000));
    let cuts = even_cuts(&text);
    json::value::recognize_on(&text, &cuts).unwrap();
    assert!((1..=text.len() + 64).contains(&cuts.join_steps()), "{}", cuts.join_steps());
}

#[test]
fn on_threads() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    let text = format!("[{}]", [JSON; 8_000].join(",\n"));
    pool.install(|| {
        assert!(json::value::par_recognize(&text).is_ok());
        assert!(
            json::value::par_tree(&text).unwrap().to_string()
                == json::value::tree(&text).unwrap().to_string()
        );
        let damaged = format!(
            "[{text}, {}]",
            text.replacen("null", "nul", 5_000).replacen("nul}", "null}", 4_998)
        );
        assert_eq!(
            message(json::value::par_recognize(&damaged)),
            message(json::value::recognize(&damaged))
        );
    });
}

#[test]
fn small_inputs_stay_on_one_thread() {
    let text = format!("[{}]", [JSON; 1_000].join(","));
    let allocations = allocation_counter::measure(|| json::value::par_recognize(&text).unwrap());
    assert_eq!(allocations.count_total, 1);
}
