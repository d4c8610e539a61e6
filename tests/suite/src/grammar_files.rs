//! The build script's side: files in, files out.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::time::SystemTime;
use std::{env, thread};

use tempfile::tempdir;
use tmg_codegen::Config;

const GRAMMAR: &str = "/// Déjà vu.\npub grammar g {\n    // A literal of two lines.\n    pub s = \"a\nb\" / 'é';\n}\n";

#[test]
fn however_a_file_was_saved_it_gives_the_same_code() {
    let crlf = GRAMMAR.replace('\n', "\r\n");
    let marked = format!("\u{FEFF}{crlf}");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let files = [
        GRAMMAR.trim_end().into(),
        GRAMMAR.replace('\n', "\r").into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&crlf, u16::to_le_bytes),
        crlf.into_bytes(),
        marked.into_bytes(),
    ];
    let (clean, _) = Config::new().generate("g.tmg", GRAMMAR.as_bytes()).unwrap();
    assert!(clean.starts_with("// @generated") && !clean.contains("unsafe"));
    for file in files {
        assert_eq!(Config::new().generate("g.tmg", &file).unwrap().0, clean);
    }
}

#[test]
fn another_encoding_is_named_as_the_cause() {
    let error = Config::new()
        .generate("g.tmg", b"grammar g {\n pub s = \"caf\xE9\"; }")
        .unwrap_err()
        .to_string();
    assert!(error.contains("stops being UTF-8") && error.contains("g.tmg:2:14"), "{error}");
}

#[test]
fn the_output_is_written_only_on_change() {
    let folder = tempdir().unwrap();
    let (source, target) =
        (folder.path().join("my gramméaire.v2.tmg"), folder.path().join("tmg/my gramméaire.v2.rs"));
    let is_rewritten = |grammar: &str| {
        fs::write(&source, grammar).unwrap();
        File::options()
            .write(true)
            .open(&target)
            .and_then(|file| file.set_modified(SystemTime::UNIX_EPOCH))
            .ok();
        Config::new().out_dir(folder.path()).compile(&source).unwrap();
        fs::metadata(&target).unwrap().modified().unwrap() != SystemTime::UNIX_EPOCH
    };
    assert!(is_rewritten(GRAMMAR));
    assert!(!is_rewritten(&format!("// A comment.\n{GRAMMAR}")));
    assert!(is_rewritten(&GRAMMAR.replace("'é'", "'è'")));
}

#[test]
fn a_folder_is_compiled_with_the_faults_of_all_its_files() {
    let folder = tempdir().unwrap();
    let (root, config) = (folder.path(), Config::new().out_dir(folder.path()));
    assert!(config.compile_dir(root).unwrap_err().to_string().contains("there is no `.tmg` file"));
    fs::create_dir(root.join("inner")).unwrap();
    for (name, text) in
        [("a.tmg", GRAMMAR), ("inner/b.tmg", GRAMMAR), ("._a.tmg", "\0"), ("notes.txt", "?")]
    {
        fs::write(root.join(name), text).unwrap();
    }
    config.compile_dir(root).unwrap();
    assert!(root.join("tmg/a.rs").is_file() && root.join("tmg/b.rs").is_file());
    fs::write(root.join("c.tmg"), "grammar g { pub s = t; }").unwrap();
    fs::write(root.join("inner/a.tmg"), GRAMMAR).unwrap();
    let error = format!("{:?}", config.compile_dir(root).unwrap_err());
    assert!(
        error.contains("there is no rule `t`") && error.contains("have the same stem"),
        "{error}"
    );
}

#[test]
fn a_missing_file_and_a_bad_option_are_named() {
    assert!(
        tmg_codegen::compile("no/such.tmg")
            .unwrap_err()
            .to_string()
            .starts_with("error: cannot read `no/such.tmg`")
    );
    assert!(
        Config::new()
            .runtime("a; b")
            .generate("g.tmg", b"")
            .unwrap_err()
            .to_string()
            .contains("is not a path")
    );
}

#[test]
fn stems_that_differ_only_in_case_are_refused() {
    let folder = tempdir().unwrap();
    let root = folder.path();
    fs::create_dir(root.join("inner")).unwrap();
    fs::write(root.join("élan.tmg"), GRAMMAR).unwrap();
    fs::write(root.join("inner/Élan.tmg"), GRAMMAR).unwrap();
    Config::new().out_dir(root).compile(root.join("élan.tmg")).unwrap();
    // The same folder, by another name and another `Config`.
    let other = Config::new().out_dir(root.join("inner/.."));
    other.compile(root.join("inner/../élan.tmg")).unwrap();
    let error = other.compile(root.join("inner/Élan.tmg")).unwrap_err().to_string();
    assert!(error.contains("the same stem apart from case"), "{error}");
}

