//! What several files of tests use.

use std::path::{Path, PathBuf};
use std::{env, fs, thread};

use tmg::Profile;

/// Asserts which inputs a rule accepts and rejects, through both `matches` and its function.
macro_rules! language {
    ($($rule:ident)::+, $accepted:expr, $rejected:expr) => {
        for (inputs, verdict) in [(&$accepted[..], true), (&$rejected[..], false)] {
            for &input in inputs {
                assert_eq!($($rule)::+::matches(input), verdict, "{input:?}");
                assert_eq!($($rule)::+(input).is_ok(), verdict, "{input:?}");
            }
        }
    };
}
pub(crate) use language;

pub fn message<T: std::fmt::Debug>(result: Result<T, tmg::Error>) -> String {
    result.unwrap_err().to_string()
}

pub fn nest(depth: usize) -> String {
    format!("{}x{}", "(".repeat(depth), ")".repeat(depth))
}

pub fn on_small_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    thread::scope(|scope| {
        thread::Builder::new()
            .stack_size(256 << 10)
            .spawn_scoped(scope, work)
            .unwrap()
            .join()
            .unwrap()
    })
}

/// Ten times the input may cost twelve times the work, that of describing an error included.
#[track_caller]
pub fn assert_linear(profile: fn(&str) -> Profile, size: usize, input: impl Fn(usize) -> String) {
    let [small, large] = [size / 10, size].map(|size| profile(&input(size)));
    assert!(large.steps() >= size / 2, "the input was not read: {large}");
    for measure in [Profile::steps, Profile::memo_entries, Profile::error_steps] {
        assert!(
            measure(&large) <= 12 * measure(&small),
            "{} against {}",
            measure(&large),
            measure(&small)
        );
    }
}

/// The files under a folder of the corpus, in order. A relative path starts at the repository.
pub fn corpus(folder: &str) -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../..")
        .join(env::var_os("TMG_CORPUS").expect("TMG_CORPUS is not set"));
    let (mut files, mut open) = (Vec::new(), vec![root.join(folder)]);
    while let Some(path) = open.pop() {
        match fs::read_dir(&path) {
            Ok(entries) => open.extend(entries.map(|entry| entry.unwrap().path())),
            Err(_) if path.is_file() => files.push(path),
            Err(error) => panic!("{}: {error}", path.display()),
        }
    }
    files.sort();
    files
}

/// The code for a grammar file, and its warnings.
pub fn generate(source: &str) -> Result<(String, Vec<String>), String> {
    tmg_codegen::Config::new()
        .generate("g.tmg", source.as_bytes())
        .map_err(|error| error.to_string())
}

/// For each error of a report: the text that it underlines, its message and its help.
pub fn faults(source: &str) -> Vec<String> {
    let report = generate(source).expect_err(source);
    let fault = |snippet: &str| {
        let lines: Vec<&str> = snippet.lines().collect();
        let carets = lines
            .iter()
            .position(|line| line.trim_start().starts_with('|') && line.contains('^'))
            .expect(snippet);
        let underlined: String = lines[carets - 1]
            .chars()
            .zip(lines[carets].chars())
            .filter(|&(_, mark)| mark == '^')
            .map(|(c, _)| c)
            .collect();
        let help =
            lines.iter().find_map(|line| line.split_once("= help: ")).map_or("", |(_, help)| help);
        format!("{underlined} @ {} @ {help}", lines[0].trim_start_matches("error: "))
    };
    report.split("\n\n").map(fault).collect()
}

/// The `block` has one fault, and its description holds each of the `parts`, the first at its start.
#[track_caller]
pub fn refused_block(block: &str, parts: &[&str]) {
    let faults = faults(block);
    assert!(faults.len() == 1 && faults[0].starts_with(&format!("{} @", parts[0])), "{faults:#?}");
    assert!(parts.iter().all(|part| faults[0].contains(part)), "{faults:#?}");
}
