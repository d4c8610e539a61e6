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
