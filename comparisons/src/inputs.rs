//! The texts to time: files, or seeded stand-ins for three usual kinds of JSON.

use std::fs;
use std::path::{Path, PathBuf};

use fastrand::Rng;
use serde_json::{Value, json};

pub struct Input {
    pub name: String,
    pub text: String,
}

/// A folder stands for its `.json` files.
pub fn load(paths: &[PathBuf]) -> Result<Vec<Input>, String> {
    if paths.is_empty() {
        return Ok(generated());
    }
    let mut files: Vec<PathBuf> = Vec::new();
    for path in paths {
        match fs::read_dir(path) {
            Ok(entries) => files.extend(
                entries
                    .flatten()
                    .map(|entry| entry.path())
                    .filter(|file| file.extension().is_some_and(|end| end == "json")),
            ),
            Err(_) => files.push(path.clone()),
        }
    }
    if files.is_empty() {
        return Err("there is no `.json` file there".into());
    }
    files.sort();
    files.iter().map(|file| read(file)).collect()
}

fn read(file: &Path) -> Result<Input, String> {
    let text = fs::read_to_string(file)
        .map_err(|error| format!("cannot read {}: {error}", file.display()))?;
    Ok(Input { name: file.file_stem().unwrap_or_default().to_string_lossy().into(), text })
}

pub fn generated() -> Vec<Input> {
    let rng = &mut Rng::with_seed(7);
    let points: Vec<Value> =
        (0..50_000).map(|_| json!([rng.f64() * -140.0, rng.f64() * 80.0])).collect();
    let records: Vec<Value> = (0..4_000).map(|_| record(rng)).collect();
    let posts: Vec<Value> = (0..2_000).map(|_| post(rng)).collect();
    vec![
        Input { name: "numbers".into(), text: json!({ "points": points }).to_string() },
        Input {
            name: "indented".into(),
            text: format!("{:#}", json!({ "catalog": { "records": records } })),
        },
        Input { name: "strings".into(), text: Value::from(posts).to_string() },
    ]
}

fn record(rng: &mut Rng) -> Value {
    let prices: Vec<Value> =
        (0..rng.usize(..4)).map(|_| json!({ "amount": rng.u32(..90_000), "tags": [] })).collect();
    json!({ "id": rng.u32(..), "name": words(rng, 3), "logo": null, "open": rng.bool(), "prices": prices })
}

fn post(rng: &mut Rng) -> Value {
    json!({ "author": words(rng, 2), "text": words(rng, 60), "link": words(rng, 12), "likes": rng.u16(..) })
}

fn words(rng: &mut Rng, most: usize) -> String {
    const WORDS: [&str; 12] = [
        "the", "parser", "reads", "every", "byte", "once", "and", "naïve", "文法", "of", "grammar",
        "position",
    ];
    let mut text = String::new();
    for _ in 0..rng.usize(1..=most) {
        text.push_str(WORDS[rng.usize(..WORDS.len())]);
        text.push(
            rng.choice("\n\"".chars().chain([' '; 60]).collect::<Vec<char>>()).unwrap_or(' '),
        );
    }
    text
}
