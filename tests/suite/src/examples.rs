//! The examples other than JSON.

#[path = "../../../examples/calculator/grammar.rs"]
mod calculator;
#[path = "../../../examples/csv/grammar.rs"]
mod csv;
#[path = "../../../examples/lua/grammar.rs"]
mod lua;
#[path = "../../../examples/png/grammar.rs"]
mod png;

use std::fs;

use crate::support::{corpus, message};

tmg::tmg! { import "../../examples/toml/src/toml.tmg"; }

#[test]
#[cfg_attr(not(corpus), ignore = "needs TMG_CORPUS")]
fn the_toml_test_suite() {
    let beyond_syntax = fs::read_to_string(&corpus("toml/beyond-syntax.txt")[0]).unwrap();
    // Valid files, invalid ones, and those whose fault is not one of syntax.
    let mut counts = [0; 3];
    for (folder, is_valid) in [("toml/valid", true), ("toml/invalid", false)] {
        for path in corpus(folder)
            .into_iter()
            .filter(|path| path.extension().is_some_and(|end| end == "toml"))
        {
            let kind = if is_valid {
                0
            } else {
                // TOML's ABNF lets an escape name any number, but the example does not.
                let is_escape = path.parent().unwrap().ends_with("string");
                1 + usize::from(
                    !is_escape && beyond_syntax.lines().any(|line| path.ends_with(line)),
                )
            };
            let text = String::from_utf8(fs::read(&path).unwrap());
            let verdicts = text.map_or([false; 2], |text| {
                [toml::document(&text).is_ok(), toml::document::tree(&text).is_ok()]
            });
            assert_eq!(verdicts, [kind != 1; 2], "{}", path.display());
            counts[kind] += 1;
        }
    }
    assert_eq!(counts, [210, 406, 93]);
}

