//! ABNF, imported and run.

use std::fs;
use std::path::Path;

use tmg_codegen::tools::{Alphabet, import, interpret};

use crate::support::{corpus, generate};

fn imported(abnf: &str) -> Result<String, String> {
    import(Path::new("g.abnf"), abnf.as_bytes(), "g", Alphabet::Text, false)
        .map_err(|reports| reports.join("\n"))
}

#[track_caller]
fn language(abnf: &str, accepted: &[&str], rejected: &[&str]) {
    let block = imported(abnf).unwrap();
    let verdicts = interpret(&block, |parser| {
        [accepted, rejected]
            .concat()
            .iter()
            .map(|&input| parser.parse(input, false).unwrap().errors.is_empty())
            .collect::<Vec<bool>>()
    });
    assert_eq!(
        verdicts.unwrap(),
        [vec![true; accepted.len()], vec![false; rejected.len()]].concat(),
        "{block}"
    );
    assert_eq!(generate(&block).unwrap().1, [""; 0]);
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs TMG_CORPUS")]
fn the_grammar_of_toml_as_it_is_published() {
    let read = |name: &str| fs::read_to_string(&corpus(name)[0]).unwrap();
    let (beyond, mut counts) = (read("toml/beyond-syntax.txt"), [0; 2]);
    let check = |parser: &tmg_codegen::tools::InterpretedParser<'_>| {
        for (folder, is_valid) in [("toml/valid", true), ("toml/invalid", false)] {
            for path in corpus(folder) {
                let has_mark = path.file_name().unwrap().to_string_lossy().starts_with("utf8-bom-");
                let expected = if is_valid {
                    !has_mark
                } else {
                    beyond.lines().any(|line| !line.is_empty() && path.ends_with(line))
                };
                let accepts = fs::read_to_string(&path)
                    .is_ok_and(|text| parser.parse(&*text, false).unwrap().errors.is_empty());
                assert_eq!(accepts, expected, "{}", path.display());
                counts[usize::from(accepts)] += 1;
            }
        }
    };
    interpret(&imported(&read("toml/toml.abnf")).unwrap(), check).unwrap();
    assert_eq!(counts, [402, 307]);
}

#[test]
fn repetition_and_alternatives() {
    language(
        "s = *DIGIT DIGIT 2\"a\" 1*2\"b\" [\"c\" / \"d\"] *1\"e\" 2*(\"f\" \"g\") 0<pchar>",
        &["12aabfgfg", "1aabbdefgfgfg"],
        &["aabfgfg", "1aabfg"],
    );
    language(
        "S =/ \"b\"\ns = \"a\"\ns =/ Other-one\nother-ONE = *(*\"c\")",
        &["a", "b", "cc", ""],
        &["ab"],
    );
    language(
        &format!("s = {}\"a\"{}", "*(\"b\" / \"c\" ".repeat(30), ")".repeat(30)),
        &["", "b"],
        &["a"],
    );
}

#[test]
fn case_and_numbers() {
    language(
        "s = \"Ask\" %s\"Me\" %i\"x\"",
        &["aSKMeX"],
        &["askmex", "as\u{212A}Mex", "a\u{17F}kMex"],
    );
    language(
        "s = 2%x61.62 %d48-57 %b1100001 %x22.5C %xD000-E000 [%xD800]",
        &["abab7a\"\\\u{E000}"],
        &["ABab7a\"\\\u{E000}"],
    );
    language(
        "s = HEXDIG LWSP CTL OCTET CHAR VCHAR BIT",
        &["f \r\n\t\0ÿ\x01~0"],
        &["f\r\n\0ÿ\x01~0"],
    );
    language("s = digit WSP\nDIGIT = \"x\"\nWSP =/ \"_\"", &["x ", "x_"], &["1 "]);
    let bytes =
        import(Path::new("g"), b"s = %xFF.00 OCTET \"k\"", "g", Alphabet::Bytes, false).unwrap();
    assert!(
        interpret(&bytes, |parser| parser
            .parse(&b"\xFF\0\x80K"[..], false)
            .unwrap()
            .errors
            .is_empty())
        .unwrap()
    );
}

