//! The interpreter of the `tmg` command keeps the results and the guarantees of generated code.

use std::fs;
use std::path::Path;

use tmg::{Error, ErrorKind};
use tmg_codegen::tools::{Grammars, InterpretedParser, interpret};

use crate::json;
use crate::support::{corpus, nest, on_small_stack};

tmg::tmg! { import "../../examples/toml/src/toml.tmg"; }

/// Runs `work` with the first rule of a file of the examples.
fn with_example(file: &str, work: impl FnOnce(&InterpretedParser<'_>)) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples").join(file);
    let grammars = Grammars::new(&path, &fs::read(&path).unwrap()).unwrap();
    grammars.with_parser(grammars.entry(None).unwrap(), false, work).unwrap();
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs TMG_CORPUS")]
fn it_agrees_with_generated_code_on_the_corpus() {
    type Generated = fn(&str) -> Result<String, Error>;
    let examples: [(&str, &str, Generated); 3] = [
        ("json/grammar.rs", "json", |text| Ok(json::example::json::value::tree(text)?.to_string())),
        ("parallel_json/grammar.rs", "json", |text| {
            Ok(json::floyd::json::value::tree(text)?.to_string())
        }),
        ("toml/src/toml.tmg", "toml", |text| Ok(toml::document::tree(text)?.to_string())),
    ];
    for (file, folder, generated) in examples {
        let texts: Vec<String> =
            corpus(folder).iter().filter_map(|path| fs::read_to_string(path).ok()).collect();
        assert!(texts.len() > 280);
        with_example(file, |parser| {
            for text in &texts {
                let parse = parser.parse(&**text, true).unwrap();
                let found = parse
                    .tree
                    .map(|tree| tree.to_string())
                    .ok_or_else(|| parse.errors[0].to_string());
                assert_eq!(
                    found,
                    generated(text).map_err(|error| error.to_string()),
                    "{file} on {text:.200}"
                );
            }
        });
    }
}

#[test]
fn it_takes_linear_steps() {
    let cases: [(&str, &dyn Fn(usize) -> String); 4] = [
        (r#"pub e = (t "+")* t; t = "(" e ")" / "x";"#, &nest),
        (r#"pub e = t "+" e / t; t = "(" e ")" / "x";"#, &|size| nest(size).replace('x', "")),
        (r#"pub a = "a" a "b" / "a" a "c" / ();"#, &|size| "a".repeat(size) + &"c".repeat(size)),
        (r#"pub s = (b / "a")*; b = "a"* "b";"#, &|size| "a".repeat(size)),
    ];
    for (rules, input) in cases {
        let grammars =
            Grammars::new(Path::new("g.tmg"), format!("grammar g {{ {rules} }}").as_bytes())
                .unwrap();
        let steps = |parser: &InterpretedParser<'_>| {
            [500, 5_000].map(|size| parser.trace(input(size).as_bytes(), |_| ()).unwrap().steps())
        };
        let [small, large] =
            grammars.with_parser(grammars.entry(None).unwrap(), true, steps).unwrap();
        assert!(small >= 500 && large <= 12 * small, "{rules}: {small}, then {large}");
    }
}

#[test]
fn it_has_the_same_limit_on_depth() {
    for (limits, within, past) in [("", 90_000, 1_000_000), ("#[limits(depth = 3)]", 3, 4)] {
        let check = |parser: &InterpretedParser<'_>| {
            let kind =
                |depth| parser.parse(&*nest(depth), true).unwrap().errors.first().map(Error::kind);
            assert_eq!([kind(within), kind(past)], [None, Some(ErrorKind::TooDeep)]);
        };
        on_small_stack(|| {
            interpret(&format!("{limits} grammar g {{ pub e = '(' e ')' / 'x'; }}"), check).unwrap()
        });
    }
}

#[test]
fn a_thousand_samples_of_json_are_json() {
    with_example("json/grammar.rs", |parser| {
        let samples: Vec<String> =
            parser.sampler(1).take(1_000).map(|bytes| String::from_utf8(bytes).unwrap()).collect();
        assert_eq!(samples.len(), 1_000);
        for sample in &samples {
            // RFC 8259 sets no bound on numbers, and allows half a surrogate pair.
            assert!(serde_json::from_str::<serde::de::IgnoredAny>(sample).is_ok(), "{sample}");
        }
        for part in ["true", "false", "null", "{", "[", "\\u", "\\n", "E", "-", "."] {
            assert!(samples[..50].iter().any(|sample| sample.contains(part)), "{part}");
        }
    });
}
