//! `import`. The two files import each other.

use std::fs;

use tmg_codegen::Config;

fn scaled(number: u32) -> u32 {
    10 * number
}

tmg::tmg! {
    import "grammars/sums.tmg";
    import "grammars/parts/numbers.tmg";

    grammar price { pub s -> u32 = "$" sums::sum; }
}

#[test]
fn imported_blocks_are_modules_and_see_the_same_items() {
    assert_eq!(price::s("$1 + 2").unwrap(), 30);
    assert!(price::s(" $1+2").is_err());
    assert_eq!(numbers::number("4").unwrap(), 40);
}

#[test]
fn a_fault_is_shown_in_its_own_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("other.tmg"), "\u{FEFF}grammar other {\r\n  pub s = t;\r\n}")
        .unwrap();
    let source = b"import \"other.tmg\";\nimport \"missing.tmg\";";
    let error =
        Config::new().generate(folder.path().join("main.tmg"), source).unwrap_err().to_string();
    assert!(error.contains("cannot read") && error.contains("main.tmg:2:8"), "{error}");
    assert!(error.contains("there is no rule `t`") && error.contains("other.tmg:2:11"), "{error}");
}
