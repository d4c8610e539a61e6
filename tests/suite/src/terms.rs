//! `terms` blocks.

use tmg::ErrorKind;

use crate::support::{assert_linear, language, message, on_small_stack, refused_block};

tmg::tmg! {
    /// The signature of Karádais's note.
    terms toy {
        arity 0 = "*" | "0" | "1";
        arity 1 = "S";
        arity 2 = "B";
    }

    terms polish {
        skip space = [' ' | '\n']+;
        token number = ['0'..='9']+;
        arity 0 = number | "pi";
        arity 1 = "neg" | "-";
        arity 2 = "+" | "->";
        arity 3 = "if";
    }

    terms wire for [u8] {
        arity 0 = [0x00..=0x7F];
        arity 40 = b"\xFF";
    }

    grammar uses {
        pub equation = toy::term "=" toy::term;
        pub retried = (toy::term "!" / .)*;
    }
}

#[test]
fn the_terms_and_ranks_of_the_note() {
    language!(
        toy::term,
        ["*", "S0", "BB01S*", "BBBBBBBBBB*********S0SB1*"],
        ["", "0S", "S10", "SB*", "*S", "BBBBBBBBBB********S0SB1*"]
    );
    assert_eq!(
        ["", "1", "0S", "S10", "SB*1"].map(|input| toy::rank(input).unwrap()),
        [1, 0, 0, -1, 0]
    );
}

#[test]
fn an_error_says_what_is_wrong() {
    let all = r#"expected "*", "0", "1", "B" or "S""#;
    assert_eq!(message(toy::term("Bx")), format!(r#"1:2: unknown symbol: {all}, found "x""#));
    assert_eq!(
        message(toy::term("BB0")),
        format!("1:4: 2 operands are missing: {all}, found end of input")
    );
    assert_eq!(
        message(toy::term("S01")),
        r#"1:3: the term has ended early: expected end of input, found "1""#
    );
    assert_eq!(toy::rank("0?").unwrap_err().offset(), 1);
}

#[test]
fn constructors_are_read_by_longest_match() {
    language!(polish::term, ["-> 12 3", " if 1 - pi\n+ 10 2 "], ["-> 123", "- > 1 2", "p"]);
    assert_eq!(
        polish::term::tree("+ 12 pi").unwrap().to_string(),
        r#"(term (term (number "12")) (term "pi"))"#
    );
    assert!(
        wire::term::matches(&[[0xFF].as_slice(), &[7; 40]].concat())
            && !wire::term::matches(&[0xFF, 7])
    );
}

#[test]
fn a_grammar_calls_a_term_in_linear_time() {
    language!(uses::equation, ["B01=S*"], ["B0=1", "01=1"]);
    assert_linear(uses::retried::profile, 40_000, |size| "S".repeat(size) + "0");
}

#[test]
fn recognition_takes_constant_space_at_any_depth() {
    let text = "B".repeat(1_000_000) + &"0".repeat(1_000_001);
    on_small_stack(|| {
        assert_eq!(
            allocation_counter::measure(|| assert!(toy::term::matches(&text))).count_total,
            0
        );
        assert_eq!(toy::term::tree(&text).unwrap_err().kind(), ErrorKind::TooDeep);
    });
    let streamed = allocation_counter::measure(|| {
        let mut stream = polish::Stream::new();
        (0..100).for_each(|_| stream.feed([b'7'; 50_000]).unwrap());
        stream.finish().unwrap();
    });
    assert!(streamed.bytes_max < 100_000, "{streamed:?}");
    assert!(toy::term::par_recognize(&text).is_ok());
    assert_eq!(message(toy::term::par_recognize(&text[1..])), message(toy::term(&text[1..])));
}

#[test]
fn a_stream_keeps_its_error_and_checks_its_encoding() {
    let mut stream = polish::Stream::new();
    stream.feed("+ 1\n2").unwrap();
    let error = message(stream.feed(" 3 "));
    assert!(error.starts_with("2:3: the term has ended early"), "{error}");
    assert_eq!([message(stream.feed("4")), message(stream.finish())], [error.clone(), error]);
    assert_eq!(toy::Stream::new().feed(b"S\xFF").unwrap_err().kind(), ErrorKind::Encoding);
}

#[test]
fn faulty_signatures() {
    refused_block("terms g { arity 1 = 'a'; }", &["g", "no nullary constructor"]);
    refused_block("terms g { arity 0 = 'a'; arity 1 = \"a\"; }", &["\"a\"", "given twice"]);
    refused_block("terms g { token t = 'a'*; arity 0 = t; }", &["t", "can match nothing"]);
    refused_block("terms g { t = 'a'; arity 0 = t; }", &["t", "no `token` rule"]);
    refused_block("terms g { arity 0 = 'a' / 'b'; }", &["/", "write `|`"]);
}
