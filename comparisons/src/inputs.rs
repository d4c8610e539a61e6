//! The texts to parse: files named by the arguments, or else seeded stand-ins.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

use fastrand::Rng;
use serde_json::{Value, json};

pub struct Input {
    pub name: String,
    pub text: String,
}

/// The files with this extension, in or below the paths among the arguments.
pub fn files(extension: &str) -> Result<Vec<PathBuf>, String> {
    let mut files = Vec::new();
    let mut open: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    if let Some(missing) = open.iter().find(|path| !path.exists()) {
        return Err(format!("{} does not exist", missing.display()));
    }
    while let Some(path) = open.pop() {
        match fs::read_dir(&path) {
            Ok(entries) => open.extend(
                entries.flatten().map(|entry| entry.path()).filter(|path| !path.is_symlink()),
            ),
            Err(_) => {
                files.extend(path.extension().is_some_and(|end| end == extension).then_some(path))
            }
        }
    }
    files.sort();
    Ok(files)
}

pub fn from_arguments(extension: &str) -> Result<Vec<Input>, String> {
    let inputs: Vec<Input> =
        files(extension)?.iter().map(|file| read(file)).collect::<Result<_, _>>()?;
    Ok(match extension {
        _ if inputs.is_empty() => generated(extension),
        // Lua files are small, so they are timed as one program.
        "lua" => {
            let valid: BTreeSet<&str> = inputs
                .iter()
                .map(|input| input.text.as_str())
                .filter(|text| crate::lua::lua::chunk::matches(text.as_bytes()))
                .collect();
            vec![Input {
                name: format!("{} files", valid.len()),
                text: valid.into_iter().map(as_block).collect(),
            }]
        }
        _ => inputs,
    })
}

fn read(file: &Path) -> Result<Input, String> {
    let bytes =
        fs::read(file).map_err(|error| format!("cannot read {}: {error}", file.display()))?;
    Ok(Input {
        name: file.file_stem().unwrap_or_default().to_string_lossy().into(),
        text: String::from_utf8_lossy(&bytes).into(),
    })
}

fn as_block(lua: &str) -> String {
    format!("do {}{lua}\nend\n", if lua.starts_with('#') { "--" } else { "" })
}

pub(crate) fn generated(extension: &str) -> Vec<Input> {
    let rng = &mut Rng::with_seed(7);
    let input = |name: &str, text: String| Input { name: name.into(), text };
    match extension {
        "json" => {
            let points: Vec<Value> =
                (0..50_000).map(|_| json!([rng.f64() * -140.0, rng.f64() * 80.0])).collect();
            let records: Vec<Value> = (0..4_000).map(|_| record(rng)).collect();
            let posts: Vec<Value> = (0..2_000).map(|_| json!({ "author": words(rng, 2), "text": words(rng, 60), "likes": rng.u16(..) })).collect();
            vec![
                input("numbers", json!({ "points": points }).to_string()),
                input("indented", format!("{:#}", json!({ "catalog": { "records": records } }))),
                input("strings", Value::from(posts).to_string()),
            ]
        }
        "large" => large_json(64 << 20).into(),
        "terms" => [("random", usize::MAX), ("rank up to 3", 3)]
            .map(|(name, highest)| input(name, crate::terms::term(rng, 1 << 20, highest)))
            .into(),
        "plain-json" => [("20 records", 20), ("200 records", 200)]
            .map(|(name, count)| {
                let records: Vec<Value> = (0..count).map(|_| record(rng)).collect();
                input(
                    name,
                    Value::from(records)
                        .to_string()
                        .replace("\\\"", " ")
                        .replace(|c: char| !c.is_ascii() || c == '\\', "")
                        .replace(',', ", "),
                )
            })
            .into(),
        "arithmetic" => {
            vec![input("spaced", terms(rng, " ", 4 << 20)), input("dense", terms(rng, "", 4 << 20))]
        }
        "csv" => vec![
            input(
                "numbers",
                (0..30_000)
                    .map(|row| {
                        format!(
                            "{row},{:.3},{:.6},{},{}\n",
                            rng.f64() * 500.0,
                            rng.f64(),
                            rng.u8(..),
                            rng.u32(..)
                        )
                    })
                    .collect(),
            ),
            input(
                "text",
                (0..10_000)
                    .map(|row| {
                        format!(
                            "{row},{},{},2026-05-17\r\n",
                            quoted(&words(rng, 3)),
                            quoted(&words(rng, 30))
                        )
                    })
                    .collect(),
            ),
        ],
        "toml" => vec![
            input("packages", (0..4_000).map(|_| package(rng)).collect()),
            input("sample", include_str!("../../examples/toml/sample.toml").repeat(3_000)),
        ],
        _ => vec![input(
            "sample",
            as_block(include_str!("../../examples/lua/sample.lua")).repeat(1_000),
        )],
    }
}

