//! Small grammars that would take exponential or cubic work, and large ones. None may hang.

use tmg_codegen::tools::{Grammars, interpret};

use crate::support::generate;

fn each(count: usize, line: impl Fn(usize, usize) -> String) -> String {
    (0..count).map(|index| line(index, index + 1)).collect()
}

#[track_caller]
fn refused(source: &str, cause: &str) {
    let report = generate(source).unwrap_err();
    assert!(report.contains(cause), "{report:.600}");
}

#[test]
fn a_lexer_that_is_too_hard_to_make_gives_way_to_functions() {
    let tokens = each(40, |own, next| format!("token k{own} = &k{next} k{next};"));
    let (code, _) =
        generate(&format!("terms t {{ {tokens} token k40 = 'a' / 'b'; arity 0 = k0; }}")).unwrap();
    assert!(!code.contains("struct Stream"));
}

#[test]
fn sizes_past_their_limits() {
    let tokens = each(500, |own, _| format!("token k{own} = 'a'+ \"{own};\"; arity 0 = k{own};"));
    refused(&format!("terms t {{ {tokens} }}"), "more than 100000 tests");
    let blocks = each(300, |own, next| format!("grammar g{own} {{ pub r = 'a' g{next}::r; }}\n"));
    refused(&(blocks + "grammar g300 { pub r = 'a'; }"), "more than 100000 expressions");
    let levels = each(101, |own, _| format!("none {{ _ \"o{own};\" _ }}"));
    refused(
        &format!("grammar g {{ pub e = operators('x') {{ {levels} }}; }}"),
        "more than 100 levels",
    );
}

#[test]
fn only_so_many_faults_are_shown() {
    let report = generate(&format!(
        "grammar g {{ pub {} }}",
        each(300, |own, _| format!("r{own} = x{own};\n"))
    ))
    .unwrap_err();
    assert!(report.matches("error: ").count() == 100 && report.contains("and 200 more"));
}

#[test]
fn a_schema_that_is_too_large_to_search_is_not_called_sound() {
    let rules = each(1_000, |own, next| {
        format!("r{own} = r{next} '\\u{{{:x}}}' / 'c';", 0x1_0000 + 2 * own)
    });
    let grammars = Grammars::new(
        "g.tmg".as_ref(),
        format!("schema s {{ pub {rules} r1000 = 'a'; }}").as_bytes(),
    )
    .unwrap();
    assert_eq!(grammars.proofs(), ["`s` is too large to be searched for its failures"]);
}

#[test]
fn hidden_rules_that_match_nothing_do_not_multiply() {
    let rules = each(40, |own, next| format!("_r{own} = _r{next} _r{next};"));
    let source = format!("grammar g {{ #[recover(.*)] pub s = _r0 ^ 'b'; {rules} _r40 = 'a'?; }}");
    assert_eq!(interpret(&source, |parser| parser.parse("c", true).unwrap().errors.len()), Ok(1));
}