#[test]
fn the_code_never_overwrites_a_grammar() {
    let folder = tempdir().unwrap();
    let root = folder.path();
    fs::create_dir(root.join("tmg")).unwrap();
    fs::write(root.join("tmg/g.rs"), GRAMMAR).unwrap();
    fs::write(root.join("g.tmg"), "import \"tmg/g.rs\";").unwrap();
    for grammar in ["g.tmg", "tmg/g.rs"] {
        let error = Config::new().out_dir(root).compile(root.join(grammar)).unwrap_err();
        assert!(error.to_string().contains("would overwrite the grammar"), "{error}");
        _ = fs::remove_file(root.join("g.tmg"));
    }
    assert_eq!(fs::read_to_string(root.join("tmg/g.rs")).unwrap(), GRAMMAR);
}

/// The names of the Rust files in a folder.
fn rust_files(folder: &Path) -> Vec<String> {
    let names = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name());
    let mut names: Vec<String> = names.map(|name| name.into_string().unwrap()).collect();
    names.retain(|name| name.ends_with(".rs"));
    names.sort();
    names
}

#[test]
fn a_shared_folder_loses_only_the_code_of_grammars_that_are_gone() {
    let folder = tempdir().unwrap();
    let root = folder.path();
    let config = Config::new().out_dir(root.join("src"));
    for name in ["kept.tmg", "old.tmg"] {
        fs::write(root.join(name), GRAMMAR).unwrap();
        config.compile(root.join(name)).unwrap();
    }
    let code = root.join("src/tmg");
    fs::copy(code.join("old.rs"), code.join("copy.rs")).unwrap();
    fs::write(code.join("mod.rs"), "// By hand.\n// Grammar: mod.tmg\n").unwrap();
    let (checked_in, _) = config.generate("command.tmg", GRAMMAR.as_bytes()).unwrap();
    fs::write(code.join("command.rs"), checked_in).unwrap();

    fs::rename(root.join("old.tmg"), root.join("new.tmg")).unwrap();
    config.compile(root.join("new.tmg")).unwrap();
    assert_eq!(rust_files(&code), ["command.rs", "copy.rs", "kept.rs", "mod.rs", "new.rs"]);
}

/// The test starts itself once for each run of a build script, with the variables that cargo sets.
#[test]
fn each_run_of_a_build_script_retires_the_code_that_it_does_not_compile() {
    if let Ok(grammars) = env::var("TMG_TEST_GRAMMARS") {
        return grammars.split(' ').for_each(|grammar| _ = Config::new().compile(grammar));
    }
    let folder = tempdir().unwrap();
    let root = folder.path();
    let code = root.join("tmg");
    let run_script = |grammars: &str| {
        let mut script = Command::new(env::current_exe().unwrap());
        script.args(["--exact", thread::current().name().unwrap()]).current_dir(root);
        script.env("TMG_TEST_GRAMMARS", grammars).env("OUT_DIR", root).env("NUM_JOBS", "1");
        assert!(script.output().unwrap().status.success());
        rust_files(&code)
    };
    for name in ["a.tmg", "b.tmg", "c.tmg"] {
        fs::write(root.join(name), GRAMMAR).unwrap();
    }
    assert_eq!(run_script("a.tmg b.tmg c.tmg"), ["a.rs", "b.rs", "c.rs"]);

    fs::write(code.join("by_hand.rs"), "").unwrap();
    let unchanged = File::options().write(true).open(code.join("c.rs")).unwrap();
    unchanged.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    drop(unchanged);
    assert_eq!(run_script("a.tmg c.tmg"), ["a.rs", "by_hand.rs", "c.rs"]);
    let modified = fs::metadata(code.join("c.rs")).unwrap().modified().unwrap();
    assert_eq!(modified, SystemTime::UNIX_EPOCH);

    // This script ignores errors, and still gets no code that is older than its grammar.
    fs::write(root.join("a.tmg"), "faulty").unwrap();
    assert_eq!(run_script("a.tmg b.tmg"), ["b.rs", "by_hand.rs"]);
}
