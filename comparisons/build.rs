//! Generates a parser with each of lalrpop's two generators, from one grammar.

use std::path::PathBuf;
use std::{env, fs};

const GRAMMAR: &str = "src/arithmetic/grammar.lalrpop";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed={GRAMMAR}");
    let (out, grammar) = (PathBuf::from(env::var("OUT_DIR")?), fs::read_to_string(GRAMMAR)?);
    for generator in ["recursive_ascent", "table_driven"] {
        let path = out.join(format!("{generator}.lalrpop"));
        fs::write(&path, grammar.replace("grammar;", &format!("#[{generator}] grammar;")))?;
        lalrpop::Configuration::new().set_out_dir(&out).process_file(path)?;
    }
    Ok(())
}