#[test]
fn any_name_will_do() {
    let names = [
        "token",
        "skip",
        "pub",
        "if",
        "then",
        "fail",
        "operators",
        "match",
        "type",
        "self",
        "Rule",
        "import",
        "read",
        "outcome",
        "a-",
    ];
    let rules: String = names.map(|name| format!("{name} = \"x\"\n")).concat();
    language(
        &format!("s = {} (\"y\")\n{rules}", names.join(" (\"\") ")),
        &[&("x".repeat(names.len()) + "y")],
        &["y"],
    );
}

#[test]
fn the_pages_of_an_rfc() {
    let pasted = "   ; A greeting.\r\n\r\n   ; The first rule.\r\n   hello    = \"hi\"   ; short\r\n              ; and plain\r\n\r\n\r\n\
        Author                      Standards Track                     [Page 7]\r\n\u{C}\r\n\
        RFC 9999                    Greetings                       January 2005\r\n\r\n\
        \x20           / name\r\n\r\n   ; <b>[not markup]</b> ```\r\n   name\u{A0}= 1*ALPHA";
    let expected = r#"/// A greeting.
pub bnf g {
    /// The first rule.
    /// short
    /// and plain
    pub hello = "hi"i | name;

    /// ````text
    /// <b>[not markup]</b> ```
    /// ````
    pub name = ALPHA+;

    // Core rules of RFC 5234.
    ALPHA = ['A'..='Z' | 'a'..='z'];
}
"#;
    assert_eq!(imported(pasted).unwrap(), expected);
}

#[test]
fn each_fault_is_named() {
    let deep = format!("s = {}", "(".repeat(100_000));
    for (abnf, cause) in [
        ("s = t\nt = <any text>", "`t` has a prose value"),
        ("s = digti", "did you mean `DIGIT`?"),
        ("s = \"a\"\nS = \"b\"", "defined twice"),
        ("s =/ \"a\"", "no `=` to add to"),
        ("s = \"a\" | \"b\"", "ABNF has `/`"),
        ("s = 3#2ALPHA", "no count"),
        ("s = 1#*ALPHA", "no count"),
        ("s = 1#", "expected an element"),
        ("a = 0<foo / \"x\"", "prose value does not end"),
        ("a = *0<foo\n  bar>", "prose value does not end"),
        ("a = 0<", "prose value does not end"),
        ("a = <foo", "prose value does not end"),
        ("s = (\"a\"", "expected `)` in `s`, found its end"),
        ("s = \"a", "does not end"),
        ("s = \"é\"", "write `%xE9`"),
        ("s = 3*2\"a\"", "no count"),
        ("s = %x39-30", "no numeric value"),
        ("s = %x110000", "past the last character"),
        ("s = \"a\"\nThis is prose", "starts no rule"),
        ("s =", "expected an element"),
        ("; nothing", "holds no rule"),
        (&deep, "more than 30 deep"),
    ] {
        let report = imported(abnf).unwrap_err();
        assert!(report.contains(cause), "{report:.500}");
    }
}

#[test]
fn faults_past_the_hundredth_are_counted() {
    let abnf: String = (0..130).map(|number| format!("r{number} = missing\n")).collect();
    let report = imported(&abnf).unwrap_err();
    assert_eq!(report.matches("there is no rule").count(), 100);
    assert!(report.contains("(and 30 more that are not shown)"));
}

