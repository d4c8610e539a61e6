#[test]
fn awkward_names_work() {
    assert!(names::r#type::matches("(fn if).1 2"));
    assert!(names::self_("t g").is_ok() && names::Self_("input").is_ok() && names::crate_("1").is_ok());
    assert!(names::r#gen("iffy").is_err() && names::Rule_::matches("7"));
}

#[test]
fn memoization_works() {
    let input = [[b'('; 100].as_slice(), b"x", &[b')'; 100]].concat();
    assert!(nested::e::matches(&input));
    assert!((1..1_000).contains(&nested::e::profile(&input).memo_entries()));
    assert_eq!(nested::e(&input[..200]).unwrap_err().offset(), 200);
}

#[test]
fn values_and_trees_work() {
    let mut seen = 0;
    assert_eq!(typed::Rule_::<u32>("[1, 2]! + ([3])", &mut seen).unwrap(), 7);
    assert_eq!(seen, 1);
    assert_eq!(typed::Rule_::tree("[1]").unwrap().root().descendants().len(), 5);
    assert_eq!(typed::checked::recover("0''").1.len(), 1);
    assert_eq!(pairs::pairs(&[(0, '?'), (2, 'x')]).unwrap(), 'x');
}

#[test]
fn precedence_works() {
    assert_eq!(table::Rule_("1--2[3]<8").unwrap(), 1);
    let mut seen = 0;
    assert_eq!(automaton::self_::<u32>("[4, -5] - if x", &mut seen).unwrap(), 8);
    assert_eq!(automaton::Ok::tree("(())").unwrap().root().descendants().len(), 2);
    assert!(automaton::TABLES.precedence("(", ")").is_some());
}

#[test]
fn the_other_kinds_of_block_work() {
    assert!(marked::Ok::matches("aa") && bracketed::term::matches(b"-(())"));
    assert_eq!(ranked::rank("+ 12").unwrap(), 1);
    assert!(unordered::r#type::is_ambiguous("1+2+3").unwrap() && predictive::Rule_::matches("()()"));
    let mut stream = counting::Stream::default();
    stream.feed("())").unwrap();
    assert!(stream.finish().is_ok() && guessing::word::matches("aaa"));
}
