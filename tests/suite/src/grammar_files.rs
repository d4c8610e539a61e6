//! The build script's side: files in, files out.

use std::fs::{self, File};
use std::time::SystemTime;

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