#[test]
fn extending_a_core_rule_extends_those_that_are_defined_by_it() {
    language("a = HEXDIG\nDIGIT =/ \"z\"", &["z", "7", "f"], &["g"]);
    language("a = HEXDIG\nDigit = %x30-39\ndigit =/ \"z\"\nHEXDIG =/ \"y\"", &["z", "y"], &["g"]);
    language("a = CRLF\nCR =/ \"r\"\nLF =/ \"n\"", &["rn", "\rn", "r\n", "\r\n"], &["r"]);
    language("a = WSP\nHTAB =/ \"t\"", &["t", " ", "\t"], &["s"]);
    language("a = LWSP\nSP =/ \"_\"\nLF =/ \"n\"", &["_ \rn_", "\r\n\t", ""], &["\rn"]);
    language("a = LWSP\nWSP = SP / HTAB\nWSP =/ \"_\"", &["\r\n_"], &["\r\n"]);
    // A name that is given another meaning is no longer the core rule.
    language("a = CRLF\nCR = \"credit\"\nCR =/ \"c\"\nLF =/ \"n\"", &["\rn"], &["creditn", "c\n"]);
}

#[test]
fn lists_have_the_form_that_a_recipient_accepts() {
    language("s = #ALPHA", &["a , ,b,", "", ",", " , ", ",a"], &["ab", "a b", " a", "a ", " "]);
    language("s = 1#ALPHA", &["a", "a,b", ", a"], &["", ",", ", ,"]);
    language(
        "s = 2#(\"a\" / \"b\" 1#DIGIT)\ns = 2#(\"a\" / \"b\" 1#DIGIT)",
        &["a,b1,2"],
        &["b1,2"],
    );
    language(&format!("s = {}\"a\"{}", "1#(\"b\" ".repeat(30), ")".repeat(30)), &[], &["b"]);
}

/// Every string of up to six symbols, against the RFC's own expansion with the elements counted.
#[test]
fn lists_agree_with_the_expansion_in_the_rfc() {
    let mut inputs = vec![String::new()];
    for index in 0..364 {
        inputs.extend(["a", ",", " "].map(|symbol| inputs[index].clone() + symbol));
    }
    let verdicts = |abnf: &str| {
        let accepts = |parser: &tmg_codegen::tools::InterpretedParser<'_>, input: &str| {
            parser.parse(input, false).unwrap().errors.is_empty()
        };
        interpret(&imported(abnf).unwrap(), |parser| {
            inputs.iter().map(|input| accepts(parser, input)).collect::<Vec<bool>>()
        })
        .unwrap()
    };
    for ows in ["OWS = *( SP / HTAB )", "ows = [SP]"] {
        let by_rfc = verdicts(&format!("s = [\"a\"] *( OWS \",\" OWS [\"a\"] )\n{ows}"));
        for (count, allowed) in [
            ("#", 0..=9),
            ("1#", 1..=9),
            ("2#", 2..=9),
            ("#0", 0..=0),
            ("#1", 0..=1),
            ("1#2", 1..=2),
        ] {
            let ours = verdicts(&format!("s = {count}\"a\"\n{ows}"));
            for ((input, by_rfc), ours) in inputs.iter().zip(&by_rfc).zip(ours) {
                let expected = *by_rfc && allowed.contains(&input.matches('a').count());
                assert_eq!(ours, expected, "{count} on {input:?} with {ows}");
            }
        }
    }
}

#[test]
fn a_list_has_one_tree() {
    let is_ambiguous = interpret(&imported("s = #ALPHA").unwrap(), |parser| {
        parser.parse(" , a ,  , b , , ", true).unwrap().ambiguity.is_some()
    });
    assert!(!is_ambiguous.unwrap());
}

#[test]
fn names_that_would_collide_are_told_apart() {
    for name in ["self", "Self", "super", "crate", "Rule"] {
        let rules = format!("{name}- = \"1\"\n{name} = \"2\"\n{name}-- = \"3\"");
        language(
            &format!("s = {name}- {name} {name}--\n{rules}"),
            &["123"],
            &["223", "113", "323"],
        );
    }
}