/// JSON of at least `length` bytes: one line that is an array of numbers and strings, and a tree.
fn large_json(length: usize) -> [Input; 2] {
    let rng = &mut Rng::with_seed(7);
    let mut flat = String::from("[0");
    while flat.len() < length {
        let item = if rng.bool() { json!(rng.u32(..)) } else { json!(words(rng, 4)) };
        flat.extend([",", &item.to_string()]);
    }
    let mut nested = String::new();
    branch(rng, length, &mut nested);
    [("flat array", flat + "]"), ("nested", nested)]
        .map(|(name, text)| Input { name: name.into(), text })
}

/// Adds to `text`, until it is so long.
fn branch(rng: &mut Rng, until: usize, text: &mut String) {
    let share = until.saturating_sub(text.len()) / rng.usize(2..6);
    if share < 100 {
        return text.push_str(&record(rng).to_string());
    }
    text.push_str(&format!("{{\"name\": {}, \"parts\": [\n", json!(words(rng, 2))));
    branch(rng, text.len() + share, text);
    while text.len() < until {
        text.push_str(",\n");
        branch(rng, until.min(text.len() + share), text);
    }
    text.push_str("]}");
}

/// A sum of at least `length` bytes, with `gap` around its operators.
fn terms(rng: &mut Rng, gap: &str, length: usize) -> String {
    let mut text = operand(rng, gap, 4);
    while text.len() < length {
        let sign = ["+", "-", "*"][rng.usize(..3)];
        text.extend([gap, sign, gap, &operand(rng, gap, 4)]);
    }
    text
}

/// Only an integer, which is never zero, is a divisor. So the value is finite.
fn operand(rng: &mut Rng, gap: &str, depth: usize) -> String {
    let integer = |rng: &mut Rng| {
        let digits = rng.u32(1..5);
        rng.u32(1..10_u32.pow(digits))
    };
    match rng.usize(..16) {
        0 => format!("-{}", operand(rng, gap, depth)),
        1..4 => format!("{}{gap}/{gap}{}", operand(rng, gap, depth), integer(rng)),
        4..7 if depth > 0 => {
            let mut text = operand(rng, gap, depth - 1);
            for _ in 0..rng.usize(1..4) {
                text.extend([
                    gap,
                    ["+", "-", "*"][rng.usize(..3)],
                    gap,
                    &operand(rng, gap, depth - 1),
                ]);
            }
            format!("({text})")
        }
        _ => integer(rng).to_string(),
    }
}

fn record(rng: &mut Rng) -> Value {
    let prices: Vec<Value> =
        (0..rng.usize(..4)).map(|_| json!({ "amount": rng.u32(..90_000), "tags": [] })).collect();
    json!({ "id": rng.u32(..), "name": words(rng, 3), "logo": null, "open": rng.bool(), "prices": prices })
}

/// An entry of a lock file.
fn package(rng: &mut Rng) -> String {
    let name =
        |rng: &mut Rng| -> String { (0..rng.usize(3..14)).map(|_| rng.lowercase()).collect() };
    let needs: String = (0..rng.usize(..6)).map(|_| format!(" \"{}\",\n", name(rng))).collect();
    let (name, version, sum) = (
        name(rng),
        format!("{}.{}.{}", rng.u8(..3), rng.u8(..30), rng.u8(..)),
        format!("{:032x}", rng.u128(..)),
    );
    format!(
        "[[package]]\nname = \"{name}\"\nversion = \"{version}\"\nsize = {}\nchecksum = \"{sum}\"\ndependencies = [\n{needs}]\n\n",
        rng.u32(..900_000)
    )
}

fn quoted(field: &str) -> String {
    if field.contains(['"', '\n']) || field.len() > 40 {
        format!("\"{}\"", field.replace('"', "\"\""))
    } else {
        field.into()
    }
}

fn words(rng: &mut Rng, most: usize) -> String {
    const WORDS: [&str; 12] = [
        "the", "parser", "reads", "every", "byte", "once", "and", "naïve", "文法", "of", "grammar",
        "position",
    ];
    let mut text = String::new();
    for _ in 0..rng.usize(1..=most) {
        text.push_str(WORDS[rng.usize(..WORDS.len())]);
        text.push(['\n', '"'].get(rng.usize(..60)).copied().unwrap_or(' '));
    }
    text
}
