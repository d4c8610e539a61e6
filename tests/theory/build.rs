//! Draws random blocks of each kind, and generates a module for each.
//!
//! `TMG_SEED` and `TMG_GRAMMARS` choose other blocks, or more, for a longer hunt.

#[path = "src/model/mod.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod model;

use std::error::Error;
use std::fmt::{Display, Write};
use std::ops::Range;
use std::path::Path;
use std::{env, fs};

use tmg_codegen::Config;

fn setting(name: &str, default: u64) -> Result<u64, Box<dyn Error>> {
    println!("cargo:rerun-if-env-changed={name}");
    Ok(env::var(name).map_or(Ok(default), |value| value.parse())?)
}

/// Writes the modules, and a list of cases that the macro `case!` of the tests fills in.
fn save<B: Display>(
    name: &str,
    seeds: Range<u64>,
    draw: fn(u64) -> B,
) -> Result<(), Box<dyn Error>> {
    let (mut modules, mut cases) = (String::new(), String::new());
    for seed in seeds {
        let block = draw(seed).to_string();
        let config = if seed % 4 == 3 { Config::new().unoptimized() } else { Config::new() };
        let (code, _) = config
            .generate(name, block.as_bytes())
            .unwrap_or_else(|refusal| panic!("seed {seed} was refused:\n{block}\n{refusal}"));
        let stream = if code.contains("struct Stream") { ", Stream" } else { "" };
        writeln!(modules, "mod seed{seed} {{\n{code}}}")?;
        writeln!(cases, "(0x{:x}_{:04x}, case!(seed{seed}{stream})),", seed >> 16, seed & 0xFFFF)?;
    }
    let code = format!("{modules}pub(super) const CASES: &[(u64, Case)] = &[\n{cases}];\n");
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join(format!("{name}.rs")), code)?)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo:rerun-if-changed=src/model");
    let (first, count) = (setting("TMG_SEED", 0)?, setting("TMG_GRAMMARS", 100)?);
    save("bnf", first..first + count, model::bnf::Grammar::random)?;
    save("pushdown", first..first + count, model::pushdown::Automaton::random)?;
    save("terms", first..first + count / 2, model::terms::Signature::random)?;
    save("schema", first..first + count, model::schema::Schema::random)
}