#[test]
fn toml_has_a_tree_and_plain_errors() {
    assert!(toml::document::matches(include_str!("../../../examples/toml/sample.toml")));
    assert_eq!(
        toml::document::tree("a.b = [1] # c").unwrap().to_string(),
        r##"(document (pair (key (name "a") (name "b")) (array (integer "1"))) (comment "# c"))"##
    );
    assert_eq!(message(toml::document("a =\n")), r#"1:4: expected a value, found "\n""#);
}

#[test]
fn a_toml_escape_names_a_scalar_value() {
    for code in (0..0x12_0000).step_by(0x100).flat_map(|code: u32| [code, code.wrapping_sub(1)]) {
        let short = [format!("u{code:04x}"), format!("u{code:04X}")].into_iter();
        for escape in short.filter(|_| code <= 0xFFFF).chain([format!("U{code:08X}")]) {
            for text in [format!(r#""\{escape}" = 1"#), format!(r#"a = """\{escape}""""#)] {
                let is_scalar = char::from_u32(code).is_some();
                assert_eq!(toml::document::matches(&text), is_scalar, "{text}");
            }
        }
    }
    assert!(message(toml::document(r#"a = "\uD800""#)).contains("outside D800 to DFFF"));
    assert!(message(toml::document(r#"a = "\U00110000""#)).contains("up to 0010FFFF"));
    assert!(!toml::document::matches("\u{FEFF}\u{FEFF}a = 1"));
}

#[test]
fn lua_knows_where_its_tokens_end() {
    let accepts = |source: &str| lua::lua::chunk::matches(source.as_bytes());
    for source in [
        include_str!("../../../examples/lua/sample.lua"),
        "f[[a]]",
        "a = 1 .. 2",
        "a = b ::c::",
        "--[==[ ]] ]==] f()",
        "--[= x",
        r"s = '\255\0\u{7FFFFFFF}'",
    ] {
        assert!(accepts(source), "{source}");
    }
    for source in [
        "a = 1..2",
        "a = b...5",
        "a = 3x",
        "f() = 1",
        "a.b",
        "--[[ x",
        r"s = '\256'",
        r"s = '\u{80000000}'",
        "return 1 f()",
        " #!x",
        "local end",
    ] {
        assert!(!accepts(source), "{source}");
    }
}

#[test]
fn lua_has_the_precedence_of_its_manual() {
    fn grouped(node: tmg::Node<'_, '_, lua::lua::Rule, [u8]>) -> String {
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        match (node.operator(), &node.children().map(grouped).collect::<Vec<_>>()[..]) {
            (Some(sign), [left, right]) => format!("({left} {} {right})", text(sign)),
            (Some(sign), [operand]) => format!("({}{operand})", text(sign)),
            _ => text(node.text()),
        }
    }
    for (source, expected) in [
        ("a or b and c < d | e ~ f & g << h", "(a or (b and (c < (d | (e ~ (f & (g << h)))))))"),
        ("a .. b .. c + d // e - f", "(a .. (b .. ((c + (d // e)) - f)))"),
        ("-a ^ -b ^ c ~= #d", "((-(a ^ (-(b ^ c)))) ~= (#d))"),
    ] {
        let source = format!("return {source}");
        let tree = lua::lua::chunk::tree(source.as_bytes()).unwrap();
        let whole =
            tree.root().descendants().find(|node| node.rule() == lua::lua::Rule::expression);
        assert_eq!(grouped(whole.unwrap()), expected);
    }
    assert_eq!(
        message(lua::lua::chunk(b"x = (1 2)")),
        r#"1:8: expected ")" or an operator, found "2""#
    );
}

#[test]
fn the_calculator() {
    let variables = calculator::Variables::from([("r".into(), 3.0)]);
    let line = |text| calculator::calculator::line(text, &variables);
    assert_eq!(line("-2 ^ 2 + 50% * sqrt(r + 1)").unwrap(), (None, -3.0));
    assert_eq!(line("big = r > 2 ? 2 ^ -1 : 0").unwrap(), (Some("big"), 0.5));
    assert_eq!(message(line("1 < 2 < 3")), r#"1:7: "<" cannot be chained; add parentheses"#);
    assert_eq!(message(line("1 + r / 0")), "1:5: division by zero");
    assert_eq!(message(line("1 +")), "1:4: expected an expression, found end of input");
}

#[test]
fn lua_recovers_at_the_next_statement() {
    let source = "local a = \nlocal b = 2\nif a = b then f() end\nfunction g(x)\n  return x +\nend\nh(1, 2\nc = 3\n";
    let (tree, errors) = lua::lua::chunk::recover(source.as_bytes());
    assert_eq!(
        errors.iter().map(|error| (error.line(), error.column())).collect::<Vec<_>>(),
        [(2, 1), (3, 6), (6, 1), (8, 1)]
    );
    assert_eq!(errors[0].to_string(), r#"2:1: expected an expression, found "local""#);
    let block = tree.root().children().next().unwrap();
    let whole: Vec<&[u8]> =
        block.children().filter(|node| !node.is_error()).map(tmg::Node::text).collect();
    assert_eq!(whole, [&b"local b = 2"[..], b"function g(x)\n  return x +\nend", b"c = 3"]);
}

#[test]
fn lua_goes_on_after_a_stray_end() {
    let errors = lua::lua::chunk::recover(b"f() end\nx = = 1\nend").1;
    assert_eq!(
        errors.iter().map(|error| (error.line(), error.column())).collect::<Vec<_>>(),
        [(1, 5), (2, 5), (3, 1)]
    );
    assert_eq!(errors[0].message(), "there is no block for this word to end");
}

#[test]
fn csv_fields_may_be_quoted() {
    let records = csv::csv::table(include_str!("../../../examples/csv/sample.csv")).unwrap();
    assert_eq!(
        records[1..],
        [["Radish", "1.20", "quick, and \"peppery\""], ["Kale", "", "two\nlines"]]
    );
    assert_eq!(csv::csv::table("a,\r\n\r\nb").unwrap(), [vec!["a", ""], vec![""], vec!["b"]]);
    assert!(csv::csv::table("").unwrap().is_empty());
    assert_eq!(csv::csv::table("a,\"b\"c").unwrap_err().offset(), 5);
}

#[test]
fn png_chunks_are_read_by_their_lengths() {
    let file = include_bytes!("../../../examples/png/sample.png");
    let chunks = png::png::file(file).unwrap();
    assert_eq!(chunks.iter().map(|chunk| chunk.kind).collect::<Vec<_>>(), ["IHDR", "tEXt", "IDAT"]);
    assert_eq!(chunks[1].data, b"Title\0Four pixels");
    for length in 0..file.len() {
        assert!(png::png::file(&file[..length]).is_err());
    }
    let mut damaged = *file;
    damaged[45] ^= 1;
    let error = png::png::file(&damaged).err().unwrap();
    assert_eq!(
        (error.offset(), error.message()),
        (33, "the tEXt chunk is damaged: its CRC is wrong")
    );
}

#[test]
fn png_lengths_are_bounded_and_its_first_and_last_chunks_are_fixed() {
    let sample = include_bytes!("../../../examples/png/sample.png");
    let signature = &sample[..8];
    let header = &sample[8..33];
    let end = &sample[sample.len() - 12..];
    let error = |parts: &[&[u8]]| png::png::file::recognize(&parts.concat()).unwrap_err();
    assert!(png::png::file::matches(&[signature, header, b"\0\0\0\x01abcdx1234", end].concat()));

    for other in [&b"\0\0\0\0IHDR1234"[..], b"\0\0\0\x0EIHDR0123456789abcd1234"] {
        assert!(error(&[signature, other, end]).message().contains("an IHDR chunk of 13 bytes"));
    }
    for misplaced in [header, b"\0\0\0\x01IENDx1234"] {
        assert_eq!(error(&[signature, header, misplaced, end]).offset(), 33);
    }
    // The longest chunk fails only because the input ends, and a longer one fails at its length.
    assert_eq!(error(&[signature, header, b"\x7F\xFF\xFF\xFFabcd"]).offset(), 41);
    let too_long = error(&[signature, header, b"\x80\0\0\0abcd"]);
    assert!(too_long.offset() == 33 && too_long.message().contains("a length below 2³¹"));
}
