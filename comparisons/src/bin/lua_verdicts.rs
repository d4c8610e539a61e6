//! Compares the Lua example with `luac5.4 -p`, on files and on seeded one-token deletions from
//! them. `./check-lua` installs what it needs, and runs it.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::ops::Range;
use std::process::{Command, ExitCode, Stdio};

use comparisons::inputs;
use comparisons::lua::lua;

const LEAST_FILES: usize = 300;
const DELETIONS_PER_FILE: usize = 20;

/// What luac checks beside syntax, by the words of its messages.
const NOT_SYNTAX: [&str; 9] = [
    "no visible label",
    "already defined",
    "jumps into the scope",
    "break outside",
    "attempt to assign to const",
    "unknown attribute",
    "multiple to-be-closed",
    "outside a vararg function",
    "too many",
];

tmg::tmg! {
    grammar rough for [u8] {
        skip space = [' ' | '\t'..='\r']+ / "--" [^ '\n']*;
        pub all = token*;
        token token = ['a'..='z' | 'A'..='Z' | '0'..='9' | '_']+ / quoted<'"'> / quoted<'\''> / "."+ / ['=' | '~' | '<' | '>'] "=" / .;
        quoted<quote> = quote ('\\' . / !quote [^ '\n'])* quote;
    }
}

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let files: BTreeSet<Vec<u8>> =
        inputs::files("lua")?.iter().map(std::fs::read).collect::<io::Result<_>>()?;
    let mut counts = BTreeMap::new();
    let mut rng = fastrand::Rng::with_seed(54);
    let mut differences = 0;
    for file in &files {
        let tokens: Vec<Range<usize>> =
            rough::all::tree(file)?.root().children().map(tmg::Node::span).collect();
        let deletions = (0..DELETIONS_PER_FILE)
            .filter_map(|_| rng.choice(&tokens))
            .map(|token| ("deletions", [&file[..token.start], &file[token.end..]].concat()));
        for (kind, source) in [("files", file.clone())].into_iter().chain(deletions) {
            let ours = lua::chunk(&source);
            let complaint = luac(&source)?;
            let set_aside = NOT_SYNTAX.into_iter().find(|words| {
                complaint.as_ref().is_some_and(|complaint| complaint.contains(words))
            });
            if set_aside.is_none()
                && (ours.is_ok() != complaint.is_none()
                    || ours.is_ok() != lua::chunk::recover(&source).1.is_empty())
            {
                differences += 1;
                println!(
                    "luac: {complaint:?}\n{}\n",
                    ours.as_ref().map_or_else(
                        |error| error.report("input", &source).to_string(),
                        |()| "tmg accepts".into()
                    )
                );
            }
            let verdict = set_aside.map_or_else(
                || if complaint.is_none() { "accepted" } else { "rejected" }.into(),
                |words| format!("set aside: {words}"),
            );
            *counts.entry((kind, verdict)).or_insert(0_usize) += 1;
        }
    }
    counts
        .iter()
        .rev()
        .for_each(|((kind, verdict), count)| println!("{count:>6} {kind} {verdict}"));
    println!("{} distinct files, {differences} differences", files.len());
    Ok(ExitCode::from(u8::from(differences > 0 || files.len() < LEAST_FILES)))
}

/// What luac says against `source`, if anything.
fn luac(source: &[u8]) -> io::Result<Option<String>> {
    let mut child = Command::new("luac5.4")
        .args(["-p", "-"])
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    // luac stops reading at its first error.
    let _ = child.stdin.take().map(|mut input| input.write_all(source));
    let output = child.wait_with_output()?;
    Ok((!output.status.success()).then(|| String::from_utf8_lossy(&output.stderr).into()))
}
